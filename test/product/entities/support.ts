import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../../src/engine/random.ts";
import { succeed, table } from "../../support/cli.ts";

export function linesOf(text: string) {
  const [header, ...lines] = text.trimEnd().split("\n");
  return { header, lines };
}

export const fileOf = (header: string, lines: string[]) => `${[header, ...lines].join("\n")}\n`;
export const shuffled = (lines: string[], seed = 1) => new Random(seed).shuffle([...lines]);

/** Answers one pair, by its keys. */
export function answer(project: string, keyA: string, keyB: string, verdict: string) {
  const file = join(project, "..", "answers.csv");
  writeFileSync(file, `key_dsa,key_dsb,answer\n${keyA},${keyB},${verdict}\n`);
  return succeed(project, "learn", ".", file);
}

/** Each record's entity id, by a column that names the record. */
export const idsBy = (project: string, column: string) =>
  new Map(table(project, "entities").map((row) => [row[column], row.entity_id]));
