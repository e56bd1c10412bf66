import type { Feature } from "./columns/features.ts";
import { JointWeight } from "./fit/dependence.ts";
import { bandOf, Ceiling, guardsOf, isPersonal } from "./fit/guard.ts";
import { Comparator, type KnownLevels } from "./levels/comparator.ts";
import { EXACT, isUnequal } from "./levels/levels.ts";
import { type Parameters, termOf, weightsOf, wordShareOf } from "./parameters.ts";

/** Gives pairs their weight, log2 r, each taken alone. */
export class Scorer {
  readonly comparator: Comparator;
  /** Each variable's weight for the pair scored last. */
  readonly terms: Float64Array;
  private readonly weights: Float64Array[];
  private readonly errors: number[];
  private readonly wordShare: number;
  private readonly dependences: JointWeight[];
  private readonly guards: Ceiling[];
  private readonly personal: Float64Array;

  constructor(
    features: readonly Feature[],
    { variables, dependences, cardinality, errors }: Parameters,
    known?: KnownLevels,
  ) {
    this.comparator = new Comparator(
      features,
      variables.map(({ cutoffs }) => cutoffs),
      known,
    );
    this.terms = new Float64Array(features.length);
    this.weights = variables.map(weightsOf);
    this.errors = errors;
    this.wordShare = wordShareOf(features);
    this.dependences = dependences.map(
      (one) =>
        new JointWeight(
          one,
          variables.map(({ u }) => u[EXACT]),
        ),
    );
    this.guards = guardsOf(features, cardinality).map(
      (guard) => new Ceiling(guard, variables[guard.variable]),
    );
    this.personal = Float64Array.from(features, (feature) => Number(isPersonal(feature)));
  }

  weigh(a: number, b: number): number {
    this.comparator.compare(a, b);
    return this.weightOf(0);
  }

  /** The weight of one of the pairs that the comparator took last. */
  weightOf(pair: number): number {
    const { terms, weights, dependences, guards } = this;
    const { levels, adjustments, words } = this.comparator;
    const at = pair * terms.length;
    let total = 0;
    let personal = 0;
    let unequal = 0;
    for (let j = 0; j < terms.length; j++) {
      total += terms[j] = termOf(
        weights[j][levels[at + j]] + adjustments[at + j],
        words[at + j],
        this.wordShare,
      );
      personal += this.personal[j] * terms[j];
      if (isUnequal(levels[at + j])) unequal++;
    }
    total += this.errors[unequal];
    for (let d = 0; d < dependences.length; d++) {
      const joint = dependences[d];
      total += joint.weigh(
        levels[at + joint.first],
        levels[at + joint.second],
        adjustments[at + joint.weaker],
      );
    }
    let weight = total;
    for (let g = 0; g < guards.length; g++) {
      const j = guards[g].variable;
      const band = bandOf(total - terms[j], personal - this.personal[j] * terms[j]);
      weight = Math.min(weight, guards[g].most(levels[at + j], terms[j], band));
    }
    return weight;
  }
}
