import { isatty } from "node:tty";
import { printable } from "../engine/words.ts";
import { writeFully } from "../io/write/files.ts";
import type { StepSummary } from "../workflow/project/recipe.ts";

const write = (descriptor: number, text: string): void => writeFully(descriptor, Buffer.from(text));
const textOf = (lines: readonly string[]): string => lines.map((line) => `${printable(line)}\n`).join("");

/** Results, on standard output. */
export const say = (lines: readonly string[]): void => write(1, textOf(lines));

/** Progress and notices, on standard error. A failed write, as to a closed pipe, is ignored. */
export function aside(text: string): void {
  try {
    write(2, text);
  } catch {
    return;
  }
}

export const CLEAR_LINE = "\r\x1b[K";
export const onTerminal = isatty(2) && process.env.TERM !== "dumb";

export function clearLine(): void {
  if (onTerminal) aside(CLEAR_LINE);
}

export const warn = (message: string): void => aside(textOf(message.split("\n")));

export function saySummary(steps: readonly StepSummary[]): void {
  say(steps.flatMap(({ title, lines }) => [title, ...lines.map((line) => `  ${line}`)]));
}
