import { gatherFloats, indexesWhere } from "../../columns/arrays.ts";
import { type PairList, pickPairs, renumbered } from "../../space/pair-list.ts";
import { Beliefs } from "../belief.ts";
import { DEPENDENCE, MOST_VARIABLES } from "../constants.ts";
import { asBits, LEVELS } from "../levels/levels.ts";
import type { Cardinality } from "../parameters.ts";
import { type GradedVariable, Weights } from "../weights.ts";
import { cellOf, CELLS, crossTable, isNear } from "./dependence.ts";
import { type BandCounts, BANDS, type Guard } from "./guard.ts";

// The variables on which one pair agrees, with their weights and levels.
const nearVariables = new Int32Array(MOST_VARIABLES);
const nearTerms = new Float64Array(MOST_VARIABLES);
const nearLevels = new Uint8Array(MOST_VARIABLES);

/** The E step: the pairs of the sample with their weights and probabilities. */
export class Expectation extends Weights {
  readonly p: Float64Array;
  /** For each pair, the variables on which it agrees at least weakly, as bits. */
  private readonly near: Int32Array;
  private readonly odds: Float64Array;
  private readonly beliefs: Beliefs;

  /** `places` gives each pair's place in the sample. */
  constructor(
    readonly places: Int32Array,
    private readonly pairs: PairList,
    variables: readonly GradedVariable[],
    private readonly cardinality: Cardinality,
  ) {
    super(variables);
    [this.p, this.odds] = [new Float64Array(places.length), new Float64Array(places.length)];
    const near = (this.near = new Int32Array(places.length));
    variables.forEach(({ levels }, j) => markNear(near, levels, j));
    this.beliefs = new Beliefs(renumbered(pairs), cardinality);
  }

  /** The matches by the number of variables on which they are unequal. */
  matchesByErrors(): Float64Array {
    const matches = new Float64Array(this.variables.length + 1);
    for (let i = 0; i < this.p.length; i++) matches[this.unequal[i]] += this.p[i];
    return matches;
  }

  countBands({ variable, outright }: Guard, bands: Uint8Array): BandCounts {
    const [matches, disagreeing, outbid] = [0, 1, 2].map(() => new Float64Array(BANDS));
    const { p, near } = this;
    const { freeA, freeB } = this.beliefs;
    const { levels } = this.variables[variable];
    const disagrees = asBits(outright);
    for (let i = 0; i < p.length; i++) {
      if (disagrees & (1 << levels[i])) {
        disagreeing[bands[i]]++;
        outbid[bands[i]] += (1 - p[i]) * (1 - freeA[i] * freeB[i]);
      } else if ((near[i] >> variable) & 1) matches[bands[i]] += p[i];
    }
    return { matches, disagreeing, outbid };
  }

  /** Gives the matches in each cell of two variables. */
  matchTables(): (first: number, second: number) => Float64Array {
    const { p, variables } = this;
    const likely = indexesAbove(p, DEPENDENCE.likely);
    const chances = gatherFloats(p, likely);
    const levels = variables.map((variable) => pick(new Uint8Array(likely.length), variable.levels, likely));
    const tables: Float64Array[] = [];
    return (first, second) =>
      (tables[first * levels.length + second] ??= crossTable(levels[first], levels[second], chances));
  }

  /**
   * For each two variables, the non-matches that agree on both, among the pairs that the other variables
   * speak against.
   */
  nonMatchTables(): (first: number, second: number) => Float64Array {
    const count = this.variables.length;
    const cells = new Float64Array(count * count * CELLS);
    this.countNonMatches(
      cells,
      this.variables.map(({ levels }) => levels),
    );
    return (first, second) => cells.subarray((first * count + second) * CELLS).subarray(0, CELLS);
  }

  private countNonMatches(cells: Float64Array, levels: readonly Uint8Array[]): void {
    const { p, sums, terms, near } = this;
    for (let i = 0; i < p.length; i++) {
      if ((near[i] & (near[i] - 1)) === 0) continue;
      let count = 0;
      for (let bits = near[i]; bits !== 0; bits &= bits - 1, count++) {
        const j = (nearVariables[count] = 31 - Math.clz32(bits & -bits));
        nearTerms[count] = terms[j][i];
        nearLevels[count] = levels[j][i];
      }
      const unmatched = 1 - p[i];
      for (let x = 0; x < count; x++) {
        const rest = sums[i] - nearTerms[x];
        const row = nearVariables[x] * levels.length;
        for (let y = x + 1; y < count; y++) {
          if (rest - nearTerms[y] < -DEPENDENCE.against)
            cells[(row + nearVariables[y]) * CELLS + cellOf(nearLevels[x], nearLevels[y])] += unmatched;
        }
      }
    }
  }

  /** Turns the weights into probabilities, given the log2 odds of a pair of free records. */
  compete(prior: number, sweeps: number): void {
    const { odds, weights, beliefs } = this;
    for (let i = 0; i < odds.length; i++) odds[i] = Math.exp(Math.LN2 * Math.min(weights[i] + prior, 200));
    for (let sweep = 0; sweep < sweeps; sweep++) beliefs.sweep(odds);
    beliefs.posteriors(odds, this.p);
  }

  /** The same without the pairs that weigh less than `least`, which most do. */
  above(least: number): Expectation {
    const kept = indexesWhere(this.p.length, (i) => this.sums[i] >= least);
    const variables = this.variables.map(({ kind, role, present, levels, adjustments, words }) => ({
      ...{ kind, role, present, levels: pick(new Uint8Array(kept.length), levels, kept) },
      adjustments: pick(new Float32Array(kept.length), adjustments, kept),
      words: words && pick(new Float32Array(kept.length), words, kept),
    }));
    const places = kept.map((i) => this.places[i]);
    const fewer = new Expectation(places, pickPairs(this.pairs, kept), variables, this.cardinality);
    fewer.p.set(gatherFloats(this.p, kept));
    fewer.beliefs.freeA.set(gatherFloats(this.beliefs.freeA, kept));
    fewer.beliefs.freeB.set(gatherFloats(this.beliefs.freeB, kept));
    return fewer;
  }
}

const NEAR = new Uint8Array(LEVELS + 1).map((_, level) => Number(isNear(level)));

function markNear(near: Int32Array, levels: Uint8Array, bit: number): void {
  for (let i = 0; i < levels.length; i++) near[i] |= NEAR[levels[i]] << bit;
}

function pick<Values extends Uint8Array | Float32Array>(
  into: Values,
  from: ArrayLike<number>,
  at: Int32Array,
): Values {
  for (let i = 0; i < at.length; i++) into[i] = from[at[i]];
  return into;
}

function indexesAbove(numbers: Float64Array, limit: number): Int32Array {
  const found = new Int32Array(numbers.length);
  let count = 0;
  for (let i = 0; i < numbers.length; i++) {
    found[count] = i;
    count += Number(numbers[i] > limit);
  }
  return found.subarray(0, count);
}
