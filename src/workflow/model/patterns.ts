import * as z from "zod";
import { prepareVariables } from "../../engine/columns/prepare.ts";
import { type HeldTable, rowsOf, tableOf } from "../../engine/columns/table.ts";
import { bind, bitsOf, type Condition, patternOf } from "../../engine/compare/condition.ts";
import { comparePairs } from "../../engine/compare/contingency.ts";
import type { Counts } from "../../engine/compare/pattern-counter.ts";
import type { Patterns } from "../../engine/model/pattern-model.ts";
import { distinctNames } from "../../engine/words.ts";
import { linkageOf } from "../data/linkage.ts";
import { warnOfPlaceholders } from "../data/placeholders.ts";
import type { Project } from "../project/project.ts";
import { loadTable, saveTables } from "../project/storage.ts";
import { groupNames, spaceOf, spaceParamsOf } from "../space/space.ts";

// The contingency table, which Fellegi-Sunter and rules share.

export const conditionSchema = z.strictObject({
  variable: z.string(),
  metric: z.string(),
  threshold: z.number(),
});

export interface NamedPatterns extends Patterns {
  /** Present where each block has a model. */
  blocks?: Map<number, string>;
}

export interface PatternCount {
  pairs: number;
  patterns: number;
}

async function bound(
  project: Project,
  conditions: readonly Condition[],
): Promise<Omit<NamedPatterns, "counts" | "kept">> {
  const linkage = await linkageOf(project);
  const { layout } = await spaceOf(project);
  await prepareVariables(
    linkage,
    conditions.map(({ variable }) => variable),
    project.pool,
  );
  return {
    layout,
    conditions: bind(linkage, conditions),
    blocks: groupNames(spaceParamsOf(project), linkage, layout),
  };
}

/** Compares the pairs of the search space, and saves the contingency table. */
export async function countPatterns(
  project: Project,
  conditions: readonly Condition[],
): Promise<PatternCount> {
  const { blocks, ...comparing } = await bound(project, conditions);
  await warnOfPlaceholders(
    project,
    conditions.map(({ variable }) => variable),
  );
  const patterns = { ...comparing, blocks, ...(await comparePairs(comparing, project.pool)) };
  project.keep("patterns", project.stage, patterns);
  await saveTables(project, {
    contingency_table: patternTable(patterns, ["frequency"], (_, __, count) => [count]),
  });
  const counts = [...patterns.counts.values()].flatMap((group) => [...group]);
  return {
    pairs: counts.reduce((sum, [, count]) => sum + count, 0),
    patterns: new Set(counts.map(([pattern]) => pattern)).size,
  };
}

/** The patterns as they were counted, without comparing again. */
export function patternsOf(project: Project, conditions: readonly Condition[]): Promise<NamedPatterns> {
  return project.remember("patterns", project.has("compare") ? "compare" : "model", async () => {
    const patterns = await bound(project, conditions);
    const groupOf = groupReader(patterns.blocks);
    const counts: Counts = new Map();
    for (const row of rowsOf(await loadTable(project, "contingency_table"))) {
      const group = groupOf(row[0]);
      const bits = row.slice(-1 - conditions.length, -1).map(Number);
      counts.set(group, (counts.get(group) ?? new Map()).set(patternOf(bits), Number(row.at(-1))));
    }
    return { ...patterns, counts, kept: new Map() };
  });
}

/** Gives the group of a block's name, or -1. Under one model, every name has group 0. */
export function groupReader(blocks: NamedPatterns["blocks"]): (name: string) => number {
  const groups = new Map([...(blocks ?? [])].map(([group, name]) => [name, group]));
  return (name) => (blocks ? (groups.get(name) ?? -1) : 0);
}

/** Each group with the cells that begin its rows. */
export function groupsOf({ blocks }: NamedPatterns): { group: number; lead: string[] }[] {
  return blocks ? [...blocks].map(([group, name]) => ({ group, lead: [name] })) : [{ group: 0, lead: [] }];
}

/** A table with a row for each pattern of each block, leaving out those for which `cells` gives nothing. */
export function patternTable(
  patterns: NamedPatterns,
  columns: readonly string[],
  cells: (group: number, pattern: number, count: number) => number[] | undefined,
): HeldTable {
  const { blocks, conditions, counts } = patterns;
  const rows = groupsOf(patterns).flatMap(({ group, lead }) =>
    [...(counts.get(group) ?? [])]
      .sort(([x], [y]) => x - y)
      .flatMap(([pattern, count]) => {
        const rest = cells(group, pattern, count);
        return rest ? [[...lead, ...bitsOf(pattern, conditions.length), ...rest]] : [];
      }),
  );
  const lead = blocks ? ["block"] : [];
  const names = distinctNames([...lead, ...columns, ...conditions.map(({ variable }) => variable)]);
  return tableOf([...lead, ...names.slice(-conditions.length), ...columns], rows);
}
