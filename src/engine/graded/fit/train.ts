import type { Linkage } from "../../columns/linkage.ts";
import { sumOf } from "../../model/scored.ts";
import type { WorkerPool } from "../../worker-pool.ts";
import { candidateKeys } from "../candidates/keys.ts";
import { type Captures, capturesOf } from "../candidates/selection.ts";
import {
  sampledRows,
  type SampleSize,
  type TrainingSample,
  trainingSampleOf,
} from "../candidates/training-sample.ts";
import { enlargement, sameSize, type Search, widened } from "../candidates/widening.ts";
import { featuresOf, grouped, variablesOf } from "../columns/features.ts";
import type { Grading } from "../columns/gradings.ts";
import { detectRoles, type DoubtedRole } from "../columns/roles.ts";
import { DOUBTED_ROLE, GRADED_THRESHOLDS, IDLE, KEYS, LARGE_FILE, NEIGHBOURS } from "../constants.ts";
import { scalesOf } from "../levels/rarity.ts";
import { type Cardinality, rounded } from "../parameters.ts";
import { fit, type GradedFit } from "./em.ts";
import { type Compared, type Evidence, evidenceOf } from "./evidence.ts";
import { isIdle } from "./idle.ts";

export interface Training extends GradedFit {
  /** With the role of each variable. */
  gradings: Grading[];
  sample: TrainingSample;
  captures: Captures;
  /** The variables that say nothing of which pairs are matches. */
  idle: string[];
}

/** Each is told of work that takes much memory before it starts, and may refuse it by throwing. */
interface MemoryChecks {
  neighbours(count: number): void;
  sample(pairs: number, variables: number): void;
}

/**
 * Whether the matches `p` agree on one of the `groupNames`, like the books of one author, or are alike on the title, like the
 * houses of one street. But where only the title speaks, the others are idle, and the fit must stand for them to be left out.
 */
function mayBeGroups(
  variables: readonly Compared[],
  p: Float64Array,
  groupNames: readonly string[],
): boolean {
  const telling = variables.filter((one) => !isIdle(one, p, IDLE.faint));
  if (telling.some(({ name }) => groupNames.includes(name))) return true;
  return telling.some(({ role }) => role === "title") && (telling.length > 1 || variables.length === 1);
}

/** A role in doubt is wrong if a fit without it shows more matches than relatives could make, beside those of `p`. */
function isWrong(
  role: DoubtedRole,
  evidence: Evidence,
  cardinality: Cardinality,
  p: Float64Array,
  groupNames: readonly string[],
): boolean {
  const records = Math.min(evidence.countA, evidence.countB);
  const { gain, share, from, clear } = DOUBTED_ROLE[role];
  const least = Math.max(share * records, gain * sumOf(p));
  if (least > records) return false;
  const variables = evidence.variables.map((one): Compared =>
    one.role === role ? { ...one, role: "other" } : one,
  );
  const without = fit({ ...evidence, variables }, cardinality).p;
  if (role === "title" && mayBeGroups(evidence.variables, without, groupNames)) return false;
  return sumOf(without.filter((chance) => chance > from)) > Math.max(least, clear * sumOf(without));
}

/**
 * Two classes can only be told from one if the variables bear each other out. Where the matches agree on one variable
 * and hardly on several others, they are the records that share a value, like the payments of one payer. Unless
 * competition parts most such records, the others are taken for details that true pairs agree on.
 */
function restsOnOne(variables: number, faint: number, p: Float64Array, { a, b }: Cardinality): boolean {
  if (variables <= 2 || variables - faint !== 1) return false;
  return !(a || b) || sumOf(p.filter((chance) => chance >= GRADED_THRESHOLDS.match)) < sumOf(p) / 2;
}

/**
 * Fits the model on candidates of its own choosing, and widens the search as long as that finds many more matches.
 * Where matches are few, the last fit is on a larger sample.
 */
export async function train(
  linkage: Linkage,
  given: readonly Grading[],
  cardinality: Cardinality,
  pool: WorkerPool,
  checks?: MemoryChecks,
): Promise<Training> {
  const variables = variablesOf(linkage, given);
  const records = Math.max(linkage.a.keys.length, linkage.b.keys.length);
  const { roles, doubted, groupNames } = await detectRoles(variables, given, records);
  let onTrial = doubted;
  const gradings: Grading[] = given.map((grading, j) => ({ ...grading, role: roles[j] }));
  let features = featuresOf(linkage, gradings);
  const rows = sampledRows(linkage, variables);
  let scales = await scalesOf(features, linkage.allPairs, pool);
  const everyPair = linkage.allPairs <= KEYS.fewPairs;
  // Large files try whole values first, and pay for looser keys and neighbours only if those fail.
  let keys = candidateKeys(linkage, variables, rows, records <= LARGE_FILE);
  let randomTables: Evidence["randomTables"] | undefined;
  let narrower: Search | undefined;
  let size: SampleSize | undefined;
  let enlarged = false;
  const competing = cardinality.a || cardinality.b;
  for (let count = everyPair || records > LARGE_FILE ? 0 : NEIGHBOURS.count; ;) {
    const sample = await trainingSampleOf(linkage, variables, { rows, keys }, count, pool, size);
    const evidence = await evidenceOf(features, scales, sample, pool, randomTables);
    const { p, parameters, converged } = fit(evidence, cardinality);
    const wrong = onTrial.find((role) => isWrong(role, evidence, cardinality, p, groupNames));
    if (wrong) {
      // Only one role is dropped, and for good. Levels depend on the roles, so they are set again.
      onTrial = [];
      gradings[roles.indexOf(wrong)].role = "other";
      features = featuresOf(linkage, gradings);
      [scales, randomTables] = [await scalesOf(features, linkage.allPairs, pool), undefined];
      continue;
    }
    const groups = grouped(gradings);
    const idleBy = (bits?: number): Grading[][] =>
      groups.filter(([{ role }], j) => role === "other" && isIdle(evidence.variables[j], p, bits));
    const faint = idleBy(IDLE.faint);
    const chosen = faint.flat().some((grading) => given[gradings.indexOf(grading)].role);
    if (restsOnOne(groups.length, faint.length, p, cardinality) && !chosen) {
      for (const grading of faint.flat()) grading.role = "detail";
      features = featuresOf(linkage, gradings);
      randomTables = undefined;
      continue;
    }
    randomTables = evidence.randomTables;
    const captures = capturesOf(sample, p);
    const next = everyPair ? count : widened({ sample, captures }, narrower, records);
    if (next !== count) {
      checks?.neighbours(next);
      if (count === 0) keys = candidateKeys(linkage, variables, rows, true);
      else narrower = { sample, captures };
      [count, size, enlarged] = [next, narrower && !competing ? sameSize(sample) : undefined, false];
      continue;
    }
    const more: number | undefined = enlarged
      ? undefined
      : enlargement(sample, sumOf(p), features.length, linkage.allPairs);
    if (!more) {
      const names = idleBy().flatMap((group) => group.map(({ variable }) => variable));
      return { p, parameters: rounded(parameters), converged, gradings, sample, captures, idle: names };
    }
    checks?.sample((sample.pairs.a.length * more) / Math.min(sample.countA, sample.countB), features.length);
    // The roles have stood their trial, which would double the cost of a large fit.
    [size, enlarged, onTrial] = [{ records: more }, true, []];
  }
}
