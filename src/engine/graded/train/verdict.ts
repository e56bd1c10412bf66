import type { Linkage } from "../../columns/linkage.ts";
import { code } from "../kinds/code.ts";
import { date } from "../kinds/date.ts";
import { EXACT, type Kind } from "../kinds/kind.ts";
import { name } from "../kinds/name.ts";
import { text } from "../kinds/text.ts";
import { agreeing, type Evidence } from "./evidence.ts";
import type { FittedClass } from "./maximisation.ts";
import type { WithinFiles } from "./within.ts";

/** A class that is this much rarer inside the files than across them consists of matches. */
const RARER_WITHIN = 0.25;
/** A count of pairs is believed from this many. */
const FEWEST_PAIRS = 5;
/** Twins, and namesakes under one roof, make fewer pairs than this for each record. */
const COMMON = 0.03;
/** The share of the records that must be in a class before a name is taken to mean nothing. */
const MOST_RECORDS = 0.2;

/**
 * Tells whether a class that differs on some variables is of related records or of matches, such as people who moved.
 * In doubt it says related, which costs links and invents none.
 */
export class Verdict {
  constructor(
    private readonly linkage: Linkage,
    private readonly evidence: Evidence,
    private readonly within: WithinFiles,
  ) {}

  /** Whether a class is of matches, beside others with a share of `matches`. `expected` is its pairs by pattern. */
  isMatch(one: FittedClass, expected: Float64Array, matches: number): boolean {
    const { apart, shared, perRecord } = this.outline(one);
    if (one.share > 2 * matches || (this.has(apart, name, text) && this.has(apart, date))) return false;
    if (this.within.sides.length > 0) return this.isAbsentWithin(one, expected);
    // With no file to hold the class against, it must share what belongs to one person: a date, or an identifier.
    const { features } = this.evidence;
    const identifiers = shared.filter(
      (j) => features[j].equal < 2 * matches + 0.1 / this.linkage.a.keys.length,
    );
    const twins = apart.every((j) => this.has([j], name, text)) && perRecord < COMMON;
    return (
      one.share <= matches &&
      !twins &&
      !this.has(apart, date) &&
      (this.has(shared, date) || this.has(identifiers, code))
    );
  }

  /** Whether a class is the bulk of the matches, set apart by columns that say nothing of identity: a visit's date, say. */
  isIncidental(one: FittedClass, expected: Float64Array): boolean {
    const { apart, shared, perRecord } = this.outline(one);
    const [named, dated] = [this.has(apart, name, text), this.has(apart, date)];
    if (this.within.sides.length > 0) {
      // Spouses listed in separate files share everything but a name and a birth date.
      const personal = this.has(shared, date) && this.has(shared, name, text);
      const least = named ? MOST_RECORDS : dated ? COMMON : 0;
      return (personal || !named) && perRecord > least && this.isAbsentWithin(one, expected);
    }
    if (named || shared.filter((j) => this.evidence.scales[j].strong).length < 3) return false;
    return this.has(shared, date) || (!dated && perRecord > COMMON);
  }

  /**
   * Twins, and sons named after their fathers, differ on one variable only, so they hide among the matches that have
   * an error there. Inside the files they stand out. Gives how common they are, if they are there.
   */
  knownWithin(variable: number): FittedClass["known"] {
    const { within, evidence } = this;
    if (within.sides.length === 0) return undefined;
    const shared = [...evidence.scales.keys()].filter(
      (j) => j !== variable && !evidence.scales[j].incidental,
    );
    const { features } = evidence;
    const chance = shared.reduce((rate, j) => rate * (1 - features[j].missing) * features[j].equal, 1);
    const rate = within.excess(shared, variable) - chance;
    return rate * within.pairs >= FEWEST_PAIRS ? { shared, rate } : undefined;
  }

  /**
   * Recurring events are a period apart, so related records may be close in time less often than chance would have it.
   * For each date that sets a small-group class apart, the most that the files themselves allow at each level.
   */
  ceilings(one: FittedClass): FittedClass["ceilings"] {
    const { apart, shared, perRecord } = this.outline(one);
    const dates =
      perRecord > COMMON && shared.length > 1 && apart.length === 1 && this.has(apart, date) ? apart : [];
    return new Map(
      dates.flatMap((j): [number, number[]][] => {
        const counts = this.within.levels(shared, j);
        const total = counts.reduce((sum, count) => sum + count);
        return total < 100 ? [] : [[j, counts.map((count) => (2 * count + 3) / total)]];
      }),
    );
  }

  private outline(one: FittedClass): { apart: number[]; shared: number[]; perRecord: number } {
    const { scales } = this.evidence;
    const { a, b, allPairs } = this.linkage;
    const telling = [...scales.keys()].filter((j) => !scales[j].incidental);
    return {
      apart: telling.filter((j) => one.apart[j]),
      shared: telling.filter((j) => !one.apart[j] && agreeing(scales[j], one.levels[j]) > 0.6),
      perRecord: (one.share * allPairs) / Math.min(a.keys.length, b.keys.length),
    };
  }

  private has(variables: readonly number[], ...kinds: Kind[]): boolean {
    return variables.some((j) => kinds.some((kind) => kind.name === this.evidence.features[j].kind));
  }

  private isAbsentWithin(one: FittedClass, expected: Float64Array): boolean {
    const { features, levels, universe } = this.evidence;
    const { apart, shared } = this.outline(one);
    const isEqual = (pattern: number): boolean =>
      shared.every((j) => levels[pattern * features.length + j] === EXACT);
    const across = expected.reduce((sum, pairs, pattern) => sum + (isEqual(pattern) ? pairs : 0), 0);
    const sharpest = apart.reduce((best, j) => (features[j].equal < features[best].equal ? j : best));
    return (
      across >= FEWEST_PAIRS && this.within.excess(shared, sharpest) < (RARER_WITHIN * across) / universe
    );
  }
}
