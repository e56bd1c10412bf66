import { needsModel } from "../../workflow/project/needs.ts";
import type { Command } from "../command.ts";
import { form } from "../form/form.ts";
import { shortPath } from "../form/paths.ts";
import { typedPath } from "../form/step-form.ts";
import { path } from "../form/text-fields.ts";
import { confirmOverwrite } from "./save.ts";

export const parameterFile: Command = {
  menu: "Utility",
  title: "Write Batch Parameters",
  about: "Save the present settings as a parameter file for relais batch",
  needs: needsModel,
  run: (ui) =>
    form(ui, {
      title: "Write Batch Parameters",
      fields: { file: path("File", typedPath(ui, "batchparam.txt")) },
      verb: "write",
      async submit({ file }) {
        await confirmOverwrite(ui, file);
        const notes = await ui.remote.writeParameters(file);
        ui.report("Parameter file", [
          `Run it with: relais batch ${shortPath(ui.places.cwd, file)}`,
          ...notes,
        ]);
      },
    }),
};
