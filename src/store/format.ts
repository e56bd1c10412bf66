import { createHash } from "node:crypto";
import * as z from "zod";
import { DEFAULT_MISSING } from "../engine/columns/dataset.ts";
import { InputError } from "../engine/errors.ts";
import { associationSchema } from "./variables.ts";

/**
 * Format 2 stores the graded model by the names of its levels, and lets a variable be derived from columns. Format 3 has
 * records' ids, stacked files and updates, format 4 the choice of what goes into git, format 5 the parts of a whole name,
 * format 6 how neighbours are looked up, and format 7 the variables that are made from names. Projects of the earlier formats are read as they are.
 */
const FORMAT = 7;

/** The name of a table, report or backup: one harmless part of a path. */
export const SAFE_NAME = /^(?![. -])[\p{L}\p{M}\p{N}_. -]{1,100}(?<![. ])$/u;

export function checkName(what: string, name: string): string {
  if (SAFE_NAME.test(name)) return name;
  throw new InputError(
    `${JSON.stringify(name.slice(0, 60))} cannot name a ${what}. Begin with a letter or digit, and use up to 100 ` +
      "letters, digits, spaces, dots, hyphens and underscores.",
  );
}

const name = z.string().regex(SAFE_NAME);

export const outputSchema = z.object({
  folder: z.string(),
  separator: z.string(),
  first: z.enum(["a", "b"]),
  verbatim: z.boolean(),
});

/**
 * The content of project.json. A source, table or report is dropped when the stage in its `stage` is redone.
 */
const projectSchema = z.object({
  format: z.literal([1, 2, 3, 4, 5, 6, FORMAT]),
  sources: z.array(z.object({ path: z.string(), sha256: z.string(), stage: z.string() })),
  steps: z.array(z.object({ step: z.string(), params: z.unknown(), outcome: z.unknown().optional() })),
  variables: z.array(associationSchema),
  missing: z.array(z.string()),
  output: outputSchema,
  /** What .gitignore lets through. It is absent from the earlier formats, and "as it was" once their user has been told. */
  inGit: z.enum(["no records", "everything", "as it was"]).optional(),
  /** The column that results are evaluated against, if one was named. */
  truth: z.string().optional(),
  /** A digest of the steps that `relais link` last made, by which it notices work done since. */
  linked: z.string().optional(),
  tables: z.record(
    name,
    z.object({
      stage: z.string(),
      columns: z.array(z.string()),
      rows: z.number(),
      sha256: z.string(),
      /** Whether its file is named for having the names of blocks. */
      byBlock: z.literal(true).optional(),
    }),
  ),
  reports: z.record(name, z.object({ stage: z.string() })),
  /** A digest of the recipe from which the tables were built, by which an edit by hand is noticed. */
  built: z.string(),
});

export type ProjectData = z.infer<typeof projectSchema>;
export type OutputSettings = ProjectData["output"];

export const digestOf = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex");

const recipeDigest = ({ steps, variables, missing }: ProjectData): string =>
  digestOf([steps, variables, missing]).slice(0, 16);

export const wasEdited = (data: ProjectData): boolean => data.built !== recipeDigest(data);

/** Ready to save: in one fixed order, so that the same steps give the same bytes. */
export function sealed(data: ProjectData): ProjectData {
  const sorted = <T>(items: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(items).sort(([x], [y]) => (x < y ? -1 : 1)));
  const ordered = projectSchema.parse({
    ...data,
    format: FORMAT,
    tables: sorted(data.tables),
    reports: sorted(data.reports),
  });
  return { ...ordered, built: recipeDigest(ordered) };
}

export const emptyProject = (inGit: ProjectData["inGit"]): ProjectData =>
  sealed({
    format: FORMAT,
    sources: [],
    steps: [],
    variables: [],
    missing: [...DEFAULT_MISSING],
    output: { folder: "output", separator: ";", first: "a", verbatim: false },
    inGit,
    tables: {},
    reports: {},
    built: "",
  });

export const CONFLICT_MARKER = /^(<{7}|>{7})( |\r?$)/m;

export function parseProject(text: string, path: string): ProjectData {
  const marker = CONFLICT_MARKER.exec(text);
  if (marker) {
    const line = text.slice(0, marker.index).split("\n").length;
    throw new InputError(
      `${path}:${line}: git conflict markers. Keep one side (git checkout --ours or --theirs), ` +
        'then rebuild the tables with "relais run".',
    );
  }
  const damaged = (fault: string): InputError =>
    new InputError(
      `${path} is damaged, or is not a relais project: ${fault}. Mend it, or restore it from git.`,
    );
  let json: { format?: unknown } | null;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw damaged((error as Error).message);
  }
  if (typeof json?.format === "number" && json.format > FORMAT) {
    throw new InputError(
      `${path} has format version ${json.format}, and this relais reads up to ${FORMAT}. Install a newer relais.`,
    );
  }
  const parsed = projectSchema.safeParse(json);
  if (!parsed.success) throw damaged(describeIssue(parsed.error));
  return parsed.data;
}

export function describeIssue({ issues: [{ path, message }] }: z.ZodError): string {
  return path.length > 0 ? `${path.join(".")}: ${message}` : message;
}
