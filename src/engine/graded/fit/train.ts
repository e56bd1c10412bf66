import type { Linkage } from "../../columns/linkage.ts";
import { sumOf } from "../../model/scored.ts";
import type { Team } from "../../team.ts";
import { candidateKeys } from "../candidates/keys.ts";
import { type Captures, capturesOf, shareUnfound } from "../candidates/selection.ts";
import { sampledRows, type TrainingSample, trainingSampleOf } from "../candidates/training-sample.ts";
import { featuresOf, variablesOf } from "../columns/features.ts";
import type { Grading } from "../columns/gradings.ts";
import { detectRoles, type Guess } from "../columns/roles.ts";
import { GUESSED, KEYS, LARGE_FILE, NEIGHBOURS } from "../constants.ts";
import { scalesOf } from "../levels/rarity.ts";
import { type Cardinality, rounded } from "../parameters.ts";
import { type Fit, fit } from "./em.ts";
import { type Evidence, evidenceOf } from "./evidence.ts";

export interface Training extends Fit {
  /** With the role of each variable. */
  gradings: Grading[];
  sample: TrainingSample;
  captures: Captures;
}

/** The neighbours that each record should have next, or the same number if a wider search would not pay. */
function widened(
  { neighbours: { count }, keys, near }: TrainingSample,
  captures: Captures,
  records: number,
): number {
  if (count === 0) {
    const keysFail = keys.length < KEYS.enough || shareUnfound(captures) > NEIGHBOURS.unfound;
    return keysFail && records <= NEIGHBOURS.mostRecords ? NEIGHBOURS.count : 0;
  }
  const matches = captures.byNeighbours.reduce((sum, index) => sum + captures.p[index], 0);
  const more = NEIGHBOURS.widening * count;
  return matches > NEIGHBOURS.crowded * near.a.length && more * records <= NEIGHBOURS.mostPairs
    ? more
    : count;
}

/** The fit without a role that was only guessed, if that shows more matches than relatives could make. */
function fitWithout(role: Guess, evidence: Evidence, variable: number, first: Fit): Fit | undefined {
  const { countA, countB } = evidence;
  const least = Math.max(GUESSED[role] * Math.min(countA, countB), GUESSED.gain * sumOf(first.p));
  if (least > Math.min(countA, countB)) return undefined;
  const variables = evidence.variables.with(variable, { ...evidence.variables[variable], role: "other" });
  const second = fit({ ...evidence, variables }, first.parameters.cardinality);
  return sumOf(second.p) > least ? second : undefined;
}

/**
 * Fits the model on candidates of its own choosing, and widens the search as long as that finds many more matches.
 * `beforeWidening` may refuse a number of neighbours, by throwing.
 */
export async function train(
  linkage: Linkage,
  given: readonly Grading[],
  cardinality: Cardinality,
  team: Team,
  beforeWidening?: (count: number) => void,
): Promise<Training> {
  const variables = variablesOf(linkage, given);
  const { roles, guessed } = await detectRoles(variables, given);
  const gradings = given.map((grading, j) => ({ ...grading, role: roles[j] }));
  const features = featuresOf(linkage, gradings);
  const doubted = features.findIndex(({ role }) => role === guessed);
  const rows = sampledRows(linkage, variables);
  const scales = await scalesOf(features, rows, team);
  const records = Math.max(linkage.a.keys.length, linkage.b.keys.length);
  const everyPair = linkage.allPairs <= KEYS.fewPairs;
  // Large files try whole values first, and pay for looser keys and neighbours only if those fail.
  let keys = candidateKeys(linkage, variables, rows, records <= LARGE_FILE);
  for (let count = everyPair || records > LARGE_FILE ? 0 : NEIGHBOURS.count; ;) {
    const sample = await trainingSampleOf(linkage, variables, { rows, keys }, count, team);
    const evidence = await evidenceOf(features, scales, sample, team);
    const first = fit(evidence, cardinality);
    const second = guessed && doubted >= 0 ? fitWithout(guessed, evidence, doubted, first) : undefined;
    const { p, parameters, converged } = second ?? first;
    const captures = capturesOf(sample, p);
    const next = everyPair ? count : widened(sample, captures, records);
    if (next === count) {
      if (second && guessed) gradings[roles.indexOf(guessed)].role = "other";
      return { p, parameters: rounded(parameters), converged, gradings, sample, captures };
    }
    beforeWidening?.(next);
    if (count === 0) keys = candidateKeys(linkage, variables, rows, true);
    count = next;
  }
}
