import { formatCount } from "../../../engine/words.ts";
import type { Summary } from "../../../workflow/overview/summary.ts";
import { card, el, figures, notice } from "../dom.ts";
import type { View } from "../view.ts";

function headline({ records, result, deduplicate }: Summary): HTMLElement {
  const files = records.map((count, i): [string, string, string?] => [
    deduplicate ? "Records" : `Records in ${"AB"[i]}`,
    formatCount(count),
    result?.residuals[i] === undefined ? undefined : `${formatCount(result.residuals[i])} without a match`,
  ]);
  if (!result) return figures(...files, ["Matches", "–", "no linkage result yet"]);
  return figures(
    ...files,
    ["Matches", formatCount(result.matches), deduplicate ? "pairs of duplicates" : "pairs linked"],
    ["Possible matches", formatCount(result.possible), "pairs left for review"],
  );
}

export const summaryView: View = {
  id: "summary",
  title: "Summary",
  async draw({ summary }) {
    const steps = summary.steps.map(({ title, lines }) =>
      el("li", el("strong", title), el("div", ...lines.map((line) => el("p", line)))),
    );
    const reading = "The steps of the linkage in order, each with its settings and what it found.";
    return [
      headline(summary),
      summary.laterPass &&
        notice("These figures are of the last pass, on the records that earlier passes left unmatched."),
      card("Method", reading, el("ol.steps", ...steps)),
    ];
  },
};
