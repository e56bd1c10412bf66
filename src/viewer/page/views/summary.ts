import type { Interval } from "../../../engine/audit/estimate.ts";
import { formatCount } from "../../../engine/words.ts";
import type { Quality } from "../../../workflow/audit/quality.ts";
import type { ClusterSize } from "../../../workflow/entities/browse.ts";
import type { Summary } from "../../../workflow/overview/summary.ts";
import { card, el, figures, notice, table } from "../dom.ts";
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
function errorRates({ basis, precision, recall, population, doubts }: Quality): HTMLElement | false {
  if (!precision || !recall) return false;
  const byModel = doubts.length > 0 ? "by a doubtful fit, so it may be far off" : "by the model alone";
  const tile = (
    label: string,
    { estimate, low, high }: Interval,
    format: (value: number) => string,
  ): [string, string, string] => [
    label,
    format(estimate),
    basis === "audit"
      ? `by audit; 95% interval ${format(low)} to ${format(high)}`
      : `${byModel}; an audit would measure it`,
  ];
  const share = (value: number): string => percent(value, 1);
  return figures(
    tile("Precision", precision, share),
    tile("Recall", recall, share),
    ...(population ? [tile("Population", population, formatCount)] : []),
  );
}

function entityTiles(sizes: readonly ClusterSize[]): HTMLElement | false {
  const between = (from: number, to = Infinity): number =>
    sizes.reduce((sum, { size, entities }) => sum + (size >= from && size <= to ? entities : 0), 0);
  const largest = sizes.at(-1)?.size ?? 0;
  return (
    largest > 0 &&
    figures(
      ["Entities", formatCount(between(1)), "single records included"],
      ["Of one record", formatCount(between(1, 1))],
      ["Of two", formatCount(between(2, 2))],
      [
        "Of three or more",
        formatCount(between(3)),
        largest > 2 ? `the largest has ${formatCount(largest)}` : undefined,
      ],
    )
  );
}

const ERRORS = {
  audit:
    "They are estimated from a stratified random sample of pairs, which a person judged without seeing the scores.",
  model:
    "They follow from the model's own probabilities, and hold only as far as the model does. True pairs that agree on almost nothing " +
    "are not counted, so recall tends to be overstated.",
};

export const summaryView: View = {
  id: "summary",
  title: "Summary",
  async draw({ source, summary }) {
    const { quality, version, inputs, method } = summary;
    const steps = summary.steps.map(({ title, lines }) =>
      el("li", el("strong", title), el("div", ...lines.map((line) => el("p", line)))),
    );
    const errors = `Precision is the share of the links that are true, and recall the share of the true pairs that are linked. ${ERRORS[quality.basis]}`;
    return [
      headline(summary),
      entityTiles(await source.ask("sizes")),
      errorRates(quality),
      summary.laterPass &&
        notice(
          "The records and matches are those of the last pass, which took what earlier passes left unmatched.",
        ),
      card(
        "Method",
        "In words, and then step by step with the settings and what each found.",
        el("p.words", [...method, ...(quality.precision ? [errors] : [])].join(" ")),
        el("ol.steps", ...steps),
      ),
      card(
        "Software and inputs",
        `This page was made by relais ${version}. The same version and steps give the same result from files with these checksums.`,
        table(
          ["Input", "SHA-256"],
          inputs.map(({ name, sha256 }) => [name, el("code", sha256)]),
          2,
        ),
      ),
    ];
  },
};
