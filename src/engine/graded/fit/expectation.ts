import { gatherFloats, indexesWhere } from "../../columns/arrays.ts";
import { type PairList, pickPairs, renumbered } from "../../space/pair-list.ts";
import { Beliefs } from "../belief.ts";
import { DEPENDENCE } from "../constants.ts";
import { EXACT, isUnequal, LEVELS, matchesByLevel } from "../levels/levels.ts";
import {
  type Cardinality,
  termOf,
  type VariableModel,
  type Weighting,
  weightsOf,
  wordShareOf,
} from "../parameters.ts";
import { cellOf, CELLS, isNear, JointWeight } from "./dependence.ts";
import type { Compared } from "./evidence.ts";
import { type BandCounts, bandOf, BANDS, Ceiling, type Guard, isPersonal } from "./guard.ts";

/** The E step: the pairs of the sample with their weights and probabilities. */
export class Expectation {
  readonly p: Float64Array;
  /** Each variable's weight, their sum, and that of the personal ones. */
  private readonly terms: Float64Array[];
  private readonly sums: Float64Array;
  private readonly personal: Float64Array;
  /** The sum with the dependences, and what the guard leaves of that. */
  private readonly totals: Float64Array;
  private readonly weights: Float64Array;
  private readonly unequal: Uint8Array;
  /** For each pair, the variables on which it agrees at least weakly, as bits. */
  private readonly near: Int32Array;
  private readonly bands: Uint8Array;
  private readonly odds: Float64Array;
  private readonly beliefs: Beliefs;

  /** `places` gives each pair's place in the sample. */
  constructor(
    readonly places: Int32Array,
    private readonly pairs: PairList,
    private readonly variables: readonly Compared[],
    private readonly cardinality: Cardinality,
  ) {
    [this.p, this.totals, this.weights, this.odds, this.personal, this.sums, ...this.terms] = Array.from(
      { length: 6 + variables.length },
      () => new Float64Array(places.length),
    );
    this.bands = new Uint8Array(places.length);
    this.unequal = new Uint8Array(places.length);
    this.near = new Int32Array(places.length);
    variables.forEach(({ levels }, j) => this.note(levels, j));
    this.beliefs = new Beliefs(renumbered(pairs), cardinality);
  }

  private note(levels: Uint8Array, j: number): void {
    const { unequal, near } = this;
    for (let i = 0; i < levels.length; i++) {
      unequal[i] += Number(isUnequal(levels[i]));
      near[i] |= Number(isNear(levels[i])) << j;
    }
  }

  weigh({ variables: models, dependences, errors }: Weighting): void {
    const { sums, totals, personal, terms, variables, unequal } = this;
    sums.fill(0);
    personal.fill(0);
    variables.forEach((variable, j) => {
      writeTerms(terms[j], variable, weightsOf(models[j]), wordShareOf(variables));
      add(sums, terms[j]);
      if (isPersonal(variable)) add(personal, terms[j]);
    });
    for (let i = 0; i < totals.length; i++) totals[i] = sums[i] + errors[unequal[i]];
    const chances = models.map(({ u }) => u[EXACT]);
    for (const dependence of dependences)
      addJointWeights(totals, new JointWeight(dependence, chances), variables);
    this.weights.set(totals);
  }

  /** The matches by the number of variables on which they are unequal. */
  matchesByErrors(): Float64Array {
    const matches = new Float64Array(this.variables.length + 1);
    for (let i = 0; i < this.p.length; i++) matches[this.unequal[i]] += this.p[i];
    return matches;
  }

  /** Sorts the pairs into bands by the weight of the variables other than the guarded one, and counts each band. */
  countBands(guard: Guard): BandCounts {
    const [matches, disagreeing, outbid] = [0, 1, 2].map(() => new Float64Array(BANDS));
    const outright = new Uint8Array(LEVELS + 1).map((_, level) => Number(guard.outright.includes(level)));
    const counts = { matches, disagreeing, outbid };
    this.fillBands(guard.variable, outright, counts);
    return counts;
  }

  private fillBands(j: number, outright: Uint8Array, { matches, disagreeing, outbid }: BandCounts): void {
    const { totals, personal, p, bands, near } = this;
    const { freeA, freeB } = this.beliefs;
    const { levels } = this.variables[j];
    const own = this.terms[j];
    const counted = Number(isPersonal(this.variables[j]));
    for (let i = 0; i < p.length; i++) {
      const band = (bands[i] = bandOf(totals[i] - own[i], personal[i] - counted * own[i]));
      if (outright[levels[i]] !== 0) {
        disagreeing[band]++;
        outbid[band] += (1 - p[i]) * (1 - freeA[i] * freeB[i]);
      } else if ((near[i] >> j) & 1) matches[band] += p[i];
    }
  }

  /** Lowers the weights to the ceilings of the variable whose bands were counted last. */
  holdTo(guard: Guard, model: VariableModel): void {
    const { weights, bands } = this;
    const own = this.terms[guard.variable];
    const { levels } = this.variables[guard.variable];
    const ceiling = new Ceiling(guard, model);
    for (let i = 0; i < weights.length; i++)
      weights[i] = Math.min(weights[i], ceiling.most(levels[i], own[i], bands[i]));
  }

  /** Gives the matches in each cell of two variables. */
  matchTables(): (first: number, second: number) => Float64Array {
    const { p, variables } = this;
    const likely = indexesWhere(p.length, (i) => p[i] > DEPENDENCE.likely);
    const chances = gatherFloats(p, likely);
    const levels = variables.map((variable) => gatherBytes(variable.levels, likely));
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
      for (let firsts = near[i]; (firsts & (firsts - 1)) !== 0; firsts &= firsts - 1) {
        const j = 31 - Math.clz32(firsts & -firsts);
        const rest = sums[i] - terms[j][i];
        for (let seconds = firsts & (firsts - 1); seconds !== 0; seconds &= seconds - 1) {
          const k = 31 - Math.clz32(seconds & -seconds);
          if (rest - terms[k][i] < -DEPENDENCE.against)
            cells[(j * levels.length + k) * CELLS + cellOf(levels[j][i], levels[k][i])] += 1 - p[i];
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

  matchesByLevel(j: number): Float64Array {
    return matchesByLevel(this.variables[j].levels, this.p);
  }

  /** The same without the pairs that weigh less than `least`, which most do. */
  above(least: number): Expectation {
    const kept = indexesWhere(this.p.length, (i) => this.sums[i] >= least);
    const variables = this.variables.map((variable) => {
      const [levels, adjustments, words] = [
        new Uint8Array(kept.length),
        new Float32Array(kept.length),
        new Float32Array(kept.length),
      ];
      for (let i = 0; i < kept.length; i++) {
        levels[i] = variable.levels[kept[i]];
        adjustments[i] = variable.adjustments[kept[i]];
        words[i] = variable.words[kept[i]];
      }
      return { ...variable, levels, adjustments, words };
    });
    const places = kept.map((i) => this.places[i]);
    const fewer = new Expectation(places, pickPairs(this.pairs, kept), variables, this.cardinality);
    fewer.p.set(gatherFloats(this.p, kept));
    fewer.beliefs.freeA.set(gatherFloats(this.beliefs.freeA, kept));
    fewer.beliefs.freeB.set(gatherFloats(this.beliefs.freeB, kept));
    return fewer;
  }
}

function gatherBytes(bytes: Uint8Array, at: Int32Array): Uint8Array {
  const picked = new Uint8Array(at.length);
  for (let i = 0; i < at.length; i++) picked[i] = bytes[at[i]];
  return picked;
}

function crossTable(xs: Uint8Array, ys: Uint8Array, p: Float64Array): Float64Array {
  const cells = new Float64Array(CELLS);
  for (let i = 0; i < p.length; i++) {
    const cell = cellOf(xs[i], ys[i]);
    if (cell >= 0) cells[cell] += p[i];
  }
  return cells;
}

function writeTerms(
  terms: Float64Array,
  { levels, adjustments, words }: Compared,
  byLevel: Float64Array,
  share: number,
): void {
  for (let i = 0; i < terms.length; i++)
    terms[i] = termOf(byLevel[levels[i]] + adjustments[i], words[i], share);
}

function add(sums: Float64Array, terms: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += terms[i];
}

function addJointWeights(totals: Float64Array, joint: JointWeight, variables: readonly Compared[]): void {
  const [first, second] = [variables[joint.first].levels, variables[joint.second].levels];
  const { adjustments } = variables[joint.weaker];
  for (let i = 0; i < totals.length; i++) totals[i] += joint.weigh(first[i], second[i], adjustments[i]);
}
