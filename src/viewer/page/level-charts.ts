import * as Plot from "@observablehq/plot";
import type { LevelWeight } from "../../engine/model/decision-model.ts";
import { BLUE, caption, chart, GREY, INK, marginFor, ORANGE, rowAxis, rowIndex } from "./chart.ts";
import { probability, shortened, signed } from "./format.ts";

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

export function weightChart(levels: LevelWeight[]): Element {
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

export function chanceChart(levels: LevelWeight[]): Element {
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
