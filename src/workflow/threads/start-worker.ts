// This file imports little, so that a command can start a worker before it loads the rest of the program.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { processorQuota } from "../project/cgroups.ts";
import { installed } from "../project/installed.ts";

let spare: Worker | undefined;

export const usableCores = (): number => Math.min(availableParallelism(), processorQuota());

export function startWorker(): Worker {
  const worker = spare ?? new Worker(installed("dist", "worker.js"));
  spare = undefined;
  return worker;
}

/** Starts the worker that `startWorker` will give first. If none is asked for, it keeps nothing waiting. */
export function startSpareWorker(): void {
  if (usableCores() < 2) return;
  const forget = (): void => (spare = undefined);
  spare = startWorker().on("error", forget).on("exit", forget);
  spare.unref();
}
