import { isatty } from "node:tty";
import { printable } from "../engine/words.ts";
import type { StepSummary } from "../workflow/project/recipe.ts";
import { say, terminalWidth } from "./output.ts";

const HANGING = "    ";

/** Breaks a line only at spaces, and indents what follows further. */
async function wrapper(width: number): Promise<(line: string) => string[]> {
  const { default: wrapAnsi } = await import("wrap-ansi");
  return (line) => {
    if (line.length <= width) return [line];
    const text = line.trimStart();
    const indent = line.slice(0, line.length - text.length);
    return wrapAnsi(printable(text), width - indent.length - HANGING.length)
      .split("\n")
      .map((part, i) => indent + (i === 0 ? "" : HANGING) + part);
  };
}

/** On a terminal long lines are wrapped. A pipe or a file gets each of them whole. */
export async function saySummary(steps: readonly StepSummary[]): Promise<void> {
  const lines = steps.flatMap(({ title, lines }) => [title, ...lines.map((line) => `  ${line}`)]);
  say(isatty(1) ? lines.flatMap(await wrapper(terminalWidth(process.stdout))) : lines);
}
