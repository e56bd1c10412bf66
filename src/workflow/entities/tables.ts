// The tables for analysis, with every column of the user's files.

import { sharedInts } from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { columnOf, type Dataset } from "../../engine/columns/dataset.ts";
import { type Cells, numberCells, textCells } from "../../engine/columns/frame.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { stackColumns } from "../../engine/columns/stack.ts";
import { type HeldTable, tableOf } from "../../engine/columns/table.ts";
import { mergedCodes } from "../../engine/entities/merge.ts";
import { type ScoredPairs, sortScored } from "../../engine/model/scored.ts";
import { keepPairs } from "../../engine/review/apply-review.ts";
import { findPair } from "../../engine/space/pair-list.ts";
import { distinctNames } from "../../engine/words.ts";
import { linkageOf } from "../data/linkage.ts";
import { stackedFilesOf } from "../data/stacked-files.ts";
import { hasPasses, wholeResultOf } from "../passes/whole.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { result } from "../result/result.ts";
import { loadDecisions } from "../review/decisions.ts";
import { DecisionPlacer } from "../review/follow.ts";
import { pairsIn, rowOfKey } from "../review/in-force.ts";
import { requiredIn } from "../teach/rules.ts";
import { CROSSWALK_COLUMNS } from "../update/history.ts";
import { crosswalkRows, entitiesOf, membersOf, originsOf, recordsOf } from "./entities.ts";
import { mergedColumnsOf, mergeRule, type MergeRule, prioritiesOf } from "./merge-rule.ts";

export const ANALYSIS_TABLES = ["linked", "entities", "merged", "entity_crosswalk"] as const;
export type AnalysisTable = (typeof ANALYSIS_TABLES)[number];

/** A user's column that has the name of one of ours is numbered. */
const tableWith = (length: number, ...columns: (readonly [string, Cells])[]): HeldTable => ({
  columns: distinctNames(columns.map(([name]) => name)),
  frame: { length, cells: columns.map(([, cells]) => cells) },
});

const DECIDERS = ["model", "cluster", "rule", "review"];

/** For each link, the last of `DECIDERS` that had a say in it. */
async function decidedBy(project: Project, linkage: Linkage, links: ScoredPairs): Promise<Cells> {
  const values = sharedInts(links.a.length);
  const { thresholds, clustering } = project.find(result)?.outcome ?? {};
  if (thresholds && clustering?.settled)
    links.p.forEach((p, i) => (values[i] = Number(p < thresholds.match)));
  const own = await linkageOf(project);
  const placer = new DecisionPlacer(project, linkage);
  const byRule = pairsIn(await requiredIn(project)).map(({ a, b }) => ({
    a: rowOfKey(linkage.a, own.a.keys[a]),
    b: rowOfKey(linkage.b, own.b.keys[b]),
  }));
  const byReview = (await loadDecisions(project)).flatMap((decision) =>
    decision.verdict === "match" ? (placer.pairOf(decision) ?? []) : [],
  );
  for (const [decider, pairs] of [
    ["rule", byRule],
    ["review", byReview],
  ] as const)
    for (const { a, b } of pairs) {
      const link = findPair(links, a, b);
      if (link >= 0) values[link] = DECIDERS.indexOf(decider);
    }
  return { values, dictionary: columnOf("", DECIDERS).dictionary };
}

/** The matches of all passes. In a deduplication by RELAIS's models, only those that lie within a cluster. */
async function linkedTable(project: Project): Promise<HeldTable> {
  const { linkage, matches } = await wholeResultOf(project);
  const clusters = linkage.deduplicate && (await entitiesOf(project)).lowest;
  const sorted = hasPasses(project) ? sortScored(matches) : matches;
  const links = clusters ? keepPairs(sorted, (a, b) => clusters[a] === clusters[b]) : sorted;
  const [a, b = a] = recordsOf(project, linkage);
  const origins = stackedFilesOf(project) && originsOf(project, linkage);
  const values = (side: Side, { columns }: Dataset): [string, Cells][] => [
    ...(origins
      ? ([
          [`ds${side}_dataset`, textCells(origins.file, links[side])],
          [`ds${side}_key`, { values: origins.keys, rows: links[side] }],
        ] as [string, Cells][])
      : []),
    ...columns.map((column): [string, Cells] => [`ds${side}_${column.name}`, textCells(column, links[side])]),
  ];
  return tableWith(
    links.a.length,
    ["key_dsa", { values: a.keys, rows: links.a }],
    ["key_dsb", { values: b.keys, rows: links.b }],
    ["p_post", numberCells(links.p)],
    ["decided_by", await decidedBy(project, linkage, links)],
    ...values("a", a),
    ...values("b", b),
  );
}

async function entitiesTable(project: Project): Promise<HeldTable> {
  const { whole, ids } = await entitiesOf(project);
  const { file, keys } = originsOf(project, whole.linkage);
  return tableWith(
    ids.length,
    ["entity_id", { values: ids }],
    ["dataset", textCells(file)],
    ["key", { values: keys }],
    ...stackColumns(recordsOf(project, whole.linkage)).map(
      (column) => [column.name, textCells(column)] as const,
    ),
  );
}

async function mergedTable(
  project: Project,
  rule = project.find(mergeRule)?.params ?? {},
): Promise<HeldTable> {
  const entities = await entitiesOf(project);
  const { linkage } = entities.whole;
  const members = membersOf(entities);
  const { firsts, starts } = members;
  const columns = mergedColumnsOf(project, linkage);
  const priorities = prioritiesOf(project, linkage, columns, rule);
  const records = sharedInts(firsts.length);
  for (let i = 0; i < records.length; i++) records[i] = starts[i + 1] - starts[i];
  return tableWith(
    firsts.length,
    ["entity_id", { values: entities.ids, rows: firsts }],
    ["records", { values: records }],
    ...columns.map((column) => {
      const codes = mergedCodes(column, members, linkage.missing, rule.choose ?? "commonest", priorities);
      return [column.name, textCells({ ...column, codes })] as const;
    }),
  );
}

/** `rule` takes the place of the project's own for `merged`. */
export async function openAnalysisTable(
  project: Project,
  name: AnalysisTable,
  rule?: MergeRule,
): Promise<HeldTable> {
  if (name === "linked") return linkedTable(project);
  if (name === "entities") return entitiesTable(project);
  return name === "merged"
    ? mergedTable(project, rule)
    : tableOf(CROSSWALK_COLUMNS, await crosswalkRows(project));
}

/** With their numbers of rows, where project.json alone gives them. */
export function listAnalysisTables(recipe: Recipe): { name: AnalysisTable; rows?: number }[] {
  const count = (...names: string[]): number =>
    names.reduce((sum, name) => sum + (recipe.data.tables[name]?.rows ?? 0), 0);
  const [records, matches] = [count("dsa", "dsb", "earlier_dsa", "earlier_dsb"), count("matchtable")];
  const outcome = hasPasses(recipe) ? undefined : recipe.find(result)?.outcome;
  const { clustering, clusters, matched } = outcome ?? {};
  return [
    {
      name: "linked",
      rows: outcome && matches - (clustering && !clustering.settled ? clustering.parted : 0),
    },
    { name: "entities", rows: records },
    { name: "merged", rows: outcome && (clusters ?? (matched ? undefined : records - matches)) },
    { name: "entity_crosswalk", rows: recipe.has("history") ? undefined : 0 },
  ];
}

/** What an analysis most likely needs: of two files their links, and otherwise the entities. */
export const tablesForJob = (recipe: Recipe): AnalysisTable[] =>
  recipe.deduplicate
    ? ["merged", "entities", ...(recipe.has("history") ? (["entity_crosswalk"] as const) : [])]
    : ["linked"];
