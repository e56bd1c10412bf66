import { AUDIT } from "../../engine/audit/constants.ts";
import { Project } from "../project/project.ts";
import { isOneToOne } from "../result/links.ts";
import { idOf, type Pair, sortDecisions } from "../review/in-force.ts";
import { keepingResult } from "../teach/learn.ts";
import { audit } from "./audit.ts";
import { auditedPairs } from "./sample.ts";

/** The pairs of the sample that nobody has answered. */
async function unanswered(project: Project): Promise<Pair[]> {
  const decided = new Set((await sortDecisions(project)).inForce.map(idOf));
  return (await auditedPairs(project)).filter((pair) => !decided.has(idOf(pair)));
}

/**
 * At most `count` pairs to answer. They are those that the audit still lacks; if it lacks none, it is enlarged by `count`.
 * Without a count, a new audit has the usual size, and a finished one is left as it is.
 */
export async function auditQuestions(project: Project, count?: number, seed?: number): Promise<Pair[]> {
  const present = project.find(audit)?.params;
  const wanted = { seed: seed ?? present?.seed ?? 1, oneToOne: isOneToOne(project) };
  const goesOn = present?.seed === wanted.seed && present.oneToOne === wanted.oneToOne;
  const open = goesOn ? (await unanswered(project)).length : 0;
  const pairs = goesOn ? present.pairs + Math.max(0, (count ?? 0) - open) : (count ?? AUDIT.pairs);
  if (!goesOn || pairs > present.pairs)
    await keepingResult(project, () => project.apply(audit, { pairs, ...wanted }));
  return (await unanswered(project)).slice(0, count);
}
