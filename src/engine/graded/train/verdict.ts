import type { Linkage } from "../../columns/linkage.ts";
import { date } from "../kinds/date.ts";

import { name } from "../kinds/name.ts";
import type { Single } from "../mixture.ts";
import { keyHashes, KeyTable } from "../plan/key-table.ts";
import type { Probe } from "../plan/probe.ts";
import { agreeing, type Evidence } from "./evidence.ts";
import { equalOn, type FittedClass } from "./maximisation.ts";

/** A class that is this much rarer inside the files than across them consists of matches. */
const RARER_WITHIN = 0.25;
/** A file's duplicates are taken to differ on a variable this often for each time that they are equal on it. */
const MISTYPED = 0.3;
/** A class inside the files is believed from this many pairs. */
const FEWEST_PAIRS = 5;

/** Tells whether a class that differs on some variables is of related records, or of matches such as people who moved. */
export class Verdict {
  private readonly rates = new Map<string, number>();

  constructor(
    private readonly linkage: Linkage,
    private readonly evidence: Evidence,
    private readonly probe: Probe,
    private readonly single: Single,
  ) {}

  /** `matches` is the share of the other classes of matches. */
  roleOf(one: FittedClass, matches: number): "match" | "related" {
    const { features, scales } = this.evidence;
    const { linkage, single } = this;
    const indexes = [...features.keys()];
    const apart = indexes.filter((j) => one.apart[j]);
    const shared = indexes.filter((j) => !one.apart[j] && agreeing(scales[j], one.levels[j]) > 0.6);
    const hasKind = (among: number[], kind: string): boolean => among.some((j) => features[j].kind === kind);
    if (!single.a && !single.b) {
      // With no file to hold the class against, it must share what belongs to one person: a date, or an identifier.
      const records = linkage.a.keys.length;
      const personal =
        hasKind(shared, date.name) ||
        shared.some((j) => features[j].equal * records < 2 * matches * records + 0.1);
      return one.share <= matches && personal && !hasKind(apart, date.name) ? "match" : "related";
    }
    const most = Math.min(
      single.a ? linkage.a.keys.length : Infinity,
      single.b ? linkage.b.keys.length : Infinity,
    );
    const part = (one.share * linkage.allPairs) / most;
    const plausible =
      one.share <= 2 * matches ||
      !(hasKind(apart, name.name) || hasKind(apart, date.name)) ||
      (apart.length === 1 && part > 0.2);
    return part < 1.2 && plausible && this.isAbsentWithin(one, shared, apart) ? "match" : "related";
  }

  /** Housemates and namesakes are also found inside a file that has no duplicates; matches are not. */
  private isAbsentWithin(one: FittedClass, shared: number[], apart: number[]): boolean {
    const { features } = this.evidence;
    const sharpest = apart.reduce((best, j) => (features[j].equal < features[best].equal ? j : best));
    const across = one.share * equalOn(this.evidence, one, shared);
    return this.excessWithin(shared, sharpest) < RARER_WITHIN * across;
  }

  /**
   * Twins, and sons named after their fathers, differ on one variable only, so they hide among the matches that have
   * an error there. Inside the files they stand out. Gives how common they are, if they are there.
   */
  knownWithin(variable: number): FittedClass["known"] {
    if (!this.single.a && !this.single.b) return undefined;
    const shared = [...this.evidence.features.keys()].filter((j) => j !== variable);
    const rate = this.excessWithin(shared, variable);
    const sampled = (this.probe.samples.a.length * this.linkage.a.keys.length) / 2;
    return rate * sampled >= FEWEST_PAIRS ? { shared, rate } : undefined;
  }

  /** The share of the files' own pairs that are equal on `shared` and not on `other`, beyond chance and mistyped duplicates. */
  private excessWithin(shared: number[], other: number): number {
    const { features } = this.evidence;
    const chance = shared.reduce((rate, j) => rate * (1 - features[j].missing) * features[j].equal, 1);
    // Where each record of one file has one match at most, the other file has no duplicates.
    const sides = (["a", "b"] as const).filter((side) => this.single[side === "a" ? "b" : "a"]);
    const rates = sides.map(
      (side) =>
        this.rateWithin(side, shared) - (1 + MISTYPED) * this.rateWithin(side, [...shared, other].sort()),
    );
    return rates.reduce((sum, rate) => sum + rate) / rates.length - chance;
  }

  /** The share of a file's own pairs that are equal on some variables. */
  private rateWithin(side: "a" | "b", variables: number[]): number {
    const key = `${side} ${variables.join()}`;
    let rate = this.rates.get(key);
    if (rate !== undefined) return rate;
    const columns = variables.map((j) => this.evidence.features[j].values[side]);
    const rows = this.probe.samples[side];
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
