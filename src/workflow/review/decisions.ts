import { existsSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { rowsOf, tableOf } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import { type Verdict, VERDICTS } from "../../engine/review/apply-review.ts";
import { readLines } from "../../io/read/files.ts";
import { tableFile } from "../../store/folder.ts";
import type { Project } from "../project/project.ts";
import { loadTable, saveTables } from "../project/storage.ts";
import { withIdsHidden, withIdsRestored } from "./id-marks.ts";

// The table of a person's decisions. No step makes it, so nothing can rebuild it and nothing may drop it.

export const DECISIONS = "review_decisions";
const COLUMNS = [
  "key_dsa",
  "key_dsb",
  "decision",
  "digest",
  "reviewer",
  "note",
  "purpose",
  "record_dsa",
  "record_dsb",
];
/** Formats 1 and 2 had fewer columns, and a table that has no more to say keeps to theirs. */
const WIDTHS = [4, 7, COLUMNS.length];
const [FEWEST_COLUMNS] = WIDTHS;

export interface PairDecision {
  keyA: number;
  keyB: number;
  verdict: Verdict;
  /** A hash of the two records as they were read, by which a change to them is noticed. */
  digest: string;
  /** The login of whoever decided. */
  reviewer?: string;
  note?: string;
  /** Whether it was made to measure the errors, so that the model must not learn from it. */
  audit?: boolean;
  /** Whether it follows from splitting or joining clusters. It is then one of many alike, and does not teach either. */
  regrouping?: boolean;
  /** The marks by which the two records are found again. */
  records?: string[];
}

const identityOf = ({ keyA, keyB, digest }: PairDecision): string => `${keyA},${keyB},${digest}`;

/** Where two lists decide the same pair of the same data, the later one holds. */
export const mergeDecisions = (...lists: (readonly PairDecision[])[]): PairDecision[] =>
  [...new Map(lists.flat().map((decision) => [identityOf(decision), decision])).values()].sort(
    (x, y) => x.keyA - y.keyA || x.keyB - y.keyB || (x.digest < y.digest ? -1 : 1),
  );

const decisionOf = ([
  keyA,
  keyB,
  verdict,
  digest,
  reviewer,
  note,
  purpose,
  ...records
]: readonly string[]): PairDecision => ({
  keyA: Number(keyA),
  keyB: Number(keyB),
  verdict: verdict as Verdict,
  digest,
  ...(reviewer && { reviewer }),
  ...(note && { note }),
  ...(purpose === "audit" && { audit: true }),
  ...(purpose === "cluster" && { regrouping: true }),
  ...(records[0] && records[1] && { records }),
});

const cellsOf = ({
  keyA,
  keyB,
  verdict,
  digest,
  reviewer = "",
  note = "",
  audit,
  regrouping,
  records = ["", ""],
}: PairDecision): string[] => [
  String(keyA),
  String(keyB),
  verdict,
  digest,
  reviewer,
  note,
  audit ? "audit" : regrouping ? "cluster" : "",
  ...records,
];

/** For project.json, which gets no login and no note. */
export const decisionLine = ({ reviewer, note, ...decision }: PairDecision): string =>
  cellsOf(decision).join().replace(/,+$/, "");

export async function loadDecisions(project: Project): Promise<PairDecision[]> {
  if (!(DECISIONS in project.data.tables)) return [];
  return withIdsRestored(project, rowsOf(await loadTable(project, DECISIONS)).map(decisionOf));
}

/** Replaces the table. The caller must drop or rebuild the result that was built on the old one. */
export function saveDecisions(project: Project, decisions: readonly PairDecision[]): Promise<void> {
  return project.transact(async (change) => {
    project.clear(["review"]);
    change.stage = "review";
    const rows = withIdsHidden(project, mergeDecisions(decisions)).map(cellsOf);
    const width = WIDTHS.find((most) => !rows.some((cells) => cells.slice(most).some(Boolean)));
    if (rows.length > 0)
      await saveTables(project, {
        [DECISIONS]: tableOf(
          COLUMNS.slice(0, width),
          rows.map((cells) => cells.slice(0, width)),
        ),
      });
  });
}

const ROW = new RegExp(`^[1-9]\\d{0,9},[1-9]\\d{0,9},(${VERDICTS.join("|")}),h[0-9a-f]{16}$`);

/** The file as it now is, whatever its checksum, if it is there. */
export async function readDecisionFile(project: Project): Promise<PairDecision[] | undefined> {
  const path = project.folder.locate(tableFile(DECISIONS));
  return existsSync(path) ? withIdsRestored(project, parseDecisions(await readLines(path), path)) : undefined;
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

/** With whatever separator a spreadsheet has saved it. A line that is no CSV is one cell. */
function cellsIn(line: string): string[] {
  try {
    return parse(line, { delimiter: /[,;\t]/.exec(line)?.[0], trim: true, relax_quotes: true })[0] ?? [];
  } catch {
    return [line];
  }
}

export function parseDecisions(lines: readonly string[], path: string): PairDecision[] {
  const decisions = new Map<string, PairDecision>();
  for (const [index, line] of lines.entries()) {
    const cells = cellsIn(line);
    const first = cells.slice(0, FEWEST_COLUMNS).join();
    if (cells.join("") === "" || first === COLUMNS.slice(0, FEWEST_COLUMNS).join()) continue;
    const refuse = (fault: string): InputError => new InputError(`${path}:${index + 1}: ${fault}`);
    if (/^[<=>|]{7}/.test(line))
      throw refuse("git conflict markers. Delete the markers, and keep the rows of both sides.");
    if (!ROW.test(first) || cells.length > COLUMNS.length)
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
