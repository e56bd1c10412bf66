import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { generate, textOf } from "../../../bench/generate/index.ts";
import { relais, succeed } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";

export type Row = Record<string, string>;

export const csvOf = (rows: Row[]) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)]
    .map((cells) => `${cells.map((cell) => `"${cell}"`).join()}\n`)
    .join("");

export function generated(
  shape: string,
  size: number,
  overlap?: number,
  seed?: number,
): Record<string, string> {
  return Object.fromEntries(
    generate(shape, { size, overlap, seed }).map((file) => [file.name, [...textOf(file)].join("")]),
  );
}

export const rowsOf = (shape: string, size: number, overlap?: number): Row[][] =>
  Object.values(generated(shape, size, overlap)).map((text) => parse(text, { columns: true }));

export function outcomeOf(project: string, name: string) {
  const { steps } = JSON.parse(readFileSync(join(project, "project.json"), "utf8"));
  return steps.find(({ step }: { step: string }) => step === name).outcome;
}

/** Runs `relais link` on the given files, with the truth in `entity`. */
export function link(files: Record<string, string>, ...flags: string[]) {
  const folder = scratch(files);
  return linkPaths(folder, Object.keys(files), "entity", ...flags);
}

export function linkPaths(folder: string, paths: string[], truth: string, ...flags: string[]) {
  const { status, stdout, stderr } = relais(folder, [
    "link",
    ...paths,
    "--project",
    "p",
    "--truth",
    truth,
    ...flags,
  ]);
  if (status !== 0) throw new Error(stderr);
  const project = join(folder, "p");
  const accuracy = JSON.parse(succeed(folder, "evaluate", "p", "--truth", truth, "--json"));
  return { folder, project, stdout, stderr, ...accuracy, estimates: outcomeOf(project, "graded-model") };
}

export const mapLines = (text: string, change: (lines: string[]) => string[]) =>
  `${change(text.trimEnd().split("\n")).join("\n")}\n`;
