// The sample of an audit, as the project stores it.

import type { Drawn } from "../../engine/audit/draw.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { type HeldTable, rowsOf, tableOf } from "../../engine/columns/table.ts";
import { linkageOf } from "../data/linkage.ts";
import { Project } from "../project/project.ts";
import { loadTable } from "../project/storage.ts";
import { type Pair, rowOfKey } from "../review/in-force.ts";

export const AUDIT_SAMPLE = "audit_sample";

export interface AuditedPair extends Pair {
  stratum: string;
  linked: boolean;
  size: number;
}

export function sampleTable({ a, b }: Linkage, sample: readonly Drawn[]): HeldTable {
  return tableOf(
    ["key_dsa", "key_dsb", "stratum", "linked", "stratum_size"],
    sample.map(({ stratum, ...pair }) => [
      a.keys[pair.a],
      b.keys[pair.b],
      stratum.name,
      Number(stratum.linked),
      stratum.size,
    ]),
  );
}

/** In the order in which they are asked; none if there is no audit. */
export async function auditedPairs(project: Project): Promise<AuditedPair[]> {
  if (!(AUDIT_SAMPLE in project.data.tables)) return [];
  const linkage = await linkageOf(project);
  return rowsOf(await loadTable(project, AUDIT_SAMPLE)).map(([keyA, keyB, stratum, linked, size]) => ({
    a: rowOfKey(linkage.a, Number(keyA)),
    b: rowOfKey(linkage.b, Number(keyB)),
    stratum,
    linked: linked === "1",
    size: Number(size),
  }));
}
