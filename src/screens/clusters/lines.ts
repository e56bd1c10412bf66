import type { Cluster, ClusterRecord } from "../../workflow/entities/browse.ts";
import { clip, fit, type Line, padLine, type Span, styled, widest, widthOf } from "../frame/text.ts";
import { markDifferences } from "../review/differences.ts";
import { formatProbability } from "../review/pair-lines.ts";

const WIDEST_COLUMN = 24;

export const weakestText = ({ weakest }: Cluster): string =>
  weakest === null ? "" : formatProbability(weakest);

/** A cluster's line in the list, after the marks for the cursor. */
export const listLine = (id: string, size: string, weakest: string, values: string): string =>
  `${fit(id, 9, "right")} ${fit(size, 7, "right")} ${fit(weakest, 8, "right")}  ${values}`;

/**
 * The records of a cluster under their column names, from the column `left` on. A value that is not the cluster's usual one
 * has a star before it, and colour on the characters that differ. `right` is the last column that shows whole.
 */
export function recordLines(
  { records, usual }: Cluster,
  columns: readonly string[],
  left: number,
  width: number,
): { heading: Line; line(index: number, current: boolean): Line; right: number } {
  const margin = widest(["Key", ...records.map(({ label }) => label)]);
  const widths = columns.map((name, i) =>
    Math.min(
      WIDEST_COLUMN,
      Math.max(Math.min(widthOf(name), 10), widest(records.map(({ values }) => values[i]))),
    ),
  );
  let right = left;
  for (
    let used = margin + widths[left] + 3;
    right + 1 < columns.length && (used += widths[right + 1] + 2) <= width;
  )
    right++;
  const shown = [...columns.keys()].slice(left, right + 2);
  const cell = ({ values, differs }: ClusterRecord, i: number): Span[] => {
    if (!differs[i]) return [{ text: `  ${fit(values[i], widths[i])}` }];
    const [letters] = markDifferences(clip(values[i], widths[i]), usual[i]);
    return [
      styled("warning", " *"),
      ...padLine(
        letters.map(({ text, differs }) => styled(differs ? "warning" : undefined, text)),
        widths[i],
      ),
    ];
  };
  return {
    heading: [
      styled(
        "bold",
        ` ${fit("Key", margin, "right")}${shown.map((i) => `  ${fit(columns[i], widths[i])}`).join("")}`,
      ),
    ],
    line: (index, current) => [
      styled(
        current ? "inverse" : "dim",
        `${current ? "›" : " "}${fit(records[index].label, margin, "right")}`,
      ),
      ...shown.flatMap((i) => cell(records[index], i)),
    ],
    right,
  };
}
