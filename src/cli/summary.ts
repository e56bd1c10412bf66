import { isatty } from "node:tty";
import type { StepSummary } from "../workflow/project/recipe.ts";
import { say } from "./output.ts";
import { wrapperFor } from "./wrapping.ts";

/** On a terminal long lines are wrapped. A pipe or a file gets each of them whole. */
export async function saySummary(steps: readonly StepSummary[]): Promise<void> {
  const lines = steps.flatMap(({ title, lines }) => [title, ...lines.map((line) => `  ${line}`)]);
  say(isatty(1) ? lines.flatMap(await wrapperFor(process.stdout)) : lines);
}
