import type { Feature } from "./columns/features.ts";
import { JointWeight } from "./fit/dependence.ts";
import { bandOf, Ceiling, type Guard, isPersonal } from "./fit/guard.ts";
import type { Graded } from "./levels/comparator.ts";
import { EXACT, UNEQUAL } from "./levels/levels.ts";
import { type VariableModel, type Weighting, weightsOf, wordShareOf } from "./parameters.ts";

export type GradedVariable = Graded & Pick<Feature, "kind" | "role" | "present">;

// prettier-ignore
function setTerms(
  terms: Float64Array, unequal: Uint8Array, levels: Uint8Array, byLevel: Float64Array, adjustments: Graded["adjustments"],
): void {
  for (let i = 0; i < terms.length; i++) {
    const level = levels[i];
    terms[i] = byLevel[level] + adjustments[i];
    unequal[i] += UNEQUAL[level];
  }
}

function drawTowards(terms: Float64Array, words: Graded["adjustments"], share: number): void {
  for (let i = 0; i < terms.length; i++)
    if (words[i] > 0 && words[i] > terms[i]) terms[i] += share * (words[i] - terms[i]);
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

  constructor(readonly variables: readonly GradedVariable[]) {
    const { length } = variables[0].levels;
    [this.sums, this.personal, this.totals, this.weights, ...this.terms] = Array.from(
      { length: 4 + variables.length },
      () => new Float64Array(length),
    );
    [this.unequal, this.bands] = [new Uint8Array(length), new Uint8Array(length)];
  }

  /** Weighs the pairs with no guard. */
  weigh({ variables: models, dependences, errors }: Weighting): void {
    const { sums, totals, personal, variables, unequal } = this;
    for (const numbers of [sums, personal, unequal]) numbers.fill(0);
    const wordShare = wordShareOf(variables);
    models.forEach((model, j) => this.addTerms(j, weightsOf(model), wordShare));
    for (let i = 0; i < totals.length; i++) totals[i] = sums[i] + errors[unequal[i]];
    const chances = models.map(({ u }) => u[EXACT]);
    for (const dependence of dependences) this.addJoint(new JointWeight(dependence, chances));
    this.weights.set(totals);
  }

  /** A variable's weight is that of its level, drawn towards the evidence of its single words where that is more. */
  private addTerms(j: number, byLevel: Float64Array, wordShare: number): void {
    const { levels, adjustments, words } = this.variables[j];
    const terms = this.terms[j];
    setTerms(terms, this.unequal, levels, byLevel, adjustments);
    if (words) drawTowards(terms, words, wordShare);
    addTo(this.sums, terms);
    if (isPersonal(this.variables[j])) addTo(this.personal, terms);
  }

  private addJoint(joint: JointWeight): void {
    const { totals, variables } = this;
    const [first, second] = [variables[joint.first].levels, variables[joint.second].levels];
    const { adjustments } = variables[joint.weaker];
    for (let i = 0; i < totals.length; i++) totals[i] += joint.weigh(first[i], second[i], adjustments[i]);
  }

  /** Each pair's band, by the weight of the variables other than this one. It lasts until the next call. */
  bandsWithout(j: number): Uint8Array {
    const { totals, personal, bands } = this;
    const own = this.terms[j];
    const counted = Number(isPersonal(this.variables[j]));
    for (let i = 0; i < own.length; i++)
      bands[i] = bandOf(totals[i] - own[i], personal[i] - counted * own[i]);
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
