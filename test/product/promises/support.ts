import { cpSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../support/scratch.ts";

/** Copies a format's fixtures, source files included, and gives the path of one project among them. */
export function copyOf(fixtures: string, project: string) {
  const folder = scratch();
  cpSync(fixtures, folder, { recursive: true });
  return join(folder, project);
}
