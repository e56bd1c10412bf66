import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { ROOT } from "./shared.ts";

export const RELAIS = join(ROOT, "dist", "relais.js");

/** Runs the built command in a folder. */
export function relais(cwd: string, args: string[], env: Record<string, string> = {}) {
  const options = { cwd, encoding: "utf8", maxBuffer: 2 ** 28, env: { ...process.env, ...env } } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [RELAIS, ...args], options);
  return { status, stdout, stderr };
}

/** The standard output of a command that must succeed. */
export function succeed(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = relais(cwd, args);
  if (status !== 0) throw new Error(`relais ${args.join(" ")} ended with ${status}: ${stderr}`);
  return stdout;
}

export function table(project: string, name: string): Record<string, string>[] {
  return parse(succeed(project, "table", ".", name), { columns: true });
}

export const parameterFile = (keys: Record<string, string | number>) =>
  Object.entries(keys)
    .map(([key, value]) => `${key}=${value}\n`)
    .join("");
