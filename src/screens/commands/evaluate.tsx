import { formatCount } from "../../engine/words.ts";
import { describeEvaluation, type Evaluation } from "../../workflow/result/evaluation.ts";
import type { Command } from "../command.ts";
import { choice } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { SmallTable } from "../widgets/small-table.tsx";
import { needsResult } from "./result.ts";
import { sharedNames } from "./target.ts";

function rowsOf(evaluation: Evaluation): Record<string, string>[] {
  const { precision, recall, f1, blockingRecall } = evaluation;
  const [links, trueLinks, truePairs] = [evaluation.links, evaluation.trueLinks, evaluation.truePairs].map(
    formatCount,
  );
  const rows = [
    ["Precision", precision, `${trueLinks} of ${links} links are true`],
    ["Recall", recall, `${trueLinks} of ${truePairs} true pairs found`],
    ["F1", f1, "the harmonic mean of the two"],
    ["Blocking recall", blockingRecall, "true pairs inside the search space"],
  ] as const;
  return rows.map(([Measure, value, Meaning]) => ({ Measure, Value: value.toFixed(4), Meaning }));
}

export const evaluation: Command = {
  menu: "Linkage Result",
  title: "Evaluation",
  about: "Precision and recall, against a column of true identities",
  needs: needsResult,
  async run(ui) {
    const hint = "A column that is equal for the records of one entity, and for no others.";
    let rows: Record<string, string>[] = [];
    const { column } = await form(ui, {
      title: "Evaluation",
      fields: { column: choice("Truth column", sharedNames(ui.recipe), ui.recipe.data.truth, { hint }) },
      verb: "evaluate",
      async submit(values) {
        const found = await ui.remote.evaluate(values.column);
        ui.report(`Against the truth in ${values.column}`, describeEvaluation(found));
        rows = rowsOf(found);
      },
    });
    await ui.show((close) => ({
      title: `Evaluation against ${column}`,
      bindings: () => [{ keys: ["enter", "q"], label: "Enter", help: "close", run: () => close() }],
      view: () => <SmallTable data={rows} />,
    }));
  },
};
