import type { Side } from "../../engine/columns/association.ts";
import { freshPairs } from "../../engine/space/fresh-pairs.ts";
import { passVariables } from "../../engine/space/key-part.ts";
import type { ListLayout } from "../../engine/space/layout.ts";
import { linkageOf } from "../data/linkage.ts";
import { Project } from "../project/project.ts";
import { keptRecordsOf } from "../update/history.ts";
import type { SpaceParams } from "./params.ts";

/** Which records of A and of B the last update found new or changed. */
export async function freshRecordsOf(project: Project): Promise<Record<Side, Uint8Array>> {
  const { a, deduplicate } = await linkageOf(project);
  const { fresh } = await keptRecordsOf(project);
  return { a: fresh.subarray(0, a.keys.length), b: fresh.subarray(deduplicate ? 0 : a.keys.length) };
}

/** Whether the pairs of fresh records can be found without laying out the whole search space. */
export const hasKeysAlone = ({ passes, neighbours }: SpaceParams): boolean =>
  passes !== undefined && neighbours?.count === 0;

/** The part of a search space of keys alone that an update has to compare. */
export function freshSpaceOf(project: Project, { passes = [] }: SpaceParams): Promise<ListLayout> {
  return project.remember("fresh space", "space", async () => {
    const linkage = await linkageOf(project);
    const keys = passes.map((pass) => passVariables(linkage, pass, true));
    return freshPairs(keys, await freshRecordsOf(project), linkage.deduplicate, project.pool);
  });
}
