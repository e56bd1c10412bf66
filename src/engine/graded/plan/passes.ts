import { gather } from "../../columns/arrays.ts";
import type { Linkage, Variable } from "../../columns/linkage.ts";
import { sampleValues } from "../../columns/sample.ts";
import { InputError } from "../../errors.ts";
import { isWhole, keyPartOf } from "../../space/key-part.ts";
import type { KeyPart } from "../../space/method.ts";
import type { Feature } from "../features.ts";
import { findKind } from "../kinds/registry.ts";
import { keyHashes, KeyTable } from "./key-table.ts";

/** A feature's value, or its first characters, as part of a blocking key. */
export interface Part {
  feature: number;
  key: KeyPart;
  values: Variable;
}

export interface Candidate {
  parts: Part[];
  /** Estimated. */
  pairs: number;
}

/** With no more pairs than this, nothing is blocked. */
const FEW_PAIRS = 400_000;
/** Above this many records, keys are whole values unless there are few variables: looser ones would cost too much. */
export const LARGE_FILE = 200_000;
const LONGEST_KEY = 5;
const ENOUGH_PASSES = 3;
const MOST_CANDIDATES = 150;
const MOST_OPEN = 60;
/** How far the budget gives way where no key fits it. */
const MOST_STRETCH = 10;

/** The pairs that one pass may bring. */
const budgetFor = (countA: number, countB: number): number =>
  200_000 + Math.min(1.5 * Math.max(countA, countB), 15 * Math.min(countA, countB));

function partsOf(linkage: Linkage, features: readonly Feature[], loose: boolean): Part[] {
  return features.flatMap(({ kind, values }, feature) => {
    const { form, looserKeys } = findKind(kind);
    const lengths = loose ? sampleValues(values, "a").map((value) => value.length) : [];
    const looser = loose ? looserKeys(lengths.sort((x, y) => x - y)[lengths.length >> 1] ?? 0) : [];
    return [...looser, {}].map((reduction) => {
      const key = { variable: values.name, form, ...reduction };
      return { feature, key, values: keyPartOf(linkage.variable(values.name), key) };
    });
  });
}

/** Whether every pair of the second pass is in the first. */
function contains(wide: readonly Part[], narrow: readonly Part[]): boolean {
  const implies = ({ key }: Part, { key: other }: Part): boolean =>
    key.variable === other.variable &&
    (key === other || isWhole(key) || (key.prefix ?? 0) > (other.prefix ?? Infinity));
  return wide.every((part) => narrow.some((other) => implies(other, part)));
}

/** Every smallest combination of parts whose pairs fit the budget, counted on samples of the rows. */
export function candidatePasses(
  linkage: Linkage,
  features: readonly Feature[],
  samples: Record<"a" | "b", Int32Array>,
): Candidate[] {
  if (linkage.allPairs <= FEW_PAIRS) return [{ parts: [], pairs: linkage.allPairs }];
  const records = Math.max(linkage.a.keys.length, linkage.b.keys.length);
  const parts = partsOf(linkage, features, records <= LARGE_FILE || features.length <= 4);
  const pairsOn = pairCounter(linkage, parts, samples);
  const budget = budgetFor(linkage.a.keys.length, linkage.b.keys.length);
  const { fitting, narrowest } = search(parts, pairsOn, budget);
  if (fitting.length >= ENOUGH_PASSES || (fitting.length > 0 && narrowest < budget / 2)) return fitting;
  // Many records that are alike in everything, such as placeholders, burden every key.
  if (narrowest <= MOST_STRETCH * budget) return search(parts, pairsOn, narrowest + budget).fitting;
  throw new InputError(
    "The variables cannot tell the records apart: too many are equal on all of them. Add a more telling variable, " +
      "or remove placeholder records.",
  );
}

/** Lengthens the keys that are too wide, part by part. Also gives the fewest pairs of any key tried. */
function search(
  parts: readonly Part[],
  pairsOn: (key: Part[]) => number,
  budget: number,
): { fitting: Candidate[]; narrowest: number } {
  const fitting: Candidate[] = [];
  let narrowest = Infinity;
  let open: Candidate[] = [{ parts: [], pairs: Infinity }];
  for (let size = 1; size <= 3 || (fitting.length < ENOUGH_PASSES && size <= LONGEST_KEY); size++) {
    const longer = open.flatMap((key) =>
      parts
        .filter(({ feature }) => feature > (key.parts.at(-1)?.feature ?? -1))
        .map((part) => [...key.parts, part]),
    );
    open = [];
    for (const key of longer) {
      if (fitting.length === MOST_CANDIDATES || fitting.some((pass) => contains(pass.parts, key))) continue;
      const pairs = pairsOn(key);
      narrowest = Math.min(narrowest, pairs);
      (pairs <= budget ? fitting : open).push({ parts: key, pairs });
    }
    open = open.sort((x, y) => x.pairs - y.pairs).slice(0, MOST_OPEN);
  }
  return { fitting, narrowest };
}

function pairCounter(
  linkage: Linkage,
  parts: readonly Part[],
  samples: Record<"a" | "b", Int32Array>,
): (key: Part[]) => number {
  const { deduplicate, allPairs } = linkage;
  const sampled = new Map(
    parts.map((part) => [part, { a: gather(part.values.a, samples.a), b: gather(part.values.b, samples.b) }]),
  );
  const hashesOf = (key: readonly Part[], side: "a" | "b"): Int32Array =>
    keyHashes(
      key.flatMap((part) => sampled.get(part)?.[side] ?? []),
      samples[side].length,
    );
  const count = samples.a.length;
  if (!deduplicate) {
    return (key) =>
      (new KeyTable(hashesOf(key, "a")).pairsWith(hashesOf(key, "b")) * allPairs) /
      (count * samples.b.length);
  }
  const within = (hashes: Int32Array): number =>
    new KeyTable(hashes).following.reduce((sum, n) => sum + Math.max(0, n - 1), 0);
  // Identical records are sampled together, so their pairs scale with the records and not with the pairs.
  const content = keyHashes(
    [...sampled.values()].map(({ a }) => a.map((code) => code + 1)),
    count,
  );
  const scale = linkage.a.keys.length / count;
  return (key) => {
    const hashes = hashesOf(key, "a");
    const identical = within(hashes.map((hash, i) => hash && content[i]));
    return (within(hashes) - identical) * scale * scale + identical * scale;
  };
}
