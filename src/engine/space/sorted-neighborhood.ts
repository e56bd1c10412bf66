import { gather } from "../columns/arrays.ts";
import { ranksOf } from "../columns/ranks.ts";
import type { Linkage } from "../columns/linkage.ts";
import { keyOf } from "./blocks.ts";
import { entriesByNumber, entryCodes, keylessEntries, sortEntries } from "./entries.ts";
import type { Space, SpaceMethod } from "./method.ts";

function windowSpace(linkage: Linkage, blockKey: string[], sortKey: string[], window: number): Space {
  const { deduplicate } = linkage;
  const keys = sortKey.map((name) => {
    const variable = linkage.variable(name);
    return {
      codes: gather(ranksOf(variable.dictionary), entryCodes(variable, deduplicate)),
      size: variable.size,
    };
  });
  let blocks: Int32Array | undefined;
  if (blockKey.length > 0) {
    const key = keyOf(linkage, blockKey);
    blocks = entryCodes(key, deduplicate);
    keys.unshift({ codes: blocks, size: key.size });
  }
  const order = sortEntries(entriesByNumber(linkage), keys);
  return {
    layout: { kind: "window", deduplicate, order, blocks, window, countA: linkage.a.keys.length },
    keyless: keylessEntries(linkage, order),
  };
}

export const sortedNeighborhood: SpaceMethod<"sortKey" | "window"> = {
  name: "Sorted Neighborhood",
  about: "Pairs that are close when both files are sorted together",
  uses: ["sortKey", "window"],
  lay: (linkage, { sortKey, window }) => windowSpace(linkage, [], sortKey, window),
};

export const nestedBlocking: SpaceMethod<"blockKey" | "sortKey" | "window"> = {
  name: "Nested Blocking",
  about: "Sorted Neighborhood inside each block",
  uses: ["blockKey", "sortKey", "window"],
  lay: (linkage, { blockKey, sortKey, window }) => windowSpace(linkage, blockKey, sortKey, window),
};
