import * as Plot from "@observablehq/plot";
import type { Bar } from "../../engine/model/waterfall.ts";
import { BLUE, caption, chart, GREY, INK, marginFor, ORANGE, rowAxis, rowIndex } from "./chart.ts";
import { shortened, signed } from "./format.ts";

/** The bars in turn, and then their total. */
export function waterfall(steps: Bar[]): Element {
  const total: Bar = { label: "Total", from: 0, to: steps[steps.length - 1].to };
  const bars = [...steps, total];
  const labels = bars.map(({ label, level }) => (level ? `${shortened(label, 20)}: ${level}` : label));
  const fill = (bar: Bar): string =>
    bar === total ? INK : !bar.level ? GREY : bar.to < bar.from ? ORANGE : BLUE;
  return chart("How the pair's weight adds up", {
    height: 50 + 24 * bars.length,
    marginTop: 4,
    marginBottom: 44,
    marginLeft: Math.min(340, marginFor(labels, 48)),
    x: { grid: true, nice: true, insetRight: 44, ...caption("Odds of a match in bits; at 0, p_post is 0.5") },
    y: rowAxis(labels, 48),
    marks: [
      Plot.ruleX([0], { stroke: INK }),
      Plot.barX(bars, { y: rowIndex, x1: "from", x2: "to", fill }),
      Plot.text(bars, {
        y: rowIndex,
        x: ({ from, to }) => Math.max(from, to),
        text: ({ from, to }) => signed(to - from),
        textAnchor: "start",
        dx: 6,
        fill: INK,
        stroke: "#f8f9fb",
        strokeWidth: 4,
      }),
    ],
  });
}
