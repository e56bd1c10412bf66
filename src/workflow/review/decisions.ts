import { existsSync } from "node:fs";
import { rowsOf, tableOf } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import { type Verdict, VERDICTS } from "../../engine/review/apply-review.ts";
import { readLines } from "../../io/read/files.ts";
import { tableFile } from "../../store/folder.ts";
import type { Project } from "../project/project.ts";
import { loadTable, saveTables } from "../project/storage.ts";

// The table of a person's decisions. No step makes it, so nothing can rebuild it and nothing may drop it.

export const DECISIONS = "review_decisions";
const COLUMNS = ["key_dsa", "key_dsb", "decision", "digest"];

export interface PairDecision {
  keyA: number;
  keyB: number;
  verdict: Verdict;
  /** A hash of the two records as they were read, by which a change to them is noticed. */
  digest: string;
}

const identityOf = ({ keyA, keyB, digest }: PairDecision): string => `${keyA},${keyB},${digest}`;

/** Where two lists decide the same pair of the same data, the later one holds. */
export const mergeDecisions = (...lists: (readonly PairDecision[])[]): PairDecision[] =>
  [...new Map(lists.flat().map((decision) => [identityOf(decision), decision])).values()].sort(
    (x, y) => x.keyA - y.keyA || x.keyB - y.keyB || (x.digest < y.digest ? -1 : 1),
  );

const decisionOf = ([keyA, keyB, verdict, digest]: readonly string[]): PairDecision => ({
  keyA: Number(keyA),
  keyB: Number(keyB),
  verdict: verdict as Verdict,
  digest,
});

const cellsOf = ({ keyA, keyB, verdict, digest }: PairDecision): (string | number)[] => [
  keyA,
  keyB,
  verdict,
  digest,
];

export const decisionLine = (decision: PairDecision): string => cellsOf(decision).join();

export async function loadDecisions(project: Project): Promise<PairDecision[]> {
  return DECISIONS in project.data.tables ? rowsOf(await loadTable(project, DECISIONS)).map(decisionOf) : [];
}

/** Replaces the table. The caller must drop or rebuild the result that was built on the old one. */
export function saveDecisions(project: Project, decisions: readonly PairDecision[]): Promise<void> {
  return project.transact(async (change) => {
    project.clear(["review"]);
    change.stage = "review";
    if (decisions.length > 0)
      await saveTables(project, { [DECISIONS]: tableOf(COLUMNS, mergeDecisions(decisions).map(cellsOf)) });
  });
}

const ROW = new RegExp(`^[1-9]\\d{0,9},[1-9]\\d{0,9},(${VERDICTS.join("|")}),h[0-9a-f]{16}$`);

/** The file as it now is, whatever its checksum, if it is there. */
export async function readDecisionFile({ folder }: Project): Promise<PairDecision[] | undefined> {
  const path = folder.locate(tableFile(DECISIONS));
  return existsSync(path) ? parseDecisions(await readLines(path), path) : undefined;
}

/** For `relais run`: takes in a git merge or an edit of the file. */
export async function adoptDecisionFile(project: Project, acceptLoss: boolean): Promise<void> {
  const decisions = await readDecisionFile(project);
  if (decisions) return saveDecisions(project, decisions);
  if (!(DECISIONS in project.data.tables)) return;
  if (!acceptLoss) {
    throw new InputError(
      `The review decisions ${project.folder.locate(tableFile(DECISIONS))} are missing, and cannot be rebuilt. Restore the file from git or a backup, ` +
        "or run again with --accept-changes to go on without them.",
    );
  }
  project.notice("The review decisions are missing, so the result is the model's alone.");
  return saveDecisions(project, []);
}

export function parseDecisions(lines: readonly string[], path: string): PairDecision[] {
  const decisions = new Map<string, PairDecision>();
  for (const [index, line] of lines.entries()) {
    const cells = line.split(/[,;\t]/).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
    if (cells.join("") === "" || cells.join() === COLUMNS.join()) continue;
    const refuse = (fault: string): InputError => new InputError(`${path}:${index + 1}: ${fault}`);
    if (/^[<=>|]{7}/.test(line))
      throw refuse("git conflict markers. Delete the markers, and keep the rows of both sides.");
    if (!ROW.test(cells.join()))
      throw refuse(`a row needs two keys, one of ${VERDICTS.join(", ")}, and the digest that relais wrote.`);
    const decision = decisionOf(cells);
    const earlier = decisions.get(identityOf(decision))?.verdict ?? decision.verdict;
    if (earlier !== decision.verdict)
      throw refuse(
        `the pair ${cells[0]}, ${cells[1]} is decided as ${earlier} and as ${decision.verdict}. Delete one of its rows.`,
      );
    decisions.set(identityOf(decision), decision);
  }
  return [...decisions.values()];
}
