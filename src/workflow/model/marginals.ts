import { chooseName } from "../../engine/choose.ts";
import { rowsOf, tableOf } from "../../engine/columns/table.ts";
import { readNumber } from "../../engine/compare/functions/numeric.ts";
import { at, InputError } from "../../engine/errors.ts";
import { type Marginals, scorePattern } from "../../engine/model/marginals.ts";
import { quoted } from "../../engine/words.ts";
import type { Project } from "../project/project.ts";
import type { Rows } from "../project/sources.ts";
import { loadTable, saveTables } from "../project/storage.ts";
import { groupReader, groupsOf, type NamedPatterns, patternTable } from "./patterns.ts";

// The marginal probabilities as a table of the project, and as the file of guide section 10.4.2.

const TABLE = "relais_marginals_probabilities";
const COLUMNS = ["variable", "comparison", "m", "u", "p"];
/** How far a file's rows may be from adding up to 1, as they are when rounded. */
const ROUNDING = 0.011;

export async function saveMarginals(
  project: Project,
  patterns: NamedPatterns,
  byGroup: ReadonlyMap<number, Marginals>,
): Promise<void> {
  const rows = groupsOf(patterns).flatMap(({ group, lead }) => {
    const marginals = byGroup.get(group);
    if (!marginals) return [];
    const { m, u, p } = marginals;
    return patterns.conditions.flatMap(({ variable }, i) => [
      [...lead, variable, 1, m[i], u[i], p],
      [...lead, variable, 0, 1 - m[i], 1 - u[i], p],
    ]);
  });
  await saveTables(project, {
    [TABLE]: tableOf(patterns.blocks ? ["block", ...COLUMNS] : COLUMNS, rows),
    mu_table: patternTable(patterns, ["f_m", "f_u", "m", "u", "r", "p_post"], (group, pattern, count) => {
      const marginals = byGroup.get(group);
      if (!marginals) return undefined;
      const { m, u, r, p } = scorePattern(marginals, pattern);
      return [count * p, count * (1 - p), m, u, r, p];
    }),
  });
  project.keep("marginals", "model", byGroup);
}

export function marginalsOf(
  project: Project,
  patterns: NamedPatterns,
): Promise<ReadonlyMap<number, Marginals>> {
  return project.remember("marginals", "model", async () => {
    const table = await loadTable(project, TABLE);
    const rows = rowsOf(table).map((cells, i) => ({ line: i + 2, cells }));
    const variables = patterns.conditions.map(({ variable }) => variable);
    return assignMarginals(parseMarginals({ names: table.columns, rows }, TABLE, variables), patterns, TABLE);
  });
}

/** The marginals of each block that the file names; under the key `undefined` where it has no block column. */
type MarginalsFile = Map<string | undefined, Marginals>;

export function parseMarginals(
  { names, rows }: Rows,
  path: string,
  variables: readonly string[],
): MarginalsFile {
  const place = (name: string): number => names.findIndex((other) => other.toLowerCase() === name);
  const absent = COLUMNS.find((name) => place(name) < 0);
  if (absent)
    throw new InputError(`${path}:1: there is no column ${absent}. The header is ${COLUMNS.join(";")}.`);
  const blocks: MarginalsFile = new Map();
  for (const { line, cells } of rows) {
    at(`${path}:${line}`, () => {
      const [variable, comparison, ...texts] = COLUMNS.map((name) => cells[place(name)]);
      const index = variables.indexOf(chooseName("matching variable", variable, variables));
      if (!/^[01]$/.test(comparison))
        throw new InputError(`comparison is ${quoted(comparison)}. Give 1 or 0.`);
      const [m, u, p] = texts.map((text, i) => probability(COLUMNS[i + 2], text));
      if (p === 0 || p === 1) throw new InputError(`p is ${p}. Give the share of matches, between 0 and 1.`);
      const block = cells[place("block")];
      const marginals = blocks.get(block) ?? { m: [], u: [], p };
      blocks.set(block, marginals);
      if (Math.abs(p - marginals.p) > 1e-6 * p)
        throw new InputError("p differs from the earlier rows. Give one p.");
      for (const [chances, chance] of [[marginals.m, m] as const, [marginals.u, u] as const]) {
        const agreeing = comparison === "1" ? chance : 1 - chance;
        if (Math.abs(agreeing - chances[index]) > ROUNDING) {
          throw new InputError(
            `the rows of ${variable} disagree: its m, and its u, must add up to 1 over 1 and 0.`,
          );
        }
        if (comparison === "1" || chances[index] === undefined) chances[index] = agreeing;
      }
    });
  }
  const lacking = variables.find(
    (_, i) => blocks.size === 0 || [...blocks.values()].some(({ m }) => m[i] === undefined),
  );
  if (lacking)
    throw new InputError(`${path} has no row for ${lacking}. Add its m and u, or leave the variable out.`);
  return blocks;
}

function probability(name: string, text: string): number {
  const number = readNumber(text);
  if (number >= 0 && number <= 1) return number;
  throw new InputError(`${name} is ${quoted(text)}. Give a number from 0 to 1.`);
}

export function assignMarginals(
  file: MarginalsFile,
  patterns: NamedPatterns,
  path: string,
): Map<number, Marginals> {
  const common = file.get(undefined);
  if (common) return new Map(groupsOf(patterns).map(({ group }) => [group, common]));
  if (!patterns.blocks) {
    throw new InputError(
      `${path} has marginals for each block, but the search space has one model. Use Blocking.`,
    );
  }
  const groupOf = groupReader(patterns.blocks);
  const known = [...file].map(([name = "", marginals]): [number, Marginals] => [groupOf(name), marginals]);
  const byGroup = new Map(known.filter(([group]) => group >= 0));
  if (byGroup.size === 0)
    throw new InputError(`${path} names no block of this search space. Check the blocking key.`);
  return byGroup;
}
