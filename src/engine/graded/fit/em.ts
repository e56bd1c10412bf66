import { sequence } from "../../columns/arrays.ts";
import { sumOf } from "../../model/scored.ts";
import { EM, GUARD } from "../constants.ts";
import { EXACT, LEVELS, MISSING, sumsByLevel } from "../levels/levels.ts";
import {
  type Cardinality,
  competitionFactor,
  type Parameters,
  type VariableModel,
  type Weighting,
} from "../parameters.ts";
import { credibleByCore, credibleByTitle, credibleShare } from "./credibility.ts";
import {
  alsoIn,
  amongMatches,
  amongNonMatches,
  atLeast,
  beyondMatches,
  byGrade,
  type Dependence,
  dependenceTree,
  errorWeights,
} from "./dependence.ts";
import type { Evidence } from "./evidence.ts";
import { Expectation } from "./expectation.ts";
import { bandOdds, countsOf, type Guard, guardsOf, outrightRates } from "./guard.ts";
import { heldTo, maximise, mostOutright } from "./maximisation.ts";
import { shareName } from "./overlaps.ts";

export interface GradedFit {
  parameters: Parameters;
  /** For each pair of the sample. */
  p: Float64Array;
  converged: boolean;
}

/**
 * The model as a round of EM finds it. `limits` are the guards' rates of outright disagreement, where they
 * have one.
 */
interface State extends Weighting {
  matches: number;
  limits: (number | undefined)[];
}

function startOf(
  { variables, countA, countB, allPairs, overlaps }: Evidence,
  guards: readonly Guard[],
): State {
  return {
    matches: Math.min(EM.startShare * Math.min(countA, countB), allPairs / 2),
    variables: variables.map((variable) => maximise(variable, new Float64Array(LEVELS), allPairs)),
    dependences: [],
    overlaps,
    errors: new Array<number>(variables.length + 1).fill(0),
    limits: guards.map(({ seldom }) => (seldom ? GUARD.leastRate : undefined)),
  };
}

/**
 * The tree of the matches leaves out the variables with a role: pairs that differ on those together are relatives. That
 * of the non-matches leaves out what the overlaps allow for.
 */
function dependencesOf(sample: Expectation, evidence: Evidence, models: VariableModel[]): Dependence[] {
  const { variables, allPairs, randomTables, overlaps } = evidence;
  const [matches, others] = [sample.matchTables(), sample.nonMatchTables()];
  const all = [...variables.keys()];
  const u = models.map((model) => byGrade(model.u));
  const shares = variables.map((variable) => byGrade(variable.shares));
  return [
    ...dependenceTree(
      "matches",
      all.filter((j) => variables[j].role === "other"),
      (j, k) => amongMatches(matches(j, k)),
    ),
    ...dependenceTree("non-matches", all, (j, k) => {
      if (shareName(overlaps, j, k)) return { weights: [], evidence: 0 };
      const pairs = allPairs * variables[j].present * variables[k].present;
      const drawn = randomTables
        .filter(({ first, second }) => first === j && second === k)
        .map((table) => beyondMatches(table, matches(j, k), [shares[j], shares[k]], pairs));
      const counted = others(j, k).map((count, cell) =>
        Math.max(atLeast(count), ...drawn.map((cells) => cells[cell])),
      );
      return amongNonMatches(counted, [u[j], u[k]], pairs);
    }),
  ];
}

/** The M step. */
function maximised(sample: Expectation, evidence: Evidence, guards: readonly Guard[]): State {
  const { variables, allPairs } = evidence;
  const sums = sample.variables.map(({ levels }) => sumsByLevel(levels, sample.p));
  const byLevel = sums.map(({ matches }) => matches);
  const models = variables.map((variable, j) => maximise(variable, byLevel[j], allPairs, sums[j].squares));
  const limits = guards.map((guard) => (guard.seldom ? mostOutright(guard, variables, models) : undefined));
  guards.forEach(
    (guard, g) =>
      (models[guard.variable] = heldTo(
        models[guard.variable],
        guard,
        variables[guard.variable],
        limits[g] ?? 1,
      )),
  );
  const unequal = byLevel.map((counts) => 1 - (counts[EXACT] + counts[MISSING]) / (sumOf(counts) || 1));
  const credible = credibleShare(variables, models) * credibleByTitle(variables, byLevel, allPairs);
  return {
    matches: Math.min(Math.max(credible * sumOf(sample.p), EM.leastMatches), allPairs / 2),
    variables: models,
    dependences: dependencesOf(sample, evidence, models),
    overlaps: evidence.overlaps,
    errors: errorWeights(sample.matchesByErrors(), unequal),
    limits,
  };
}

const isSettled = (before: State, after: State): boolean =>
  Math.abs(after.matches - before.matches) < EM.tolerance * (before.matches + EM.settledMatches) &&
  after.variables.every(({ m }, j) =>
    m.every((chance, level) => Math.abs(chance - before.variables[j].m[level]) < EM.tolerance),
  );

/** Fellegi and Sunter's two classes by EM, with the guard and the competition for records in the E step. */
export function fit(evidence: Evidence, cardinality: Cardinality): GradedFit {
  const { pairs, variables, countA, countB, allPairs } = evidence;
  const guards = guardsOf(variables, cardinality, evidence.overlaps);
  let sample = new Expectation(sequence(pairs.a.length), pairs, variables, cardinality);
  let state = startOf(evidence, guards);
  for (let round = 0; ; round++) {
    const prior = Math.log2(state.matches / (allPairs - state.matches));
    const factor = competitionFactor(cardinality, state.matches, countA, countB);
    const competing = prior + Math.log2(factor);
    if (round === EM.firstRounds) sample = sample.above(Math.min(-competing - EM.hopeless, EM.leastWeight));
    sample.weigh(state);
    if (round === 0) sample.compete(competing, EM.firstSweeps);
    for (const [g, guard] of guards.entries()) {
      const model = state.variables[guard.variable];
      const { m, u } = outrightRates(guard, model);
      // Pairs that lose a record to another pair mean little before the links have formed, or on a variable that matches often differ on.
      if (!guard.seldom && (round < EM.firstRounds || m > GUARD.idle * u)) continue;
      const bands = sample.bandsWithout(guard.variable);
      const held = { most: state.limits[g], taken: 1 - 1 / factor };
      model.ceilings = countsOf(guard, variables[guard.variable])
        .map((counted) =>
          bandOdds(sample.countBands(counted, bands), { ...outrightRates(counted, model), ...held }),
        )
        .reduce((least, odds) => least.map((own, band) => Math.min(own, odds[band])))
        .map((odds) => odds - prior + (guard.seldom ? 0 : GUARD.margin));
      sample.holdTo(guard, model, bands);
    }
    sample.compete(competing, EM.sweeps);
    const next = maximised(sample, evidence, guards);
    if (round >= EM.growingRounds) next.dependences = alsoIn(state.dependences, next.dependences);
    const converged = round > EM.firstRounds && isSettled(state, next);
    if (converged || round === EM.rounds) {
      const p = new Float64Array(pairs.a.length);
      sample.places.forEach((place, i) => (p[place] = sample.p[i]));
      const { matches, limits, ...weighting } = state;
      // Real matches can lack a core while their class forms, so it is judged only now.
      const share = (credibleByCore(sample.p, sample.unequal) * matches) / allPairs;
      return {
        parameters: { ...weighting, share, cardinality },
        p,
        converged: Math.abs(next.matches - matches) < EM.drift * matches + 1,
      };
    }
    state = next;
  }
}
