import * as Plot from "@observablehq/plot";
import { counted, formatCount } from "../../../engine/words.ts";
import type { Addition } from "../../../workflow/overview/blocks.ts";
import { BLUE, caption, chart, GREY, INK, legend, marginFor, rowAxis, rowIndex } from "../chart.ts";
import { card, el, notice, table } from "../dom.ts";
import { shortened } from "../format.ts";
import type { View } from "../view.ts";

const BLOCKS_SHOWN = 8;

/** A row for each pass: its share of the pairs to the left, and of the matches to the right. */
function additionChart(passes: Addition[]): Element {
  const labels = passes.map(({ label }) => label);
  const half = (
    count: (pass: Addition) => number,
    text: (pass: Addition) => string,
    sign: number,
    fill: string,
  ): Plot.Markish[] => {
    const total = passes.reduce((sum, pass) => sum + count(pass), 0) || 1;
    const place = { y: rowIndex, x: (pass: Addition) => (sign * count(pass)) / total };
    return [
      Plot.barX(passes, { ...place, fill }),
      Plot.text(passes, { ...place, text, textAnchor: sign < 0 ? "end" : "start", dx: 6 * sign }),
    ];
  };
  const linked = passes[0].matches !== undefined;
  return chart("What each pass adds", {
    height: 52 + 21 * passes.length,
    marginTop: 6,
    marginBottom: 44,
    marginLeft: marginFor(labels, 52) * 0.8,
    x: {
      inset: 80,
      grid: true,
      tickFormat: (share: number) => `${Math.round(100 * Math.abs(share))}%`,
      ...caption(linked ? "Share of the pairs, and of the matches" : "Share of the pairs"),
    },
    y: rowAxis(labels, 52),
    marks: [
      ...half(
        ({ pairs }) => pairs,
        ({ pairs, exact }) => (exact ? "" : "≤ ") + formatCount(pairs),
        -1,
        GREY,
      ),
      ...(linked
        ? half(
            ({ matches = 0 }) => matches,
            ({ matches = 0 }) => formatCount(matches),
            1,
            BLUE,
          )
        : []),
      Plot.ruleX([0], { stroke: INK }),
    ],
  });
}

export const spaceView: View = {
  id: "space",
  title: "Search space",
  async draw({ source, summary: { deduplicate } }) {
    const space = await source.ask("space");
    if (!space) return [notice("The project has no search space yet.")];
    const { lines, allPairs, passes, additions } = space;
    const largest = passes
      .flatMap((pass, i) => pass.largest.map((block) => ({ ...block, key: additions[i].label })))
      .sort((x, y) => y.pairs - x.pairs);
    // A report has no values to name the blocks by.
    const blocks = largest
      .slice(0, source.live ? BLOCKS_SHOWN : 0)
      .map(({ key, name = "", inA, inB, pairs }) => [
        key,
        shortened(name, 40),
        ...(deduplicate ? [inA, pairs] : [inA, inB, pairs]).map(formatCount),
      ]);
    return [
      card(
        "Candidate pairs",
        `The records make ${counted(allPairs, "pair")} in all. Only those in the search space are compared: ` +
          "a true pair outside it is never found.",
        ...lines.filter((line) => !line.startsWith(" ")).map((line) => el("p", line)),
      ),
      additions.length > 0 &&
        card(
          "What each pass adds",
          "The pairs and the matches that a pass finds, and no pass above it did. If the last still adds many matches, more may lie beyond.",
          legend({ "Pairs to compare": GREY, ...(additions[0].matches !== undefined && { Matches: BLUE }) }),
          additionChart(additions),
        ),
      blocks.length > 0 &&
        card(
          "Largest blocks",
          "A few very large blocks take most of the time, and often come from a stand-in value.",
          table(["Pass", "Block", ...(deduplicate ? ["Records"] : ["In A", "In B"]), "Pairs"], blocks, 2),
        ),
    ];
  },
};
