import { FILE_LETTERS } from "../../engine/columns/stack.ts";
import { gradedModel } from "../../workflow/automatic/graded-model.ts";
import { recordSteps } from "../../workflow/passes/recorded.ts";
import { filesRead } from "../../workflow/update/new-sources.ts";
import { updateSummary } from "../../workflow/update/update.ts";
import type { Command } from "../command.ts";
import { toggle } from "../form/choice-fields.ts";
import type { Entries, Fields } from "../form/field.ts";
import { form } from "../form/form.ts";
import { typedPath } from "../form/step-form.ts";
import { path, text } from "../form/text-fields.ts";
import { needsResult } from "./result.ts";

export const updateCommand: Command = {
  menu: "Dataset",
  title: "Update with new files",
  about: "Take new versions of the files, and keep the work and the entity ids",
  needs: needsResult,
  async run(ui) {
    const { recipe } = ui;
    const sources = filesRead(recordSteps(recipe.done()));
    const ids =
      [...new Set(sources.flatMap(({ id }) => id ?? []))].length > 1
        ? sources.map(({ id }) => id).join("=")
        : (sources[0]?.id ?? "");
    const files = sources.map(({ file }, i) => [
      `file ${i}`,
      path(`Data set ${FILE_LETTERS[i]}`, typedPath(ui, file), {
        hint: "The new version, or the same file if it has not changed.",
      }),
    ]);
    await form(ui, {
      title: "Update with new files",
      intro:
        "The conversions, pairings, model, thresholds and review decisions are kept, and so are the entity ids.",
      fields: {
        ...(Object.fromEntries(files) as Fields),
        id: text("Id column", ids, {
          when: () => sources.length > 0,
          placeholder: "none",
          hint: "With none, records are known by their content. Write A_COL=B_COL for two names.",
        }),
        refit: toggle("Fit the model again", false, {
          when: () => recipe.find(gradedModel) !== undefined,
          hint: "Every pair is then weighed anew, so more links may change.",
        }),
      },
      verb: "update",
      async submit({ id, refit, ...paths }) {
        const files = sources.map((_, i) => (paths as Entries)[`file ${i}`] as string);
        await ui.remote.updateProject(sources.length > 0 ? { files, id: id || null, refit } : { refit });
        for (const { title, lines } of updateSummary(ui.recipe).reverse()) ui.report(title, lines);
      },
    });
  },
};
