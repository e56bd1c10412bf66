import type { ValueCount } from "../../engine/prepare/check.ts";
import { formatCount } from "../../engine/words.ts";
import { bar } from "../frame/bar.ts";
import { clipMiddle, fit, type Line, padLine, paragraph, type Style, styled, widest } from "../frame/text.ts";

type Row = Record<string, string>;

interface Figure {
  label: string;
  text: string;
  share: number;
}

function bars(figures: readonly Figure[], width: number): Line[] {
  const labels = Math.min(width >> 1, widest(figures.map(({ label }) => label)));
  const texts = widest(figures.map(({ text }) => text));
  return figures.map(({ label, text, share }) => [
    `${fit(label, labels)}  ${fit(text, texts, "right")} `,
    bar(share, Math.min(60, width - labels - texts - 3)),
  ]);
}

/** A bar for each count, scaled to the largest. */
function countBars(counts: readonly ValueCount[], width: number): Line[] {
  const most = counts.reduce((largest, { count }) => Math.max(largest, count), 0);
  return bars(
    counts.map(({ value, count }) => ({ label: value, text: formatCount(count), share: count / most })),
    width,
  );
}

const fixed = (cell: string): string => (cell === "" ? "none" : Number(cell).toFixed(4));

const shareOf = (label: string, cell: string): Figure => ({ label, text: fixed(cell), share: Number(cell) });

/** One column of the `indicators` table, for each variable and data set. */
export function indicatorLines(rows: readonly Row[], column: string, width: number): Line[] {
  const room = Math.min(30, widest(rows.map(({ variable }) => variable)));
  const label = ({ variable, dataset }: Row): string => `${fit(clipMiddle(variable, room), room)} ${dataset}`;
  return column === "categories"
    ? countBars(
        rows.map((row) => ({ value: label(row), count: Number(row[column]) })),
        width,
      )
    : bars(
        rows.map((row) => shareOf(label(row), row[column])),
        width,
      );
}

export const adequacyRows = (rows: readonly Row[]): string[][] => [
  ["Variable", "Adequacy", "Blocks", "Pairs", "Largest block"],
  ...rows.map((row) => [
    row.variable,
    fixed(row.adequacy),
    ...[row.blocks, row.pairs, row.largest].map((cell) => formatCount(Number(cell))),
  ]),
];

export const correlationRows = (rows: readonly Row[], deduplicate: boolean): string[][] =>
  [
    ["Variable", "With", "In A", "In B"],
    ...rows.map(({ variable, other, dsa, dsb = "" }) => [variable, other, fixed(dsa), fixed(dsb)]),
  ].map((row) => (deduplicate ? row.slice(0, -1) : row));

const RATING_STYLES: Record<string, Style> = { good: "good", fair: "warning", poor: "dim" };

/** Each variable with its rating (good, fair or poor), the reasons for it, and its indicators. */
export function suggestionLines(
  suggestions: readonly Row[],
  indicators: readonly Row[],
  width: number,
): Line[] {
  return suggestions.flatMap(({ rank, variable, verdict, reason }) => [
    [styled("bold", `${rank}. ${variable} `), styled(RATING_STYLES[verdict], verdict)],
    ...paragraph(`   ${reason}`, width),
    ...indicators
      .filter((row) => row.variable === variable)
      .map(({ dataset, completeness, categories, entropy }) => [
        styled(
          "dim",
          `   ${dataset}: completeness ${fixed(completeness)}, entropy ${fixed(entropy)}, categories ${formatCount(Number(categories))}`,
        ),
      ]),
  ]);
}

/** The data sets side by side. */
export function frequencyLines(sides: readonly ValueCount[][], width: number): Line[] {
  const each = Math.floor(width / sides.length) - 2;
  const panes = sides.map((counts, i): Line[] => [
    [styled("bold", `Data set ${"AB"[i]}`)],
    ...countBars(counts, each),
  ]);
  return Array.from({ length: Math.max(...panes.map(({ length }) => length)) }, (_, row) =>
    panes.flatMap((pane) => padLine(pane[row] ?? "", each + 2)),
  );
}
