import { sequence } from "../../columns/arrays.ts";
import { sumOf } from "../../model/scored.ts";
import { EM, GUARD, K } from "../constants.ts";
import { DIFFERENT, EXACT, LEVELS, MISSING } from "../levels/levels.ts";
import { type Cardinality, competitionFactor, type Parameters, type VariableModel } from "../parameters.ts";
import {
  amongMatches,
  amongNonMatches,
  byGrade,
  type Dependence,
  dependenceTree,
  errorWeights,
} from "./dependence.ts";
import type { Evidence } from "./evidence.ts";
import { Expectation } from "./expectation.ts";
import { bandOdds, guardsOf, outrightRates } from "./guard.ts";
import { heldTo, maximise, mostOutright } from "./maximisation.ts";

export interface Fit {
  parameters: Parameters;
  /** For each pair of the sample. */
  p: Float64Array;
  converged: boolean;
}

const differ = (before: readonly VariableModel[], after: readonly VariableModel[]): boolean =>
  after.some(({ m }, j) => m.some((chance, level) => Math.abs(chance - before[j].m[level]) > EM.tolerance));

/** The tree of the matches leaves out the personal variables: pairs that differ on those together are relatives. */
function dependencesOf(
  sample: Expectation,
  { variables, allPairs }: Evidence,
  models: VariableModel[],
): Dependence[] {
  const [matches, others] = [sample.matchTables(), sample.nonMatchTables()];
  const all = [...variables.keys()];
  const u = models.map((model) => byGrade(model.u));
  return [
    ...dependenceTree(
      all.filter((j) => variables[j].role === "other"),
      (j, k) => amongMatches(matches(j, k)),
    ),
    ...dependenceTree(all, (j, k) =>
      amongNonMatches(others(j, k), [u[j], u[k]], allPairs * variables[j].present * variables[k].present),
    ),
  ];
}

/** Fellegi and Sunter's two classes by EM, with the guard and the competition for records in the E step. */
export function fit(evidence: Evidence, cardinality: Cardinality): Fit {
  const { pairs, variables, countA, countB, allPairs } = evidence;
  const guards = guardsOf(variables, cardinality);
  let sample = new Expectation(sequence(pairs.a.length), pairs, variables, cardinality);
  let matches = Math.min(EM.startShare * Math.min(countA, countB), allPairs / 2);
  let models = variables.map((variable) => maximise(variable, new Float64Array(LEVELS), allPairs));
  let dependences: Dependence[] = [];
  let errors = new Array<number>(variables.length + 1).fill(0);
  let limits = guards.map(({ seldom }) => (seldom ? GUARD.leastRate : undefined));
  for (let round = 0; ; round++) {
    const prior = Math.log2(matches / (allPairs - matches));
    const factor = competitionFactor(cardinality, matches, countA, countB);
    const competing = prior + Math.log2(factor);
    if (round === EM.pruningRound) sample = sample.above(Math.min(-competing - EM.hopeless, -K("PR", 12)));
    sample.weigh({ variables: models, dependences, errors });
    if (round === 0) sample.compete(competing, EM.firstSweeps);
    guards.forEach((guard, g) => {
      const model = models[guard.variable];
      const rates = { ...outrightRates(guard, model), most: limits[g], taken: 1 - 1 / factor };
      model.ceilings = bandOdds(sample.countBands(guard), rates).map((odds) => odds - prior);
      sample.holdTo(guard, model);
    });
    sample.compete(competing, EM.sweeps);

    const byLevel = variables.map((_, j) => sample.matchesByLevel(j));
    const next = variables.map((variable, j) => maximise(variable, byLevel[j], allPairs));
    limits = guards.map((guard) => (guard.seldom ? mostOutright(guard, variables, next) : undefined));
    guards.forEach(
      (guard, g) => (next[guard.variable] = heldTo(next[guard.variable], guard, limits[g] ?? 1)),
    );
    const found = Math.min(Math.max(sumOf(sample.p), 0.01), allPairs / 2);
    const converged =
      round > EM.pruningRound &&
      Math.abs(found - matches) < EM.tolerance * (matches + 1) &&
      !differ(models, next);
    if (K("TRACE", 0))
      console.log(
        round,
        found.toFixed(0),
        next.map((x) => x.m[DIFFERENT].toFixed(2)).join(),
        dependences
          .map((d) => `${d.first}-${d.second}:${[0, 1, 3, 4, 8].map((c) => d.weights[c].toFixed(0))}`)
          .join(" "),
        errors.map((x) => x.toFixed(0)).join(),
      );
    if (converged || round === EM.rounds) {
      if (K("DEBUG", 0))
        console.log(
          "round",
          round,
          "kept",
          sample.p.length,
          "matches",
          found.toFixed(0),
          "far",
          next.map((x) => x.m[DIFFERENT].toFixed(3)).join(),
          dependences
            .map((d) => `${d.first}-${d.second}:${(d.weights[8] || d.weights[0]).toFixed(0)}`)
            .join(),
          errors.map((x) => x.toFixed(1)).join(),
          "most",
          limits.map((x) => x?.toFixed(3)).join(),
        );
      const p = new Float64Array(pairs.a.length);
      sample.places.forEach((place, i) => (p[place] = sample.p[i]));
      return {
        parameters: { share: matches / allPairs, cardinality, variables: models, dependences, errors },
        p,
        converged,
      };
    }
    errors = errorWeights(
      sample.matchesByErrors(),
      byLevel.map((counts) => 1 - (counts[EXACT] + counts[MISSING]) / (sumOf(counts) || 1)),
    );
    [matches, models, dependences] = [found, next, dependencesOf(sample, evidence, next)];
  }
}
