// A decision knows a record by a hash of its content and, in a file with ids, by a hash of its id. Ids are short, so
// trying them all would find one from its hash. Where records stay out of git, those hashes are kept under .cache/ instead.
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { replaceText } from "../../io/write/replacing.ts";
import { keepsRecordsOut } from "../../store/git.ts";
import type { Project } from "../project/project.ts";

interface Marked {
  records?: string[];
}

const pathIn = ({ folder }: Project): string => join(folder.path, ".cache", "id-marks");
const contentOf = (mark: string): string => mark.split("i")[0];

const wholeMarks = (project: Project): string[] =>
  existsSync(pathIn(project)) ? readFileSync(pathIn(project), "utf8").split("\n") : [];

const remarked = <T extends Marked>(decisions: readonly T[], change: (mark: string) => string): T[] =>
  decisions.map((decision) =>
    decision.records ? { ...decision, records: decision.records.map(change) } : decision,
  );

export const marksWithIds = (decisions: readonly Marked[]): string[] =>
  decisions.flatMap(({ records = [] }) => records.filter((mark) => mark !== contentOf(mark)));

/** The decisions as the project may store them. */
export function withIdsHidden<T extends Marked>(project: Project, decisions: readonly T[]): T[] {
  const marks = marksWithIds(decisions);
  if (marks.length === 0 || !keepsRecordsOut(project.data)) return [...decisions];
  const known = wholeMarks(project);
  const all = [...new Set([...known, ...marks])];
  if (all.length > known.length) {
    // Unlike a cache, the file cannot always be rebuilt, and colleagues who share the project need it.
    mkdirSync(dirname(pathIn(project)), { recursive: true });
    replaceText(pathIn(project), all.join("\n"));
  }
  return remarked(decisions, contentOf);
}

export function withIdsRestored<T extends Marked>(project: Project, decisions: readonly T[]): T[] {
  const whole = new Map(wholeMarks(project).map((mark) => [contentOf(mark), mark]));
  return remarked(decisions, (mark) => whole.get(mark) ?? mark);
}
