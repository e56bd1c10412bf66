import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";
import { printable } from "../../engine/words.ts";

export type Style = "bold" | "dim" | "inverse" | "accent" | "good" | "warning" | "error";

export interface Span {
  text: string;
  style?: Style;
}

export type Line = string | readonly (string | Span)[];

export const styled = (style: Style | undefined, text: string): Span => ({ text, style });

export const spansOf = (line: Line): Span[] =>
  (typeof line === "string" ? [line] : line).map((part) =>
    typeof part === "string" ? { text: part } : part,
  );

const PLAIN = /^[ -~]*$/;
let segmenter: Intl.Segmenter | undefined;

/** The characters as a reader counts them. */
export function graphemes(text: string): string[] {
  if (PLAIN.test(text)) return [...text];
  return Array.from((segmenter ??= new Intl.Segmenter("en")).segment(text), ({ segment }) => segment);
}

export const widthOf = (text: string): number =>
  PLAIN.test(text) ? text.length : stringWidth(printable(text));

export const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

/** As much of the start of a text as fits. */
function head(text: string, width: number): string {
  let kept = "";
  for (const character of graphemes(text)) {
    if ((width -= widthOf(character)) < 0) break;
    kept += character;
  }
  return kept;
}

/** Printable, and no wider than `width`. */
export function clip(text: string, width: number): string {
  // A cell may hold megabytes, of which only the start can show.
  const shown = printable(text.slice(0, 16 * (width + 1)));
  if (widthOf(shown) <= width) return shown;
  return width <= 0 || widthOf(shown.trimEnd()) <= width ? head(shown, width) : `${head(shown, width - 1)}…`;
}

/** Like `clip`, but keeps the end, as a path needs. */
export function clipStart(text: string, width: number): string {
  const mirrored = (part: string): string => graphemes(part).reverse().join("");
  return widthOf(text) <= width ? printable(text) : mirrored(clip(mirrored(text), width));
}

/** Like `clip`, but keeps both ends, as long names often differ only at the end. */
export function clipMiddle(text: string, width: number): string {
  if (text.length > 1000 || widthOf(text) <= width) return clip(text, width);
  const end = clipStart(text, Math.ceil(width / 3) + 1);
  return head(printable(text), width - widthOf(end)) + end;
}

/** Exactly `width` wide. */
export function fit(text: string, width: number, align: "left" | "right" = "left"): string {
  const shown = clip(text, width);
  const gap = " ".repeat(Math.max(0, width - widthOf(shown)));
  return align === "left" ? shown + gap : gap + shown;
}

export function clipLine(line: Line, width: number): Span[] {
  return spansOf(line).map(({ text, style }) => {
    const shown = clip(text, width);
    width -= widthOf(shown);
    return { text: shown, style };
  });
}

/** Exactly `width` wide. */
export function padLine(line: Line, width: number): Span[] {
  const spans = clipLine(line, width);
  return [...spans, { text: " ".repeat(spans.reduce((left, { text }) => left - widthOf(text), width)) }];
}

/** Breaks a text at spaces. Later lines keep the indent of the first. */
export function wrap(text: string, width: number): string[] {
  return text.split("\n").flatMap((paragraph) => {
    const text = printable(paragraph);
    if (width <= 3 || widthOf(text) <= width) return text;
    const indent = " ".repeat(Math.min(text.length - text.trimStart().length, width >> 1));
    return wrapAnsi(text, width - indent.length, { hard: true })
      .split("\n")
      .map((line) => indent + line);
  });
}

export const paragraph = (text: string, width: number, style?: Style): Line[] =>
  wrap(text, width).map((line) => [styled(style, line)]);

export function rule(title: string, width: number, note = ""): Line {
  const [start, end] = [title && ` ${clip(title, width - 4)} `, note && ` ${note} ─`];
  const dashes = "─".repeat(Math.max(0, width - 1 - widthOf(start + end)));
  return [styled("dim", "─"), styled("bold", start), styled("dim", dashes + end)];
}

/** Exactly `height` lines. */
export const filled = (lines: readonly Line[], height: number): Line[] =>
  Array.from({ length: Math.max(0, height) }, (_, i) => lines[i] ?? "");

/** Rows in aligned columns under a heading, each column at most `most` wide. */
export function columns([heading, ...rows]: readonly (readonly string[])[], most = 24): Line[] {
  const widths = heading.map((name, i) => Math.min(most, widest([name, ...rows.map((row) => row[i] ?? "")])));
  const joined = (cells: readonly string[]): string =>
    widths
      .map((width, i) => fit(clipMiddle(cells[i] ?? "", width), width))
      .join("  ")
      .trimEnd();
  return [[styled("bold", joined(heading))], ...rows.map(joined)];
}
