import { counted, formatCount } from "../../engine/words.ts";
import { Project } from "../project/project.ts";

/** More matches than a file has records is the usual sign that households were taken for the match class. Gives that doubt, if so. */
export function excessOf(project: Project, expectedMatches: number): string[] | undefined {
  const { dsa, dsb } = project.data.tables;
  if (project.deduplicate || Math.round(expectedMatches) <= Math.min(dsa.rows, dsb.rows)) return undefined;
  const [file, records] = dsa.rows <= dsb.rows ? ["A", dsa.rows] : ["B", dsb.rows];
  const doubt =
    `The model estimates ${formatCount(expectedMatches)} matches, more than the ${counted(Number(records), "record")} of ${file}. Unless a record can ` +
    "have several, it has taken related records, such as housemates, for matches, and its error rates are too low. " +
    "Use Linkage 1:1, or fewer of the variables that go together.";
  project.notice(doubt);
  return [doubt];
}
