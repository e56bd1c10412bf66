import { labelOf } from "../../engine/columns/association.ts";
import { checkFormat, INACCURATE_VALUES } from "../../workflow/prepare/check-format.ts";
import { addVariable, reconcileByName, removeVariable } from "../../workflow/prepare/reconcile.ts";
import { needsData } from "../../workflow/project/needs.ts";
import type { Command } from "../command.ts";
import { choice } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { shortPath } from "../form/paths.ts";
import { dropWarning, stepForm } from "../form/step-form.ts";
import { number, path, text } from "../form/text-fields.ts";
import { columns, paragraph } from "../frame/text.ts";
import { showTable } from "../table/screen.ts";
import type { Ui } from "../ui.ts";
import { Cursor } from "../widgets/cursor.ts";
import { pick, repeat } from "../widgets/pick.tsx";
import { CONVERSION_COMMANDS } from "./conversions.ts";
import { confirmOverwrite } from "./save.ts";
import { columnsOf, datasetField, targetOf, variablesOf } from "./target.ts";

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

function add(ui: Ui): Promise<unknown> {
  const { recipe } = ui;
  const [a, b] = (["a", "b"] as const).map((side) => {
    const unpaired = columnsOf(recipe, side).find(
      (name) => !recipe.data.variables.some((pair) => pair[side] === name),
    );
    const label = `Data set ${side.toUpperCase()} variable`;
    return choice(label, columnsOf(recipe, side), unpaired, {
      when: () => side === "a" || !recipe.deduplicate,
    });
  });
  return stepForm(ui, addVariable, {
    title: "Schema Reconciliation › Add",
    fields: { a, b, name: text("Common name", "", { placeholder: "as in A" }) },
    verb: "add",
    params: (values) => ({ ...values, b: recipe.deduplicate ? undefined : values.b }),
  });
}

const remove = (ui: Ui): Promise<unknown> =>
  stepForm(ui, removeVariable, {
    title: "Schema Reconciliation › Remove",
    fields: {
      variable: choice("Common variable", ui.recipe.variables, undefined, {
        hint: "Its columns stay in the data sets.",
      }),
    },
    verb: "remove",
    params: (values) => values,
  });

export const reconciliation: Command = {
  menu: "Preprocessing",
  title: "Schema Reconciliation",
  about: "Say which columns of A and B hold the same variable",
  needs: needsData,
  run(ui) {
    const cursor = new Cursor();
    const items = [
      { label: "Add", note: "pair a column of A with one of B", value: () => add(ui) },
      { label: "Remove", note: "take a variable out of the linkage", value: () => remove(ui) },
      {
        label: "Pair by name",
        note: "start again from the headers",
        value: () => ui.apply(reconcileByName, {}),
      },
    ];
    return repeat(ui, () =>
      pick(ui, {
        title: "Schema Reconciliation",
        items,
        cursor,
        intro({ width, height }) {
          const { variables } = ui.recipe.data;
          const warning = dropWarning(ui.recipe, addVariable);
          const below = warning ? paragraph(warning, width, "warning") : [];
          const table = columns([
            ["Common variable", "Data set A", "Data set B"],
            ...variables.map(({ name, a, b }) => [name, labelOf(a), labelOf(b)]),
          ]);
          const room = height - below.length;
          const more = `… and ${table.length - room + 1} more, in the table reconciled_schema`;
          return [...(table.length > room ? [...table.slice(0, room - 1), more] : table), ...below];
        },
      }),
    );
  },
};

export const PREPROCESSING_COMMANDS = [check, ...CONVERSION_COMMANDS, reconciliation];
