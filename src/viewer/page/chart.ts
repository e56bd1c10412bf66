import * as Plot from "@observablehq/plot";
import { el } from "./dom.ts";
import { oddsTick, shortened } from "./format.ts";

/** Blue and orange stay apart under every common kind of colour blindness. */
export const BLUE = "#2b6a9f";
export const ORANGE = "#c9702b";
export const AMBER = "#dfae3c";
export const GREY = "#9aa5b1";
export const INK = "#1f2933";

export const BAND_COLOURS = { match: BLUE, possible: AMBER, "non-match": GREY };

const FULL_WIDTH = 960;

/** Plot's own style element would break the content security policy; page.css has its rules instead. */
export function chart(description: string, options: Plot.PlotOptions): Element {
  const svg = Plot.plot({ width: FULL_WIDTH, className: "chart", ariaLabel: description, ...options });
  svg.querySelector("style")?.remove();
  svg.role = "img";
  return svg;
}

export function legend(colours: Record<string, string>): HTMLElement {
  const entries = Object.entries(colours).map(([label, colour]) => {
    const swatch = el("i");
    swatch.style.background = colour;
    return el("li", swatch, label);
  });
  return el("ul.legend", ...entries);
}

/** An axis with a row for each label. Rows go by index, as labels may repeat or be cut short. */
export function rowAxis(labels: string[], most = 32): Plot.ScaleOptions {
  return {
    type: "band",
    domain: [...labels.keys()],
    tickFormat: (row: number) => shortened(labels[row], most),
    tickSize: 0,
    padding: 0.28,
    label: null,
  };
}

export const rowIndex = (_: unknown, row: number): number => row;

/** The margin that the labels of `rowAxis` need. */
export const marginFor = (labels: string[], most = 32): number =>
  16 + 8.5 * Math.min(most, Math.max(1, ...labels.map(({ length }) => length)));

export function oddsAxis(from: number, to: number, label: string): Plot.ScaleOptions {
  const ticks = Array.from({ length: Math.floor(to) - Math.ceil(from) + 1 }, (_, i) => Math.ceil(from) + i);
  return { domain: [from, to], ticks, tickFormat: oddsTick, ...caption(label) };
}

export const caption = (label: string): Plot.ScaleOptions => ({
  label,
  labelAnchor: "center",
  labelArrow: "none",
});

/** Bars on a log scale rise from here, so that a count of 1 shows. */
export const LOG_BASE = 0.5;

export function countAxis(label: string, most: number): Plot.ScaleOptions {
  const decades = Math.max(1, Math.ceil(Math.log10(most)));
  const ticks = Array.from({ length: decades + 1 }, (_, power) => 10 ** power);
  return {
    type: "log",
    domain: [LOG_BASE, 10 ** decades],
    ticks,
    tickFormat: compact,
    grid: true,
    label,
    labelArrow: "none",
  };
}

const compact = new Intl.NumberFormat("en", { notation: "compact" }).format;
