import { rmSync, statSync } from "node:fs";
import { isatty } from "node:tty";
import { isMainThread, Worker } from "node:worker_threads";
import type { Leftover, Message } from "./supervised.ts";

// A thread that computes cannot hear a signal. So at a terminal, where Ctrl+C and hang-ups come from, a command that
// writes runs in a second thread, and the main one stays free to stop it and clear up. Elsewhere a signal ends the
// process at once, and the next writer clears up.

const WRITERS = ["link", "batch", "run", "demo"];
const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export const needsSupervisor = ([first = ""]: readonly string[]): boolean =>
  isMainThread && (isatty(0) || isatty(2)) && (WRITERS.includes(first) || isFile(first));

export function supervise(entry: URL): void {
  const env = { ...process.env, COLUMNS: String(process.stderr.columns ?? "") };
  const worker = new Worker(entry, { argv: process.argv.slice(2), env });
  const leftovers: Leftover[] = [];
  let signal: NodeJS.Signals | undefined;
  let failure: Error | undefined;
  // A second signal finds no handler, and ends the process at once.
  const unlisten = (): void => SIGNALS.forEach((name) => process.off(name, stop));
  function stop(received: NodeJS.Signals): void {
    signal = received;
    unlisten();
    void worker.terminate();
  }
  for (const name of SIGNALS) process.on(name, stop);
  worker.on("message", async (message: Message) => {
    if ("prompt" in message)
      worker.postMessage(await (await import("./secret.ts")).askSecret(message.prompt));
    else leftovers.push(message);
  });
  worker.on("error", (error: Error) => (failure = error));
  worker.on("exit", async (status) => {
    process.exitCode = status;
    if (signal || failure) await clearUp(leftovers, failure);
    unlisten();
    // Dying of the signal tells the shell to stop a loop or script too.
    if (signal) process.kill(process.pid, signal);
  });
}

async function clearUp(leftovers: readonly Leftover[], failure: Error | undefined): Promise<void> {
  const { abandonProject } = await import("../workflow/open.ts");
  const { explainFailure } = await import("../workflow/failure.ts");
  const { clearLine, warn } = await import("./output.ts");
  clearLine();
  warn(`relais: ${failure ? explainFailure(failure) : "Interrupted. Earlier results are intact."}`);
  try {
    for (const leftover of leftovers.toReversed()) {
      if ("project" in leftover) abandonProject(leftover.project);
      else rmSync(leftover.scratch, { recursive: true, force: true });
    }
  } catch (error) {
    warn(`relais: ${explainFailure(error)}`);
  }
}
