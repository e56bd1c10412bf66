import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { generate, writeFiles } from "./generate/index.ts";
import type { Options } from "./generate/shape.ts";

/** Generated files are kept here between runs, beside the projects that the benchmarks make. */
const DATA = resolve(process.env.RELAIS_BENCH_DATA ?? "bench/data");
export const RELAIS = resolve("dist/relais.js");

export interface Measure {
  seconds: number;
  gigabytes: number;
  stdout: string;
}

const REPORT_PEAK = new URL("peak.mjs", import.meta.url).href;

/** Runs a script in a process of its own, and times the whole of it. */
export function measure(script: string, ...args: string[]): Measure {
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--import", REPORT_PEAK, script, ...args], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${output[2]}`);
  return {
    seconds: (performance.now() - started) / 1000,
    gigabytes: Number(output[3]) / 1e6,
    stdout: output[1] ?? "",
  };
}

export const RUNS = 3;

/** The median run of each job. They take turns, so that a slow minute of the machine falls on all alike. */
export function medians<T extends Measure>(jobs: readonly (() => T)[]): T[] {
  const turns = Array.from({ length: RUNS }, () => jobs.map((job) => job()));
  return jobs.map((_, j) => turns.map((runs) => runs[j]).sort((x, y) => x.seconds - y.seconds)[RUNS >> 1]);
}

/** The folder of a generated data set, made on first use. */
export async function dataSet(
  shape: string,
  options: Pick<Options, "size"> & Partial<Options>,
): Promise<string> {
  const folder = join(DATA, [shape, ...Object.values(options)].join("-"));
  if (!existsSync(folder)) {
    await writeFiles(generate(shape, options), `${folder}.partial`);
    renameSync(`${folder}.partial`, folder);
  }
  return folder;
}

/** An empty place for a run's output, so that it pays for no deleting. */
export function fresh(name: string): string {
  rmSync(join(DATA, name), { recursive: true, force: true });
  return join(DATA, name);
}

export const filesIn = (folder: string): string[] =>
  ["a.csv", "b.csv"].map((name) => join(folder, name)).filter(existsSync);

/** A folder of files made from lines. */
export function derived(name: string, files: Record<string, string[]>): string {
  const folder = fresh(name);
  mkdirSync(folder, { recursive: true });
  for (const [file, lines] of Object.entries(files))
    writeFileSync(join(folder, file), `${lines.join("\n")}\n`);
  return folder;
}

export const linesOf = (folder: string): string[][] =>
  filesIn(folder).map((file) => readFileSync(file, "utf8").trimEnd().split("\n"));

export function accuracyOf(
  project: string,
  truth: string,
): Record<"precision" | "recall" | "f1" | "truePairs" | "links", number> {
  return JSON.parse(measure(RELAIS, "evaluate", project, "--truth", truth, "--json").stdout);
}

export const printRow = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

export function printHead(...cells: string[]): void {
  console.log();
  printRow(...cells);
  printRow(...cells.map((_, i) => (i === 0 ? "---" : "--:")));
}
