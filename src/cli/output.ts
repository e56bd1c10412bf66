import { isatty } from "node:tty";
import { printable } from "../engine/words.ts";
import { writeFully } from "../io/write/files.ts";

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

/** The columns of a terminal. A supervised thread has them from its environment. */
export const terminalWidth = ({ columns }: { columns?: number }): number =>
  columns || Number(process.env.COLUMNS) || 80;

export function clearLine(): void {
  if (onTerminal) aside(CLEAR_LINE);
}

export const warn = (message: string): void => aside(textOf(message.split("\n")));
