import { blockSpace } from "./blocks.ts";
import { passVariables } from "./key-part.ts";
import type { SpaceMethod } from "./method.ts";
import { layPasses } from "./multi-pass.ts";
import { neighboursOf } from "./neighbours.ts";
import { distinctPairs, PairCollector } from "./pair-list.ts";
import { visitAll } from "./visit.ts";

/** The search space of automatic linkage. Unlike in Multi-pass Blocking, a placeholder forms no key. */
export const keysAndNeighbours: SpaceMethod<"passes" | "neighbours"> = {
  name: "Keys and Neighbours",
  about: "Pairs equal on any of several keys, and each record's nearest neighbours",
  uses: ["passes", "neighbours"],
  async lay(linkage, { passes, neighbours }, pool) {
    const { deduplicate } = linkage;
    const keys = passes.map((pass) => passVariables(linkage, pass, true));
    const blocks = blockSpace(await layPasses(keys, deduplicate, pool), deduplicate);
    if (neighbours.count === 0) return blocks;
    const byKey = new PairCollector();
    visitAll(blocks.layout, byKey);
    const pairs = distinctPairs(byKey.finish(), await neighboursOf(linkage, neighbours, pool));
    return { layout: { kind: "list", deduplicate, ...pairs }, keyless: { a: 0, b: 0 } };
  },
};
