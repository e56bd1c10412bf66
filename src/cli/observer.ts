import { isatty } from "node:tty";
import type { ProjectOptions } from "../workflow/project/project.ts";
import { ProgressClock } from "../workflow/threads/progress.ts";
import { askSupervisor } from "../workflow/threads/supervised.ts";
import { aside, CLEAR_LINE, clearLine, onTerminal, warn, terminalWidth } from "./output.ts";
import { askSecret } from "./secret.ts";
import { wrapperFor } from "./wrapping.ts";

/**
 * When progress goes to a pipe, each stage prints one line, and a long stage another at this interval, in ms.
 */
const PLAIN_EVERY = 10_000;

let showing = false;

export function clearProgress(): void {
  if (showing) clearLine();
  showing = false;
}

/** Shows progress on one line of a terminal, or as plain lines in a pipe. */
export async function observer({ threads }: { threads?: number }): Promise<ProjectOptions> {
  const wrap = onTerminal ? await wrapperFor(process.stderr) : undefined;
  const clock = new ProgressClock();
  const named = new Set<string>();
  let lastLine = 0;
  return {
    threads,
    progress(progress) {
      const text = clock.describe(progress);
      if (onTerminal) {
        aside(CLEAR_LINE + text.slice(0, terminalWidth(process.stderr) - 1));
        showing = true;
      } else if (!named.has(progress.label) || performance.now() - lastLine > PLAIN_EVERY) {
        warn(named.has(progress.label) ? text : `${progress.label}...`);
        named.add(progress.label);
        lastLine = performance.now();
      }
    },
    notice(text) {
      clearProgress();
      warn(wrap ? text.split("\n").flatMap(wrap).join("\n") : text);
    },
    secret:
      isatty(0) && isatty(2)
        ? async (prompt) => {
            clearProgress();
            return (await askSupervisor(prompt)) ?? askSecret(prompt);
          }
        : undefined,
  };
}
