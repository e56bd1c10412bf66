import { plot, type PlotConfig } from "asciichart";
import {
  binClasses,
  binOf,
  type CurvePoint,
  type ThresholdCurve,
} from "../../engine/model/threshold-curve.ts";
import { type Line, type Span, styled } from "../frame/text.ts";
import type { Size } from "../screen.ts";

interface Marker {
  name: string;
  p: number;
  active: boolean;
}

const LABEL_WIDTH = 4;
/**
 * The lines of the chart that are not its plot: the legend, two markers' names, the axis, its ticks and its
 * title.
 */
const MARGINS = 6;
const LOWEST_LOG = -16;

/** Draws the u curve dotted, so that it can be told from m without colour. */
const DOTTED: PlotConfig["symbols"] = ["┤", "┤", "·", "·", "·", "·", "·", "·", "·", "·"];

/** log10 of a share at each bin, on straight lines between the bins that hold pairs. */
function series({ points, bins }: ThresholdCurve, share: "m" | "u"): number[] {
  const height = (point: CurvePoint): number => Math.max(LOWEST_LOG, Math.log10(point[share]));
  return Array.from({ length: bins }, (_, bin) => {
    const before = points.findLast((point) => point.bin <= bin) ?? points[0];
    const after = points.find((point) => point.bin >= bin) ?? before;
    const along = after === before ? 0 : (bin - before.bin) / (after.bin - before.bin);
    return Math.min(0, height(before) + along * (height(after) - height(before)));
  });
}

/** A row of characters for each row of the plot, one for each bin. */
function plotted(values: number[], min: number, rows: number, symbols?: PlotConfig["symbols"]): string[][] {
  // In units of rows, so that asciichart's rounding cannot add one.
  const scaled = [values[0], ...values].map((value) => (1 - value / min) * (rows - 1));
  const config = { min: 0, max: rows - 1, height: rows - 1, offset: 2, format: () => " ", symbols };
  return plot(scaled, config)
    .split("\n")
    .map((line) => [...line].slice(2, 2 + values.length));
}

/** The axis, and under it the ticks that have room: 0.5 first, then outwards by powers of ten. */
function axisLines(curve: ThresholdCurve): [string, string] {
  const axis = [..."─".repeat(curve.bins)];
  const labels = [..." ".repeat(LABEL_WIDTH + 1 + curve.bins)];
  const decades = Array.from({ length: curve.to - curve.from + 1 }, (_, i) => curve.from + i);
  for (const decade of decades.sort((x, y) => Math.abs(x) - Math.abs(y))) {
    const text =
      decade === 0 ? ".5" : decade > 0 ? `.${"9".repeat(decade)}` : `.${"1".padStart(-decade, "0")}`;
    const bin = binOf(curve, Number(text));
    const start = Math.min(LABEL_WIDTH + 1 + bin - (text.length >> 1), labels.length - text.length);
    if (labels.slice(start - 1, start + text.length + 1).some((character) => character !== " ")) continue;
    labels.splice(start, text.length, ...text);
    axis[bin] = "┬";
  }
  return [`${" ".repeat(LABEL_WIDTH)}└${axis.join("")}`, labels.join("")];
}

/** Merges adjacent cells of the same style into one span, which is far quicker to draw. */
function runsOf(cells: readonly Span[]): Span[] {
  const runs: Span[] = [];
  for (const cell of cells) {
    const last = runs.at(-1);
    if (last && last.style === cell.style) last.text += cell.text;
    else runs.push({ ...cell });
  }
  return runs;
}

/** log m and log u against p_post, with a vertical line for each marker. No line is wider than `width`. */
export function chartLines(
  fine: ThresholdCurve,
  markers: readonly Marker[],
  { width, height }: Size,
): Line[] {
  const curve = binClasses(fine.points, width - LABEL_WIDTH - 1);
  const rows = height - MARGINS;
  const [m, u] = [series(curve, "m"), series(curve, "u")];
  const min = Math.min(-1, Math.floor(Math.min(...m, ...u)));
  const [solid, dotted] = [plotted(m, min, rows), plotted(u, min, rows, DOTTED)];
  const placed = markers.map((marker) => ({ ...marker, bin: binOf(curve, marker.p) }));
  const cell = (row: number, bin: number): Span => {
    const here = placed.filter((marker) => marker.bin === bin);
    if (here.length > 0)
      return here.some(({ active }) => active) ? styled("accent", "█") : styled("dim", "┊");
    if (bin < curve.points[0].bin || bin > curve.points[curve.points.length - 1].bin) return { text: " " };
    return solid[row][bin] === " " ? styled("warning", dotted[row][bin]) : styled("good", solid[row][bin]);
  };
  const rowOf = (log: number): number => Math.round((log / min) * (rows - 1));
  const logs = Array.from({ length: 1 - min }, (_, i) => -i).filter(
    (log) => log % Math.ceil((-2 * min) / (rows - 1)) === 0,
  );
  const body = solid.map((_, row): Line => {
    const log = logs.find((tick) => rowOf(tick) === row);
    const label = `${String(log ?? "").padStart(LABEL_WIDTH - 1)} ${log === undefined ? "│" : "┤"}`;
    return [label, ...runsOf(m.map((_, bin) => cell(row, bin)))];
  });
  const names = placed.map(({ name, p, active, bin }): Line => {
    const text = `${name} ${p}`;
    const column = LABEL_WIDTH + 1 + bin;
    const flag =
      column + text.length + 2 <= width
        ? { at: column, text: `▼ ${text}` }
        : { at: column - text.length - 1, text: `${text} ▼` };
    return [" ".repeat(flag.at), styled(active ? "inverse" : undefined, flag.text)];
  });
  const legend = [
    "log10 of  ",
    styled("good", "── m (matches)"),
    "  ",
    styled("warning", "·· u (non-matches)"),
  ];
  return [
    legend,
    ...names,
    ...body,
    ...axisLines(curve),
    [styled("dim", `${" ".repeat(LABEL_WIDTH + 1)}p_post, spaced by log odds`)],
  ];
}
