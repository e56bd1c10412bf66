#!/usr/bin/env node
import { statSync } from "node:fs";
import { isatty } from "node:tty";
import { isMainThread } from "node:worker_threads";
import { supervise } from "../workflow/threads/supervisor.ts";
import { clearLine, warn } from "./output.ts";

const WRITERS = ["link", "update", "batch", "run", "demo"];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const needsSupervisor = ([first = ""]: readonly string[]): boolean =>
  isMainThread && (isatty(0) || isatty(2)) && (WRITERS.includes(first) || isFile(first));

// Nothing that relais makes is for other users. What the group may do is left to the umask.
if (isMainThread) process.umask(process.umask(0o077) | 0o007);

if (needsSupervisor(process.argv.slice(2))) {
  supervise(new URL(import.meta.url), {
    askSecret: async (prompt) => (await import("./secret.ts")).askSecret(prompt),
    warn(message) {
      clearLine();
      warn(message);
    },
  });
} else await (await import("./run.ts")).runProgram();
