import type { Linkage } from "../../columns/linkage.ts";
import { MOST_COPIES } from "../../columns/sample.ts";
import type { Feature } from "../features.ts";
import { graderOf } from "../grader.ts";
import { EXACT } from "../kinds/kind.ts";
import { findKind } from "../kinds/registry.ts";
import type { Single } from "../mixture.ts";
import { keyHashes, KeyTable } from "../plan/key-table.ts";
import type { Probe } from "../plan/probe.ts";

/** A file's duplicates are taken to differ on a variable this often for each time that they are equal on it. */
const MISTYPED = 0.3;
const RECORDS_GRADED = 5000;

/** Counts pairs inside the files that have no duplicates. Housemates and namesakes are found there; matches are not. */
export class WithinFiles {
  /** Where each record of one file has one match at most, the other file has no duplicates. */
  readonly sides: ("a" | "b")[];
  /** About how many pairs a rate is counted on. */
  readonly pairs: number;
  private readonly rates = new Map<string, number>();

  constructor(
    private readonly linkage: Linkage,
    private readonly features: readonly Feature[],
    private readonly samples: Probe["samples"],
    single: Single,
  ) {
    this.sides = (["a", "b"] as const).filter((side) => single[side === "a" ? "b" : "a"]);
    this.pairs = (samples.a.length * linkage.a.keys.length) / 2;
  }

  /** The share of the pairs that are equal on `shared` and not on `other`, beyond mistyped duplicates. */
  excess(shared: readonly number[], other: number): number {
    const { sides } = this;
    const rates = sides.map(
      (side) => this.rate(side, shared) - (1 + MISTYPED) * this.rate(side, [...shared, other].sort()),
    );
    return rates.reduce((sum, rate) => sum + rate, 0) / sides.length;
  }

  /** The levels on `other` of some of the pairs that are equal on `shared`, as counts. */
  levels(shared: readonly number[], other: number): number[] {
    const feature = this.features[other];
    const counts = findKind(feature.kind).levels.map(() => 0);
    const grade = graderOf(feature);
    for (const side of this.sides) {
      const columns = shared.map((j) => this.features[j].values[side]);
      const rows = this.samples[side].subarray(0, RECORDS_GRADED);
      const table = new KeyTable(keyHashes(columns, rows.length, rows));
      const codes = feature.values[side];
      keyHashes(columns, codes.length).forEach((hash, row) => {
        const first = table.first(hash);
        for (
          let member = first;
          member >= 0 && table.following[first] <= MOST_COPIES;
          member = table.next[member]
        ) {
          const [x, y] = [codes[rows[member]], codes[row]];
          if (rows[member] !== row && (x | y) >= 0) counts[x === y ? EXACT : grade(x, y)]++;
        }
      });
    }
    return counts;
  }

  private rate(side: "a" | "b", variables: readonly number[]): number {
    const key = `${side} ${variables.join()}`;
    let rate = this.rates.get(key);
    if (rate !== undefined) return rate;
    const columns = variables.map((j) => this.features[j].values[side]);
    const rows = this.samples[side];
    const count = this.linkage[side].keys.length;
    const sampled = keyHashes(columns, rows.length, rows);
    const selves = sampled.reduce((sum, hash) => sum + Number(hash !== 0), 0);
    rate =
      (new KeyTable(sampled).pairsWith(keyHashes(columns, count)) - selves) /
      (rows.length * Math.max(1, count - 1));
    this.rates.set(key, rate);
    return rate;
  }
}
