import { checkFormat, INACCURATE_VALUES } from "../../workflow/prepare/check-format.ts";
import type { Command } from "../command.ts";
import { choice } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { shortPath } from "../form/paths.ts";
import { number, path, text } from "../form/text-fields.ts";
import { reconciliation } from "../pairing/screen.ts";
import { showTable } from "../table/screen.ts";
import { CONVERSION_COMMANDS } from "./conversions.ts";
import { confirmOverwrite } from "./save.ts";
import { datasetField, targetOf, variablesOf } from "./target.ts";

const check: Command = {
  menu: "Preprocessing",
  title: "Check Format",
  about: "List the values that break a date format, a length or a pattern",
  needs: checkFormat.needs,
  async run(ui) {
    const any = { placeholder: "any" };
    await form(ui, {
      title: "Check Format",
      fields: {
        dataset: datasetField(ui.recipe),
        variable: choice("Variable", variablesOf(ui.recipe)),
        dateFormat: text("Date format", "", { ...any, hint: "Such as DD/MM/YYYY." }),
        length: number("Length", undefined, { ...any, least: 1, whole: true, hint: "In characters." }),
        pattern: text("Pattern", "", {
          ...any,
          hint: "A regular expression for the whole value, such as [A-Z]{2}\\d{5}.",
        }),
        file: path("Inaccurate value list", "", {
          placeholder: "only show it",
          hint: "A file to save the list in.",
        }),
      },
      verb: "check",
      async submit({ dataset, variable, dateFormat, length, pattern, file }) {
        await confirmOverwrite(ui, file);
        const rule = {
          dateFormat: dateFormat || undefined,
          length: length || undefined,
          pattern: pattern || undefined,
        };
        await ui.apply(checkFormat, { dataset: targetOf(dataset), variable, ...rule });
        if (!file) return;
        await ui.remote.saveTableAs(INACCURATE_VALUES, file);
        ui.say(`  The list is in ${shortPath(ui.places.cwd, file)}`);
      },
    });
    if (ui.recipe.data.tables[INACCURATE_VALUES].rows > 0) await showTable(ui, INACCURATE_VALUES);
  },
};

export const PREPROCESSING_COMMANDS = [check, ...CONVERSION_COMMANDS, reconciliation];
