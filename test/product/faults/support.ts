import { spawn } from "node:child_process";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { succeed } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { EXAMPLE, jobText, type Keys, TRAINING } from "../batch/job.ts";

export const JOB = { ...EXAMPLE, "1to1": "Optimal", Residuals: "Y", TU: 0.5 };
export const PROJECT = join("out", "project");

/** A folder in which job.txt has linked the training data. next.txt would give other results. */
export function linkedFolder(next: Keys = { TM: 0.999, MThr: "0.9,0.9,1" }) {
  const folder = scratch({ ...TRAINING, "job.txt": jobText(JOB), "next.txt": jobText({ ...JOB, ...next }) });
  succeed(folder, "batch", "job.txt");
  return folder;
}

export function copyOf(folder: string) {
  const copy = scratch();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

export const leftovers = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    /\.(lock|staging|partial|tmp)$/.test(path),
  );

/** The environment that loads one of the scripts in preload/ into a process and its threads. */
export const preloading = (name: string, env: Record<string, string> = {}) => ({
  ...env,
  NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, "preload", `${name}.cjs`))}`,
});

/** Starts Node without waiting for it. It is killed when the test ends. */
export function start(cwd: string, args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (output.stdout += text));
  child.stderr.on("data", (text) => (output.stderr += text));
  const ended = new Promise<typeof output & { status: number | null; signal: string | null }>((resolve) =>
    child.on("close", (status, signal) => resolve({ status, signal, ...output })),
  );
  return { child, output, ended };
}
