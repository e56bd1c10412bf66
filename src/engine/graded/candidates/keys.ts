import { gather } from "../../columns/arrays.ts";
import type { Linkage } from "../../columns/linkage.ts";
import { sampleValues } from "../../columns/sample.ts";
import type { Variable } from "../../columns/variable.ts";
import { InputError } from "../../errors.ts";
import { isWhole, keyPartOf } from "../../space/key-part.ts";
import type { KeyPart } from "../../space/method.ts";
import { type Feature, isCategory, wellFilled } from "../columns/features.ts";
import { findKind } from "../columns/kinds.ts";
import { KEYS, LARGE_FILE } from "../constants.ts";
import { keyHashes, KeyTable } from "./key-table.ts";

/** A feature's value, or its first characters, as part of a blocking key. */
export interface Part {
  feature: number;
  key: KeyPart;
  values: Variable;
}

export interface CandidateKey {
  parts: Part[];
  /** Estimated. */
  pairs: number;
}

function partsOf(linkage: Linkage, features: readonly Feature[], loose: boolean): Part[] {
  const filled = wellFilled(features);
  return features.flatMap(({ kind, values }, feature) => {
    // A nearly empty category makes a small key, whose pairs are random ones.
    if (isCategory(features[feature]) && !filled.includes(features[feature])) return [];
    const { form, looserKeys } = findKind(kind);
    const lengths = loose ? sampleValues(values, "a").map((value) => value.length) : [];
    const looser = loose ? looserKeys(lengths.sort((x, y) => x - y)[lengths.length >> 1] ?? 0) : [];
    return [...looser, {}].map((reduction) => {
      const key = { variable: values.name, form, ...reduction };
      return { feature, key, values: keyPartOf(linkage.variable(values.name), key, true) };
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

/**
 * Every smallest combination of parts whose pairs fit the budget, counted on samples of the rows. `loose`
 * adds prefixes and keywords.
 */
export function candidateKeys(
  linkage: Linkage,
  features: readonly Feature[],
  samples: Record<"a" | "b", Int32Array>,
  loose: boolean,
): CandidateKey[] {
  if (linkage.allPairs <= KEYS.fewPairs) return [{ parts: [], pairs: linkage.allPairs }];
  const records = Math.max(linkage.a.keys.length, linkage.b.keys.length);
  const parts = partsOf(linkage, features, loose || features.length <= KEYS.fewVariables);
  const pairsOn = pairCounter(linkage, parts, samples);
  const budget = KEYS.budget(Math.min(linkage.a.keys.length, linkage.b.keys.length), records);
  const { fitting, narrowest } = search(parts, pairsOn, budget);
  if (fitting.length >= KEYS.enough) return narrowestWithin(fitting, KEYS.trialBudget(records));
  if (fitting.length > 0 && narrowest < budget / 2) return fitting;
  // Many identical records make every key exceed the budget, so the budget is raised by their pairs.
  if (narrowest <= KEYS.stretch * budget) return search(parts, pairsOn, narrowest + budget).fitting;
  if (records <= LARGE_FILE) return fitting;
  throw new InputError(
    "The variables cannot tell the records apart: too many are equal on all of them. Add a more telling variable, " +
      "or remove placeholder records.",
  );
}

/** The narrowest keys that have so many pairs together, but never too few of them; in their order. */
export function narrowestWithin(keys: readonly CandidateKey[], budget: number): CandidateKey[] {
  let left = budget;
  const kept = keys
    .toSorted((x, y) => x.pairs - y.pairs)
    .filter(({ pairs }, i) => (left -= pairs) >= 0 || i < KEYS.enough);
  return keys.filter((key) => kept.includes(key));
}

/** Lengthens the keys that are too wide, part by part. Also gives the fewest pairs of any key tried. */
function search(
  parts: readonly Part[],
  pairsOn: (key: Part[]) => number,
  budget: number,
): { fitting: CandidateKey[]; narrowest: number } {
  const fitting: CandidateKey[] = [];
  let narrowest = Infinity;
  let open: CandidateKey[] = [{ parts: [], pairs: Infinity }];
  for (
    let size = 1;
    size <= KEYS.usualLongest || (fitting.length < KEYS.enough && size <= KEYS.longest);
    size++
  ) {
    const longer = open.flatMap((key) =>
      parts
        .filter(({ feature }) => feature > (key.parts.at(-1)?.feature ?? -1))
        .map((part) => [...key.parts, part]),
    );
    open = [];
    for (const key of longer) {
      if (fitting.length === KEYS.mostTried || fitting.some((pass) => contains(pass.parts, key))) continue;
      const pairs = pairsOn(key);
      narrowest = Math.min(narrowest, pairs);
      (pairs <= budget ? fitting : open).push({ parts: key, pairs });
    }
    open = open.sort((x, y) => x.pairs - y.pairs).slice(0, KEYS.mostOpen);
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
