import * as Plot from "@observablehq/plot";
import { counted, formatCount } from "../../../engine/words.ts";
import type { PassOverview, SizeClass } from "../../../workflow/overview/blocks.ts";
import { BLUE, caption, chart, compact, countAxis, LOG_BASE } from "../chart.ts";
import { card, el, notice, table } from "../dom.ts";
import { percent, shortened } from "../format.ts";
import type { View } from "../view.ts";

function histogram({ key, sizes, pairs }: PassOverview, end: number): Element {
  const title = (size: SizeClass): string =>
    `${counted(size.blocks, "block")} of ${formatCount(size.from)} to ${formatCount(size.to)} pairs, ` +
    `with ${percent(size.pairs / pairs)} of the pairs`;
  return chart(`Sizes of the blocks of ${key}`, {
    width: 540,
    height: 220,
    marginTop: 28,
    marginBottom: 42,
    x: {
      type: "log",
      domain: [1, end],
      ticks: powersTo(end),
      tickFormat: compact,
      ...caption("Pairs in the block"),
    },
    y: countAxis("Blocks", Math.max(...sizes.map(({ blocks }) => blocks))),
    marks: [
      Plot.rect(sizes, {
        x1: "from",
        x2: ({ to }) => to + 1,
        y1: LOG_BASE,
        y2: "blocks",
        fill: BLUE,
        insetRight: 1,
        title,
      }),
    ],
  });
}

function powersTo(end: number): number[] {
  const base = end > 512 ? 10 : 2;
  return Array.from({ length: 64 }, (_, power) => base ** power).filter((tick) => tick <= end);
}

function pass(overview: PassOverview, end: number, deduplicate: boolean): HTMLElement {
  const { key, blocks, pairs, largest } = overview;
  const rows = largest.map((block, rank) => [
    shortened(block.name ?? `no. ${rank + 1}`, 24),
    ...(deduplicate ? [block.inA, block.pairs] : [block.inA, block.inB, block.pairs]).map(formatCount),
  ]);
  const head = ["Largest blocks", ...(deduplicate ? ["Records"] : ["In A", "In B"]), "Pairs"];
  return el(
    "figure",
    el("figcaption", el("strong", key), `${counted(pairs, "pair")} in ${counted(blocks, "block")}`),
    blocks > 0 && el("div.beside", histogram(overview, end), table(head, rows)),
  );
}

export const spaceView: View = {
  id: "space",
  title: "Search space",
  async draw({ source, summary }) {
    const space = await source.ask("space");
    if (!space) return [notice("The project has no search space yet.")];
    const { lines, allPairs, passes } = space;
    const end = Math.max(16, ...passes.flatMap(({ sizes }) => sizes.map(({ to }) => to + 1)));
    return [
      card(
        "Candidate pairs",
        `The records make ${counted(allPairs, "pair")} in all. Only those in the search space are compared: ` +
          "a true pair outside it is never found.",
        ...lines.map((line) => el("p", line)),
      ),
      passes.length === 0
        ? notice("This search space forms no blocks.")
        : card(
            "Block sizes",
            "How many blocks there are of each size, on logarithmic scales. A few blocks far to the right take " +
              "most of the time, and often come from a stand-in value." +
              (passes.length > 1 ? " A pair that lies in several passes is compared once." : ""),
            ...passes.map((one) => pass(one, end, summary.deduplicate)),
          ),
    ];
  },
};
