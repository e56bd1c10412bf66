import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../engine/errors.ts";
import { replaceFile } from "../io/write/files.ts";
import { reportData } from "../workflow/overview/overview.ts";
import type { Project } from "../workflow/project/project.ts";
import { checkTarget } from "../workflow/save/export.ts";
import { pageDocument } from "./document.ts";

/** Writes the charts and the method as one offline page, whole or not at all. */
export async function writeReport(project: Project, file: string, truth?: string): Promise<void> {
  const path = resolve(file);
  // Requiring .html also keeps a mistyped name from overwriting a data file or a file of the project.
  if (!/\.html?$/i.test(path))
    throw new InputError(`${file} does not end in .html. Name the report so that it does.`);
  checkTarget(project, path);
  const { html } = pageDocument(await reportData(project, truth));
  await replaceFile(path, (partial) => writeFileSync(partial, html));
}
