import type { Key } from "../columns/key.ts";
import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";
import { blockSpace, passOf } from "./blocks.ts";
import { Joiner } from "./join.ts";
import { passVariables } from "./key-part.ts";
import type { Pass } from "./layout.ts";
import type { SpaceMethod } from "./method.ts";

export const layPassTask = itemTask(
  "lay pass",
  ({ parts, deduplicate }: { parts: Key[]; deduplicate: boolean }, advance, joiner: Joiner) => {
    const laid = passOf(joiner.join(parts, deduplicate), deduplicate);
    advance(1);
    return laid;
  },
  () => new Joiner(),
);

export function layPasses(keys: readonly Key[][], deduplicate: boolean, pool: WorkerPool): Promise<Pass[]> {
  const job = {
    label: "Forming blocks",
    total: keys.length,
    large: keys.some(([key]) => key.a.length > 100_000),
  };
  const passes = keys.map((parts) => ({ parts, deduplicate }));
  return mapItems(pool, layPassTask, passes, job);
}

export const multiPass: SpaceMethod<"passes"> = {
  name: "Multi-pass Blocking",
  about: "Pairs equal on any of several keys",
  uses: ["passes"],
  async lay(linkage, { passes }, pool) {
    const keys = passes.map((pass) => passVariables(linkage, pass));
    return blockSpace(await layPasses(keys, linkage.deduplicate, pool), linkage.deduplicate);
  },
};
