import { combineKeys, type Key, pairsOnKey, shareKey } from "../columns/key.ts";
import { blockSpace, passOf } from "../space/blocks.ts";
import type { Layout } from "../space/layout.ts";
import type { PairList } from "../space/pair-list.ts";
import { visitAll } from "../space/visit.ts";

// In `truth`, records with the same code are the same entity. A record with no code matches nothing.

export interface Accuracy {
  /** All true pairs of the files, whether or not the search space held them. */
  truePairs: number;
  links: number;
  trueLinks: number;
  precision: number;
  recall: number;
  f1: number;
}

const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

export function accuracyOf(truePairs: number, links: number, trueLinks: number): Accuracy {
  const f1 = share(2 * trueLinks, truePairs + links);
  return {
    truePairs,
    links,
    trueLinks,
    precision: share(trueLinks, links),
    recall: share(trueLinks, truePairs),
    f1,
  };
}

export function evaluateLinks({ a, b }: PairList, truth: Key, deduplicate: boolean): Accuracy {
  const keys = [truth];
  let trueLinks = 0;
  for (let i = 0; i < a.length; i++) if (shareKey(keys, a[i], b[i])) trueLinks++;
  return accuracyOf(pairsOnKey(truth, deduplicate), a.length, trueLinks);
}

/** Every pair inside a cluster counts as a link. `clusters` gives each row's cluster as one of its rows. */
export function evaluateClusters(clusters: Int32Array, truth: Key): Accuracy {
  const found = { a: clusters, b: clusters, size: clusters.length };
  const pairs = (key: Key): number => pairsOnKey(key, true);
  return accuracyOf(pairs(truth), pairs(found), pairs(combineKeys([truth, found])));
}

/** The share of the true pairs that a search space holds. */
export function blockingRecall(layout: Layout, truth: Key): number {
  const { deduplicate } = layout;
  // Count the pairs that are both true and in the space. With blocks, membership is a test of the keys, so
  // the true pairs are enumerated and tested. Otherwise the space is enumerated, and tested for truth.
  const [walked, keys] =
    layout.kind === "blocks"
      ? [blockSpace([passOf(truth, deduplicate)], deduplicate).layout, layout.passes.map((pass) => pass.key)]
      : [layout, [truth]];
  let held = 0;
  visitAll(walked, { pair: (a, b) => void (shareKey(keys, a, b) && held++) });
  return share(held, pairsOnKey(truth, deduplicate));
}
