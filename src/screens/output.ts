import { counted } from "../engine/words.ts";
import { type Line, type Span, styled, wrap } from "./frame/text.ts";
import type { Size } from "./screen.ts";
import type { Ui } from "./ui.ts";
import { page } from "./widgets/pager.ts";

const wrapped = (messages: readonly Span[], width: number): Span[] =>
  messages.flatMap(({ text, style }) => wrap(text, width).map((line) => styled(style, line)));

export const showOutput = (ui: Ui): Promise<void> =>
  page(ui, "Output", (width) => wrapped(ui.messages, width).map((line) => [line]), true);

/**
 * The latest messages. If the last command wrote more than fits, the first line says that some are hidden, so
 * that no warning is missed.
 */
export function outputPane({ messages, earlierMessages }: Ui, { width, height }: Size): Line[] {
  const lines = wrapped(messages.slice(-height), width)
    .slice(-height)
    .map((line) => [line]);
  const latest = wrapped(messages.slice(earlierMessages), width);
  if (latest.length <= height) return lines;
  const hidden = latest.slice(0, 1 - height);
  const warned = hidden.some(({ style }) => style === "warning" || style === "error");
  const note = `↑ ${counted(hidden.length, "more line")}${warned ? ", with a warning" : ""}: press o`;
  return [[styled(warned ? "warning" : "dim", note)], ...lines.slice(1)];
}
