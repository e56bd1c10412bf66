import * as Plot from "@observablehq/plot";
import { formatCount } from "../../../engine/words.ts";
import type { AccuracyOverview } from "../../../workflow/overview/accuracy.ts";
import type { Summary } from "../../../workflow/overview/summary.ts";
import { BLUE, chart, GREY, INK, legend, oddsAxis, ORANGE } from "../chart.ts";
import { card, type Child, choice, el, failure, figures, notice } from "../dom.ts";
import { percent } from "../format.ts";
import type { View } from "../view.ts";

function byThreshold(curve: AccuracyOverview["curve"]): Element {
  const series = (y: "precision" | "recall" | "f1", colour: string): Plot.Markish[] => [
    Plot.line(curve, { x: "x", y, stroke: colour, curve: "step-before" }),
    Plot.dot(curve, { x: "x", y, fill: colour, title: (point) => `${percent(point[y], 2)} at ${point.p}` }),
  ];
  const chosen = curve.filter((point) => point.chosen);
  const lowest = Math.min(0.99, ...curve.flatMap(({ precision, recall }) => [precision, recall]));
  return chart("Precision and recall by match threshold", {
    height: 320,
    marginTop: 28,
    marginBottom: 44,
    marginLeft: 56,
    marginRight: 40,
    x: oddsAxis(Math.floor(curve[0].x), Math.max(2, curve[curve.length - 1].x + 0.05), "Match threshold Tm"),
    y: { domain: [lowest, 1], nice: true, grid: true, tickFormat: "~%", label: null },
    marks: [
      Plot.ruleX(chosen, { x: "x", stroke: INK, strokeDasharray: "4 3" }),
      Plot.text(chosen, { x: "x", text: ({ p }) => `Chosen: ${p}`, frameAnchor: "top", dy: -18 }),
      ...series("f1", GREY),
      ...series("recall", ORANGE),
      ...series("precision", BLUE),
    ],
  });
}

function scores(
  { truth, evaluation, curve }: AccuracyOverview,
  { deduplicate, laterPass }: Summary,
): Child[] {
  const { links, trueLinks, truePairs, precision, recall, f1, blockingRecall } = evaluation;
  const found = formatCount(trueLinks);
  return [
    figures(
      [
        "Precision",
        links > 0 ? percent(precision, 2) : "–",
        `${found} of ${formatCount(links)} links are true`,
      ],
      [
        "Recall",
        truePairs > 0 ? percent(recall, 2) : "–",
        `${found} of ${formatCount(truePairs)} true pairs found`,
      ],
      ["F1", f1.toFixed(4), `against ${truth}`],
      ["Blocking recall", truePairs > 0 ? percent(blockingRecall, 2) : "–", "true pairs in the search space"],
    ),
    curve.length > 0 &&
      card(
        "Precision and recall by threshold",
        "What each match threshold would give. A higher one trades recall (true pairs found) for precision (links " +
          "that are true)." +
          (deduplicate
            ? " The chart scores the matches alone; the figures above score all pairs within a cluster."
            : "") +
          (laterPass ? " The chart covers the last pass, and the figures above all passes." : ""),
        legend({ Precision: BLUE, Recall: ORANGE, F1: GREY }),
        byThreshold(curve),
      ),
  ];
}

export const accuracyView: View = {
  id: "accuracy",
  title: "Accuracy",
  async draw({ source, summary, chooseTruth }) {
    const { truth, truthColumns, result } = summary;
    if (!result) return [notice("Precision and recall need a linkage result, and the project has none yet.")];
    const options = truthColumns.map((name): [string, string] => [name, name]);
    if (truth === undefined) options.unshift(["", "Choose…"]);
    const chooser =
      source.live && el("div.controls", choice("Truth column", options, truth ?? "", chooseTruth));
    const body = await source.ask("accuracy", { truth }).then(
      (accuracy) => accuracy && scores(accuracy, summary),
      (error: unknown) => [failure(error)],
    );
    const lacking =
      "Precision and recall need a truth column: one that is equal for the records of one entity.";
    return [chooser, ...(body ?? [notice(lacking)])];
  },
};
