import * as Plot from "@observablehq/plot";
import type { LevelWeight } from "../../../engine/model/decision-model.ts";
import { counted, formatCount } from "../../../engine/words.ts";
import type { WeightBin } from "../../../workflow/overview/weights.ts";
import { BAND_COLOURS, BLUE, caption, chart, countAxis, GREY, legend, LOG_BASE, ORANGE } from "../chart.ts";
import { card, el, notice, table } from "../dom.ts";
import { probability, signed } from "../format.ts";
import { chanceChart, weightChart } from "../level-charts.ts";
import type { View } from "../view.ts";

function distribution(bins: WeightBin[]): Element {
  // Bars on a log scale cannot be stacked, so the bands of one bin stand side by side.
  const bars = bins.map((bin) => {
    const together = bins.filter(({ from }) => from === bin.from);
    const width = (bin.to - bin.from) / together.length;
    const x1 = bin.from + width * together.indexOf(bin);
    return {
      x1,
      x2: x1 + width,
      pairs: bin.pairs,
      fill: BAND_COLOURS[bin.band],
      title: `${counted(bin.pairs, "pair")} from ${bin.from} to ${bin.to} bits`,
    };
  });
  return chart("The pairs by weight", {
    height: 300,
    marginTop: 28,
    marginBottom: 44,
    x: { nice: true, ...caption("Weight of the pair in bits, log₂ r") },
    y: countAxis("Pairs", Math.max(...bins.map(({ pairs }) => pairs))),
    marks: [
      Plot.rect(bars, {
        x1: "x1",
        x2: "x2",
        y1: LOG_BASE,
        y2: "pairs",
        fill: "fill",
        insetRight: 1,
        title: "title",
      }),
    ],
  });
}

function rules(bins: WeightBin[]): HTMLElement {
  const rows = bins
    .toReversed()
    .map(({ from, pairs }) => [from > 0 ? `Weight ${from}` : "No rule satisfied", formatCount(pairs)]);
  const reading =
    "Rules have no m and u. Each pair compared takes the weight of the best rule that it satisfies.";
  return card("Pairs by rule", reading, table(["Rule", "Pairs"], rows));
}

/** For print: a small table for each variable, which the page sets in columns. */
function levelTables(levels: LevelWeight[]): HTMLElement {
  const tables = [...new Set(levels.map(({ variable }) => variable))].map((name) =>
    table(
      [name, "m", "u", "Weight"],
      levels
        .filter(({ variable }) => variable === name)
        .map(({ level, m, u, weight }) => [level, probability(m), probability(u), signed(weight)]),
    ),
  );
  return el("div.columns", ...tables);
}

export const modelView: View = {
  id: "model",
  title: "Model",
  async draw({ source, summary }) {
    const model = await source.ask("model");
    if (!model) return [notice("The project has no decision model yet.")];
    if (model.weights.length === 0) return [notice("The model had no pair to score.")];
    if (!model.probabilistic) return [rules(model.weights)];
    const warnings = model.warnings.filter((warning) => !summary.quality.doubts.includes(warning));
    return [
      warnings.length > 0 && el("p.notice.failure", warnings.join("\n")),
      card(
        "Weights",
        "What each outcome of a comparison adds to a pair's weight. Each bit above 0 doubles the odds of a " +
          "match, and each below 0 halves them. Where weights vary by block, or by how common a value is, these are averages." +
          (model.levels.some(({ level }) => level.includes("1 in"))
            ? " At the level 1 in 300, two values are so alike that only one random pair in 300 is as alike."
            : ""),
        source.live ? weightChart(model.levels) : levelTables(model.levels),
      ),
      source.live &&
        card(
          "m and u",
          "How often each outcome occurs among matches (m) and among non-matches (u). A good variable agrees " +
            "in nearly all matches and in few non-matches.",
          legend({ "u: among non-matches": ORANGE, "m: among matches": BLUE }),
          chanceChart(model.levels),
        ),
      card(
        "Weight distribution",
        "The pairs compared, by total weight and before any 1:1 reduction, on a logarithmic scale. A model that " +
          "separates well leaves a valley between the non-matches and the matches.",
        legend({ "Non-matches": GREY, "Possible matches": BAND_COLOURS.possible, Matches: BLUE }),
        distribution(model.weights),
      ),
    ];
  },
};
