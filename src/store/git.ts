// What a project lets into git.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { ProjectData } from "./format.ts";

export const GIT_FILES = [".gitignore", ".gitattributes"];

/** Tables are checked by their bytes, so git must not convert line ends. */
const ATTRIBUTES = "* -text\n";

const NEVER = "/.lock*\n/.staging/\n/.cache/\n/relais.log\n/reports/*-refused.txt\n*.partial\n";

/** Under Blocking these have a row for each block, which is named by its records' value. */
const MAY_NAME_BLOCKS = [
  "contingency_table",
  "mu_table",
  "relais_marginals_probabilities",
  "deterministic_true_table",
];

/** The tables that hold only counts, estimates, decisions and the numbers of records. A new table is not among them until it is listed. */
const WITHOUT_VALUES = [
  ...["audit_sample", "review_decisions", "kept_crosswalk", "kept_model", "kept_records", "kept_scores"],
  ...[
    "matchtable",
    "possiblematchtable",
    "residual_dsa",
    "residual_dsb",
    "clusters",
    "earlier_matches",
    "earlier_clusters",
  ],
  ...["reconciled_schema", "indicators", "blocking_adequacy", "correlation", "suggestions"],
  ...["answers", "classes", "dependence", "errors", "guard", "levels", "unlikely", "weights"].map(
    (name) => `graded_${name}`,
  ),
  ...MAY_NAME_BLOCKS,
];

const BEGIN =
  "# Start of the rules that keep records out of git. To version a file of your own, add !/its-name below them.";
const END = "# End of the rules that keep records out of git.";

/** Everything is ignored unless it is named, as sources, exports and reports may be put anywhere in the folder. */
const NO_RECORDS = [
  ...[BEGIN, "/*", "!/.gitattributes", "!/.gitignore", "!/project.json", "!/tables/", "/tables/*"],
  ...WITHOUT_VALUES.map((name) => `!/tables/${name}.csv`),
  `${END}\n`,
].join("\n");

export const keepsRecordsOut = ({ inGit }: ProjectData): boolean => inGit === "no records";

/** The text of .gitignore for a project, with the user's own lines of the `present` one. They come last, and so prevail. */
function gitIgnoreFor(data: ProjectData, present = NEVER): string {
  const [from, to] = [present.indexOf(BEGIN), present.indexOf(END)];
  const hasRules = from >= 0 && to > from;
  if (hasRules === keepsRecordsOut(data)) return present;
  if (!hasRules) return NO_RECORDS + present;
  return present.slice(0, from) + present.slice(to + END.length).replace(/^\r?\n/, "");
}

/** Those of `GIT_FILES` that a project's folder lacks or has wrong, each with its text. */
export function changedGitFiles(folder: string, data: ProjectData): [name: string, text: string][] {
  return GIT_FILES.flatMap((name): [string, string][] => {
    const path = join(folder, name);
    const present = existsSync(path) ? readFileSync(path, "utf8") : undefined;
    const text = name === ".gitignore" ? gitIgnoreFor(data, present) : (present ?? ATTRIBUTES);
    return text === present ? [] : [[name, text]];
  });
}

/**
 * Whether a table is to lie in a file of another name. Git goes on tracking a file that it has once been given, so
 * ignoring the usual one would not keep the names of blocks out.
 */
export const liesApart = (data: ProjectData, name: string): boolean =>
  keepsRecordsOut(data) && MAY_NAME_BLOCKS.includes(name) && data.tables[name].columns[0] === "block";

/** Whether a clone lacks the table. */
export const staysOutOfGit = (data: ProjectData, name: string): boolean =>
  keepsRecordsOut(data) && (!WITHOUT_VALUES.includes(name) || liesApart(data, name));
