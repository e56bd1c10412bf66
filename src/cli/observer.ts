import { isatty } from "node:tty";
import type { ProjectOptions } from "../workflow/project.ts";
import { ProgressClock } from "../workflow/progress.ts";
import { aside, warn } from "./output.ts";
import { askSecret } from "./secret.ts";

const CLEAR_LINE = "\r\x1b[K";
/** In a pipe, a long stage repeats its line this often, in milliseconds. */
const PLAIN_EVERY = 10_000;

const onTerminal = isatty(2) && process.env.TERM !== "dumb";
let showing = false;

export function clearProgress(): void {
  if (showing) aside(CLEAR_LINE);
  showing = false;
}

/** Shows progress on one line of a terminal, or as plain lines in a pipe. */
export function observer({ threads }: { threads?: number }): ProjectOptions {
  const clock = new ProgressClock();
  let last = { label: "", time: 0 };
  return {
    threads,
    progress(progress) {
      const text = clock.describe(progress);
      if (onTerminal) {
        aside(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
        showing = true;
      } else if (progress.label !== last.label || performance.now() - last.time > PLAIN_EVERY) {
        warn(progress.label === last.label ? text : `${progress.label}...`);
        last = { label: progress.label, time: performance.now() };
      }
    },
    notice(text) {
      clearProgress();
      warn(text);
    },
    secret:
      isatty(0) && isatty(2)
        ? (prompt) => {
            clearProgress();
            return askSecret(prompt);
          }
        : undefined,
  };
}
