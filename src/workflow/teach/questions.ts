import { Forest } from "../../engine/assign/forest.ts";
import { sequence } from "../../engine/columns/arrays.ts";
import { cellOf } from "../../engine/columns/dataset.ts";
import { type HeldTable, tableOf } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import type { Askable } from "../../engine/graded/teaching/questions.ts";
import { type MatchLimits, RecordUse } from "../../engine/review/record-use.ts";
import { distinctPairs, findPair } from "../../engine/space/pair-list.ts";
import { auditedPairs } from "../audit/sample.ts";
import { linkageOf } from "../data/linkage.ts";
import { scoredFrom, thresholdsOf } from "../model/scores.ts";
import { needsModel } from "../project/needs.ts";
import { Project } from "../project/project.ts";
import { isOneToOne } from "../result/links.ts";
import { matchLimitsOf } from "../review/apply.ts";
import { type DecidedPair, type Pair, pairListOf, pairsIn, sortDecisions } from "../review/in-force.ts";
import { shownColumns } from "../review/pair-view.ts";
import { forbiddenIn, requiredIn } from "./rules.ts";
import { answersIn, isTeachable, lessonOf } from "./taught.ts";

/**
 * No pair is asked whose answer could contradict another. Where a record has one match at most, it is in one open question
 * only, and in none once it is matched. In deduplication the pairs that are asked form no circle.
 */
export function askableAfter(
  decided: readonly DecidedPair[],
  limits: MatchLimits,
  settled?: (a: number, b: number) => boolean,
): Askable {
  const asked = new Set<number>();
  const answered = new Uint8Array(limits.records.a);
  const taken = new RecordUse(limits);
  const joined = limits.deduplicate ? new Forest(limits.records.a) : undefined;
  const note = (a: number, b: number, takes = true): void => {
    asked.add(a * limits.records.b + b);
    answered[a] = 1;
    joined?.join(a, b);
    if (takes) taken.add(a, b);
  };
  for (const { a, b, verdict } of decided) note(a, b, verdict === "match");
  return {
    note,
    allows: (a, b) =>
      taken.count(a, b) === 0 &&
      !(answered[a] && asked.has(a * limits.records.b + b)) &&
      !(joined && joined.root(a) === joined.root(b)) &&
      !settled?.(a, b),
  };
}

/** The pairs that a rule has settled, or that belong to the audit. */
export async function settledIn(project: Project): Promise<(a: number, b: number) => boolean> {
  const forbids = await forbiddenIn(project);
  const known = distinctPairs(await requiredIn(project), pairListOf(await auditedPairs(project)));
  return (a, b) => findPair(known, a, b) >= 0 || Boolean(forbids?.(a, b));
}

/** The pairs most worth asking. For a model that does not learn, they are those nearest to even odds. */
export async function questionsFor(project: Project, count: number): Promise<Pair[]> {
  const lacking = needsModel(project);
  if (lacking) throw new InputError(`Asking needs ${lacking} first.`);
  const { inForce } = await sortDecisions(project);
  const askable = askableAfter(
    inForce,
    await matchLimitsOf(project, isOneToOne(project)),
    await settledIn(project),
  );
  if (isTeachable(project))
    return pairsIn((await lessonOf(project, answersIn(inForce))).questions(askable, count));
  project.notice("This model does not learn from answers, so they will settle only the pairs asked.");
  const { a, b, p } = await scoredFrom(project, (await thresholdsOf(project)).unmatch);
  const chosen: Pair[] = [];
  for (const i of sequence(p.length).sort(
    (x, y) => Math.abs(p[x] - 1 / 2) - Math.abs(p[y] - 1 / 2) || x - y,
  )) {
    if (chosen.length === count) break;
    if (!askable.allows(a[i], b[i])) continue;
    askable.note(a[i], b[i]);
    chosen.push({ a: a[i], b: b[i] });
  }
  return chosen;
}

/** The questions as a table to fill in, with the two values of each variable side by side. It shows no score, and not the truth. */
export async function questionTable(
  project: Project,
  pairs: readonly Pair[],
  purpose: "teach" | "audit",
): Promise<HeldTable> {
  const linkage = await linkageOf(project);
  const shown = shownColumns(linkage, project.data.truth).flatMap(({ name, ...sides }) =>
    (["a", "b"] as const).flatMap((side) =>
      sides[side] ? { name: `ds${side}_${name}`, side, column: sides[side] } : [],
    ),
  );
  return tableOf(
    ["key_dsa", "key_dsb", "answer", ...shown.map(({ name }) => name), "note", "purpose"],
    pairs.map((pair) => [
      linkage.a.keys[pair.a],
      linkage.b.keys[pair.b],
      "",
      ...shown.map(({ side, column }) => cellOf(column, pair[side])),
      "",
      purpose,
    ]),
  );
}
