import type { Feature } from "./columns/features.ts";
import { JointWeight } from "./fit/dependence.ts";
import { bandOf, Ceiling, type Guard, isPersonal } from "./fit/guard.ts";
import { type Overlap, shareName } from "./fit/overlaps.ts";
import type { Graded } from "./levels/comparator.ts";
import { EXACT, UNEQUAL } from "./levels/levels.ts";
import { type VariableModel, type Weighting, weightsOf, wordShareOf } from "./parameters.ts";

export type GradedVariable = Graded & Pick<Feature, "kind" | "role" | "present">;

/** A variable's weight is that of its level, drawn towards the evidence of its single words where that is more. */
// prettier-ignore
function addTerms(
  { levels, adjustments, words }: Graded, byLevel: Float64Array, wordShare: number,
  terms: Float64Array, sums: Float64Array, unequal: Uint8Array,
): void {
  for (let i = 0; i < terms.length; i++) {
    const level = levels[i];
    let term = byLevel[level] + adjustments[i];
    // A product stands in for a branch that the processor could not foresee.
    if (words) term += wordShare * (words[i] - term) * (Number(words[i] > 0) & Number(words[i] > term));
    terms[i] = term;
    sums[i] += term;
    unequal[i] += UNEQUAL[level];
  }
}

function addTo(sums: Float64Array, terms: Float64Array): void {
  for (let i = 0; i < terms.length; i++) sums[i] += terms[i];
}

/** The weights, log2 r, of some graded pairs. EM weighs its sample with it, and scoring one batch after another. */
export class Weights {
  /** Each variable's weight, their sum, and that of the personal ones. */
  readonly terms: Float64Array[];
  readonly sums: Float64Array;
  private readonly personal: Float64Array;
  /** The sum with the dependences, and what the guard leaves of that. */
  private readonly totals: Float64Array;
  readonly weights: Float64Array;
  /** The number of variables on which each pair is unequal. */
  readonly unequal: Uint8Array;
  private readonly bands: Uint8Array;
  private overlaps: readonly Overlap[] = [];

  constructor(readonly variables: readonly GradedVariable[]) {
    const { length } = variables[0].levels;
    [this.sums, this.personal, this.totals, this.weights, ...this.terms] = Array.from(
      { length: 4 + variables.length },
      () => new Float64Array(length),
    );
    [this.unequal, this.bands] = [new Uint8Array(length), new Uint8Array(length)];
  }

  /** Weighs the pairs with no guard. */
  weigh({ variables: models, dependences, overlaps, errors }: Weighting): void {
    const { sums, totals, personal, variables, unequal } = this;
    for (const numbers of [sums, personal, unequal]) numbers.fill(0);
    const wordShare = wordShareOf(variables);
    models.forEach((model, j) => {
      addTerms(variables[j], weightsOf(model), wordShare, this.terms[j], sums, unequal);
      if (isPersonal(variables[j])) addTo(personal, this.terms[j]);
    });
    this.addErrors(Float64Array.from(errors));
    const chances = models.map(({ u }) => u[EXACT]);
    for (const dependence of dependences) this.addJoint(new JointWeight(dependence, chances));
    this.overlaps = overlaps;
    for (const overlap of overlaps) this.countOnce(overlap, overlaps);
    this.weights.set(totals);
  }

  private addErrors(byErrors: Float64Array): void {
    const { totals, sums, unequal } = this;
    for (let i = 0; i < totals.length; i++) totals[i] = sums[i] + byErrors[unequal[i]];
  }

  private addJoint(joint: JointWeight): void {
    const { totals, variables } = this;
    const [first, second] = [variables[joint.first].levels, variables[joint.second].levels];
    const { adjustments } = variables[joint.weaker];
    for (let i = 0; i < totals.length; i++) totals[i] += joint.weigh(first[i], second[i], adjustments[i]);
  }

  /** Of some names and the variables that repeat them, only the strongest speaks for a match. */
  private countOnce({ whole, parts, alsoEqual, share }: Overlap, all: readonly Overlap[]): void {
    const { totals, terms } = this;
    const { levels } = this.variables[whole];
    const earlier = all.map((other) => other.whole).filter((j) => j < whole && shareName(all, j, whole));
    for (let i = 0; i < totals.length; i++) {
      if (terms[whole][i] <= 0 || (levels[i] === EXACT && !alsoEqual)) continue;
      let counted = 0;
      for (const j of parts) counted += Math.max(0, terms[j][i]);
      for (const j of earlier) counted = Math.max(counted, terms[j][i]);
      totals[i] -= share * Math.min(terms[whole][i], counted);
    }
  }

  /** Each pair's band, by the weight of the variables other than this one. It lasts until the next call. */
  bandsWithout(j: number): Uint8Array {
    const { totals, personal, bands } = this;
    const own = this.terms[j];
    const counted = Number(isPersonal(this.variables[j]));
    const echoes = this.overlaps
      .filter(({ parts }) => parts.includes(j))
      .map(({ whole }) => this.terms[whole]);
    for (let i = 0; i < own.length; i++) {
      let others = totals[i] - own[i];
      for (let k = 0; k < echoes.length; k++) others -= Math.min(0, echoes[k][i]);
      bands[i] = bandOf(others, personal[i] - counted * own[i]);
    }
    return bands;
  }

  /** Lowers the weights to the ceilings of a guarded variable, whose bands may be `known` already. */
  holdTo(guard: Guard, model: VariableModel, known?: Uint8Array): void {
    if (!model.ceilings?.some(Number.isFinite)) return;
    const { weights } = this;
    const bands = known ?? this.bandsWithout(guard.variable);
    const own = this.terms[guard.variable];
    const { levels } = this.variables[guard.variable];
    const ceiling = new Ceiling(guard, model);
    for (let i = 0; i < weights.length; i++) {
      const most = ceiling.most(levels[i], own[i], bands[i]);
      if (most < weights[i]) weights[i] = most;
    }
  }
}
