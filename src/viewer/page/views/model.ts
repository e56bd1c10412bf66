import * as Plot from "@observablehq/plot";
import type { LevelWeight } from "../../../engine/model/decision-model.ts";
import { counted, formatCount } from "../../../engine/words.ts";
import type { WeightBin } from "../../../workflow/overview/weights.ts";
import {
  BAND_COLOURS,
  BLUE,
  caption,
  chart,
  countAxis,
  GREY,
  INK,
  legend,
  LOG_BASE,
  marginFor,
  ORANGE,
  rowAxis,
  rowIndex,
} from "../chart.ts";
import { card, el, notice, table } from "../dom.ts";
import { probability, shortened, signed } from "../format.ts";
import type { View } from "../view.ts";

/** A row for each level, named by its variable on the left, with a line between variables. */
function levelChart(
  description: string,
  levels: LevelWeight[],
  x: Plot.ScaleOptions,
  marks: Plot.Markish[],
): Element {
  const firsts = [...levels.keys()].filter((row) => levels[row].variable !== levels[row - 1]?.variable);
  const labels = levels.map(({ level }) => level);
  const marginLeft =
    marginFor(labels) +
    marginFor(
      levels.map(({ variable }) => variable),
      24,
    );
  const y = (row: number): number => row;
  const text = (row: number): string => shortened(levels[row].variable, 24);
  return chart(description, {
    height: 50 + 22 * levels.length,
    marginTop: 6,
    marginBottom: 44,
    marginLeft,
    x: { grid: true, ...x },
    y: rowAxis(labels),
    marks: [
      Plot.text(firsts, { y, text, frameAnchor: "left", dx: -marginLeft, fontWeight: 600 }),
      Plot.ruleY(firsts.slice(1), { y, dy: -11, insetLeft: -marginLeft, stroke: GREY, strokeOpacity: 0.4 }),
      ...marks,
    ],
  });
}

function weights(levels: LevelWeight[]): Element {
  const label = (sign: number): Plot.Markish =>
    Plot.text(levels, {
      y: rowIndex,
      x: "weight",
      filter: ({ weight }) => weight < 0 === sign < 0,
      text: ({ weight }) => signed(weight),
      textAnchor: sign < 0 ? "end" : "start",
      dx: 6 * sign,
    });
  return levelChart(
    "The weight of each level",
    levels,
    { inset: 50, ...caption("Weight in bits, log₂(m/u)") },
    [
      Plot.barX(levels, { y: rowIndex, x: "weight", fill: ({ weight }) => (weight < 0 ? ORANGE : BLUE) }),
      Plot.ruleX([0], { stroke: INK }),
      label(1),
      label(-1),
    ],
  );
}

function chances(levels: LevelWeight[]): Element {
  const half = (chance: "m" | "u", sign: number, fill: string): Plot.Markish[] => {
    const place = { y: rowIndex, x: (level: LevelWeight) => sign * level[chance] };
    const text = (level: LevelWeight): string => probability(level[chance]);
    return [
      Plot.barX(levels, { ...place, fill }),
      Plot.text(levels, { ...place, text, textAnchor: sign < 0 ? "end" : "start", dx: 6 * sign }),
    ];
  };
  const x = {
    domain: [-1, 1],
    inset: 62,
    tickFormat: (p: number) => String(Math.abs(p)),
    ...caption("Probability"),
  };
  return levelChart("m and u of each level", levels, x, [
    ...half("u", -1, ORANGE),
    ...half("m", 1, BLUE),
    Plot.ruleX([0], { stroke: INK }),
  ]);
}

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

export const modelView: View = {
  id: "model",
  title: "Model",
  async draw({ source }) {
    const model = await source.ask("model");
    if (!model) return [notice("The project has no decision model yet.")];
    if (model.weights.length === 0) return [notice("The model had no pair to score.")];
    if (!model.probabilistic) return [rules(model.weights)];
    return [
      model.warnings.length > 0 && el("p.notice.failure", model.warnings.join("\n")),
      card(
        "Weights",
        "What each outcome of a comparison adds to a pair's weight. Each bit above 0 doubles the odds of a " +
          "match, and each below 0 halves them. Where each block has a model, this is their average.",
        weights(model.levels),
      ),
      card(
        "m and u",
        "How often each outcome occurs among matches (m) and among non-matches (u). A good variable agrees " +
          "in nearly all matches and in few non-matches.",
        legend({ "u: among non-matches": ORANGE, "m: among matches": BLUE }),
        chances(model.levels),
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
