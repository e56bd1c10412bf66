import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { InputError } from "../../engine/errors.ts";
import { readRows } from "../../io/read/files.ts";
import type { Project } from "./project.ts";

// The side files that steps read: marginals, pairs, repairs and dictionaries.

export type Rows = Awaited<ReturnType<typeof readRows>>;

const checksumOf = (path: string): string => createHash("sha256").update(readFileSync(path)).digest("hex");

/** Notes a file among the sources of the running step. */
export function noteSource(project: Project, recorded: string): void {
  project.useSource(recorded, checksumOf(project.absolute(recorded)));
}

export async function readSource(project: Project, recorded: string, header = true): Promise<Rows> {
  const rows = await readRows(project.absolute(recorded), {}, header);
  noteSource(project, recorded);
  return rows;
}

/** Refuses a source that is no longer what the tables were built from. */
export function checkSource(project: Project, recorded: string): void {
  const path = project.absolute(recorded);
  const sha256 = existsSync(path) && checksumOf(path);
  if (project.data.sources.some((source) => source.path === recorded && source.sha256 === sha256)) return;
  throw new InputError(
    `The source file ${path} ${sha256 ? "has changed" : "is missing"}. Put back the one that the project was ` +
      'built from, or rebuild with "relais run --accept-changes".',
  );
}
