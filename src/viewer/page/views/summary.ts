import type { Interval } from "../../../engine/audit/estimate.ts";
import { formatCount } from "../../../engine/words.ts";
import type { Quality } from "../../../workflow/audit/quality.ts";
import type { Summary } from "../../../workflow/overview/summary.ts";
import { card, el, figures, notice } from "../dom.ts";
import { percent } from "../format.ts";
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

/** The model's own intervals allow only for chance, so they are not shown. */
function errorRates({ basis, precision, recall, population }: Quality): HTMLElement | false {
  if (!precision || !recall) return false;
  const tile = (
    label: string,
    { estimate, low, high }: Interval,
    format: (value: number) => string,
  ): [string, string, string] => [
    label,
    format(estimate),
    basis === "audit"
      ? `by audit; 95% interval ${format(low)} to ${format(high)}`
      : "by the model alone; an audit would measure it",
  ];
  const share = (value: number): string => percent(value, 1);
  return figures(
    tile("Precision", precision, share),
    tile("Recall", recall, share),
    ...(population ? [tile("Population", population, formatCount)] : []),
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
      errorRates(summary.quality),
      summary.laterPass &&
        notice("These figures are of the last pass, on the records that earlier passes left unmatched."),
      card("Method", reading, el("ol.steps", ...steps)),
    ];
  },
};
