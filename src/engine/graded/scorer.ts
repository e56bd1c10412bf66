import type { Feature } from "./features.ts";
import { Grader } from "./grader.ts";
import { chanceMask, commonnessOf, densityOf, type PairClass } from "./mixture.ts";

/** Gives pairs their odds of being a match, each taken alone. */
export class Scorer {
  readonly grader: Grader;
  /** For each pattern met, two numbers a class: its density, and its `chanceMask`. */
  private readonly patterns = new Map<number, Float64Array>();
  private readonly isMatch: boolean[];

  constructor(
    private readonly features: readonly Feature[],
    private readonly classes: readonly PairClass[],
  ) {
    this.grader = new Grader(features);
    this.isMatch = classes.map(({ role }) => role === "match");
  }

  odds(a: number, b: number): number {
    const pattern = this.grader.grade(a, b);
    const terms = this.patterns.get(pattern) ?? this.meet(pattern);
    let match = 0;
    let other = Number.MIN_VALUE;
    for (let k = 0; k < this.isMatch.length; k++) {
      const density = terms[2 * k] * commonnessOf(this.features, terms[2 * k + 1], a);
      if (this.isMatch[k]) match += density;
      else other += density;
    }
    return Math.min(Math.max(match / other, 1e-200), 1e200);
  }

  private meet(pattern: number): Float64Array {
    const { levels } = this.grader;
    const terms = Float64Array.from(
      this.classes.flatMap((one) => [densityOf(one, levels), chanceMask(one, levels)]),
    );
    if (this.patterns.size < 1 << 20) this.patterns.set(pattern, terms);
    return terms;
  }
}
