#!/usr/bin/env node
import { statSync } from "node:fs";
import { isatty } from "node:tty";
import { setFlagsFromString } from "node:v8";
import { isMainThread } from "node:worker_threads";
import { startSpareWorker } from "../workflow/threads/start-worker.ts";
import { supervise } from "../workflow/threads/supervisor.ts";
import { clearLine, warn } from "./output.ts";

const WRITERS = ["link", "update", "batch", "run", "demo"];

const LARGE_FILE_BYTES = 2e7;

/** -1 for anything but a file. */
function sizeOf(path: string): number {
  try {
    const found = statSync(path);
    return found.isFile() ? found.size : -1;
  } catch {
    return -1;
  }
}

const needsSupervisor = ([first = ""]: readonly string[]): boolean =>
  isMainThread && (isatty(0) || isatty(2)) && (WRITERS.includes(first) || sizeOf(first) >= 0);

const args = process.argv.slice(2);

// Nothing that relais makes is for other users. What the group may do is left to the umask.
if (isMainThread) process.umask(process.umask(0o077) | 0o007);

// The heap is small, but large arrays come and go, and each 64 MB of them sets Node 20 marking it bit by bit while the
// work goes on. A short pause now and then costs a large job less. A small one would lose, as with any flag set each
// thread must compile Node's own modules anew.
const hasLargeFile = args.some((argument) => sizeOf(argument) > LARGE_FILE_BYTES);
if (isMainThread && hasLargeFile && process.versions.node.startsWith("20."))
  setFlagsFromString("--no-incremental-marking");

if (needsSupervisor(args)) {
  supervise(new URL(import.meta.url), {
    askSecret: async (prompt) => (await import("./secret.ts")).askSecret(prompt),
    warn(message) {
      clearLine();
      warn(message);
    },
  });
} else {
  const isLong = hasLargeFile || args[0] === "batch";
  if (isLong && !args.some((argument) => argument.startsWith("--threads"))) startSpareWorker();
  await (await import("./run.ts")).runProgram();
}
