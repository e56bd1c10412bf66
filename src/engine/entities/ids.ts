// Entity ids that last from one version of the files to the next.

import { Forest } from "../assign/forest.ts";
import { gather, sequence, sharedInts, zeroed } from "../columns/arrays.ts";
import { countCodes } from "../columns/key.ts";
import type { PairList } from "../space/pair-list.ts";

/** What the earlier versions leave. */
interface EarlierIds {
  /** For each record, the id that its entity had, or 0 for a new record. */
  ids: Int32Array;
  /** No id up to this one may be given to a new entity. */
  issued: number;
}

/** Records that went from one entity to another. After a split the first id lives on, and after a merge it does not. */
export interface IdChange {
  change: "merged" | "split";
  from: number;
  to: number;
  records: number;
}

/** The records of one present entity that had one earlier id. */
interface Share {
  entity: number;
  id: number;
  records: number;
}

/**
 * Gives each record the id of its entity. `lowest` names each record's entity by its first record. An earlier id goes to
 * the entity with most of its records, and an entity that could have several keeps the one that most of its records had,
 * or else the oldest. Any other entity gets the number of its first record, counted on from `issued`. So an id does not
 * depend on what happens to other entities.
 */
export function entityIds(
  lowest: Int32Array,
  earlier?: EarlierIds,
): { ids: Int32Array; changes: IdChange[] } {
  const own = sequence(lowest.length, 1 + (earlier?.issued ?? 0));
  const contested = earlier ? keepUndisputed(lowest, earlier, own) : [];
  const [placed, named] = [new Set<number>(), new Set<number>()];
  contested.sort((x, y) => y.records - x.records || x.id - y.id || x.entity - y.entity);
  for (const { entity, id } of contested) {
    if (placed.has(id) || named.has(entity)) continue;
    own[entity] = id;
    placed.add(id);
    named.add(entity);
  }
  const changes = contested
    .filter(({ entity, id }) => own[entity] !== id)
    .map(({ entity, id, records }): IdChange => {
      return { change: placed.has(id) ? "split" : "merged", from: id, to: own[entity], records };
    })
    .sort((x, y) => x.from - y.from || x.to - y.to);
  return { ids: gather(own, lowest), changes };
}

/** Sets `own` for each entity that is all of one earlier entity and no other, and gives the shares of the rest. */
function keepUndisputed(lowest: Int32Array, { ids, issued }: EarlierIds, own: Int32Array): Share[] {
  const sizes = countCodes(ids, issued + 1);
  // For each entity, one of its earlier ids, and its records with that id; or -1 if it has several ids.
  const [known, records] = [0, 1].map(() => zeroed(new Int32Array(lowest.length)));
  for (let record = 0; record < lowest.length; record++) {
    const entity = lowest[record];
    if (ids[record] === 0 || records[entity] < 0) continue;
    records[entity] = (known[entity] ||= ids[record]) === ids[record] ? records[entity] + 1 : -1;
  }
  for (let entity = 0; entity < lowest.length; entity++) {
    if (known[entity] === 0 || records[entity] !== sizes[known[entity]]) continue;
    own[entity] = known[entity];
    known[entity] = 0;
  }
  const shares = new Map<string, Share>();
  for (let record = 0; record < lowest.length; record++) {
    if (ids[record] === 0 || known[lowest[record]] === 0) continue;
    const key = `${lowest[record]} ${ids[record]}`;
    const share = shares.get(key) ?? { entity: lowest[record], id: ids[record], records: 0 };
    shares.set(key, share);
    share.records++;
  }
  return [...shares.values()];
}

/** The entities that links between two files make. Row r of B is record `countA + r`. */
export function connectedRecords(links: PairList, countA: number, countB: number): Int32Array {
  const forest = new Forest(countA + countB);
  for (let i = 0; i < links.a.length; i++) forest.join(links.a[i], countA + links.b[i]);
  const lowest = sharedInts(countA + countB);
  for (let record = 0; record < lowest.length; record++) lowest[record] = forest.root(record);
  return lowest;
}

/**
 * For each entity, by its first record: the probability of the weakest link that it needs to hold together, which is the
 * last that Kruskal's algorithm takes. It is 1 for a single record.
 */
export function weakestLinks(lowest: Int32Array, { a, b }: PairList, p: Float64Array): Float64Array {
  const weakest = new Float64Array(lowest.length).fill(1);
  const forest = new Forest(lowest.length);
  for (const i of sequence(p.length).sort((x, y) => p[y] - p[x])) {
    if (lowest[a[i]] !== lowest[b[i]] || forest.root(a[i]) === forest.root(b[i])) continue;
    forest.join(a[i], b[i]);
    weakest[lowest[a[i]]] = p[i];
  }
  return weakest;
}
