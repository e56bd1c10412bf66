import { rmSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { Leftover, Message } from "./supervised.ts";

// A thread that computes cannot handle a signal. So at a terminal, where Ctrl+C and hang-ups come from, a command that
// writes runs in a second thread, and the main one stays free to stop it and clear up. Elsewhere a signal ends the
// process at once, and the next writer clears up.

const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;

/** How the supervisor reaches the user. */
interface Terminal {
  askSecret(prompt: string): Promise<string>;
  warn(message: string): void;
}

export function supervise(entry: URL, terminal: Terminal): void {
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
    if ("prompt" in message) worker.postMessage(await terminal.askSecret(message.prompt));
    else leftovers.push(message);
  });
  worker.on("error", (error: Error) => (failure = error));
  worker.on("exit", async (status) => {
    process.exitCode = status;
    if (signal || failure) await clearUp(leftovers, failure, terminal);
    unlisten();
    // Dying of the signal tells the shell to stop a loop or script too.
    if (signal) process.kill(process.pid, signal);
  });
}

async function clearUp(
  leftovers: readonly Leftover[],
  failure: Error | undefined,
  { warn }: Terminal,
): Promise<void> {
  const { abandonProject } = await import("../project/open.ts");
  const { explainFailure } = await import("../project/failure.ts");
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
