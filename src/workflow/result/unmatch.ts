import { concatenate, lowerBound } from "../../engine/columns/arrays.ts";
import { groupRows } from "../../engine/columns/key.ts";
import type { HeldTable, StreamedTable } from "../../engine/columns/table.ts";
import type { ScoredPairs } from "../../engine/model/scored.ts";
import { countPairs } from "../../engine/space/count.ts";
import { PairCollector } from "../../engine/space/pair-list.ts";
import { partCount, visitPart } from "../../engine/space/visit.ts";
import { linkageOf } from "../data/linkage.ts";
import { modelOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { spaceOf } from "../space/space.ts";
import { resultOf } from "./stored.ts";

const BATCH = 2048;
const ENOUGH = Symbol("enough");

/** The pairs of the search space that are neither matches nor possible matches, scored as they are read. */
export async function unmatchTable(
  project: Project,
  join: (pairs: ScoredPairs) => HeldTable,
): Promise<StreamedTable> {
  const model = await modelOf(project);
  const { layout } = await spaceOf(project);
  const { matches, possible } = await resultOf(project);
  const linkedB = concatenate([matches.b, possible.b]);
  const byA = groupRows(concatenate([matches.a, possible.a]), (await linkageOf(project)).a.keys.length);
  const isLinked = (a: number, b: number): boolean => {
    for (let i = byA.starts[a]; i < byA.starts[a + 1]; i++) if (linkedB[byA.rows[i]] === b) return true;
    return false;
  };
  const { pairs } = await project.remember("pair count", "space", () => countPairs(layout, project.pool));
  /** The first row of each part of the layout that a scan has reached, so that the next scan starts nearby. */
  const starts = [0];
  const table: StreamedTable = {
    columns: join(model.scorePairs(new PairCollector().finish())).columns,
    rows: Math.max(0, pairs - linkedB.length),
    scan(from, visit) {
      let batch = new PairCollector();
      let part = lowerBound(starts, from + 1) - 1;
      let row = starts[part];
      const flush = (): void => {
        if (!visit(join(model.scorePairs(batch.finish())).frame)) throw ENOUGH;
        batch = new PairCollector();
      };
      const pair = (a: number, b: number): void => {
        if (isLinked(a, b) || row++ < from) return;
        batch.pair(a, b);
        if (batch.a.length === BATCH) flush();
      };
      try {
        for (; part < partCount(layout); starts[++part] = row) visitPart(layout, part, { pair });
        // The count of pairs may be an upper bound, and review may link a pair from outside the search space.
        table.rows = row;
        flush();
      } catch (error) {
        if (error !== ENOUGH) throw error;
      }
    },
  };
  return table;
}
