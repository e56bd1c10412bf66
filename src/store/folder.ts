import {
  appendFileSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { DataFileSync } from "lowdb/node";
import { InputError } from "../engine/errors.ts";
import { checkName, emptyProject, parseProject, type ProjectData, sealed } from "./format.ts";

const PROJECT_FILE = "project.json";
const STAGING = ".staging";

const GIT_FILES = {
  ".gitignore": "/.lock*\n/.staging/\n/.cache/\n/relais.log\n/reports/*-refused.txt\n*.partial\n",
  // Tables are checked by their bytes, so git must not convert line ends.
  ".gitattributes": "* -text\n",
};

export const tableFile = (name: string): string => `tables/${checkName("table", name)}.csv`;
export const reportFile = (name: string): string => `reports/${checkName("report", name)}`;

export const filesOf = ({ tables, reports }: ProjectData): string[] => [
  ...Object.keys(tables).map(tableFile),
  ...Object.keys(reports).map(reportFile),
];

export const isProject = (path: string): boolean => existsSync(join(path, PROJECT_FILE));

const projectFile = (path: string): DataFileSync<ProjectData> =>
  new DataFileSync(path, {
    parse: (text) => parseProject(text, path),
    stringify: (data) => `${JSON.stringify(data, null, 2)}\n`,
  });

/**
 * A project on disk. Changes are written under .staging/, and count from the moment a project.json appears there.
 * They are then moved into place; if that is cut short, readers look in both places and the next writer finishes it.
 */
export class ProjectFolder {
  readonly path: string;
  private drafting = false;

  constructor(path: string) {
    if (!isProject(path)) {
      throw new InputError(
        `${path} is not a relais project: it has no ${PROJECT_FILE}. Check the folder's name.`,
      );
    }
    this.path = realpathSync(path);
  }

  /** Makes the folder an empty project, unless it is a project already. */
  static create(path: string): void {
    if (isProject(path)) return;
    mkdirSync(path, { recursive: true });
    writeGitFiles(path);
    projectFile(join(path, PROJECT_FILE)).write(emptyProject());
  }

  read(): ProjectData {
    const data =
      projectFile(this.staged(PROJECT_FILE)).read() ?? projectFile(join(this.path, PROJECT_FILE)).read();
    if (!data)
      throw new InputError(`${join(this.path, PROJECT_FILE)} has gone. Restore it from git or a backup.`);
    return data;
  }

  /** Where a file of the project is to be read. */
  locate(file: string): string {
    const pending = this.drafting || existsSync(this.staged(PROJECT_FILE));
    return pending && existsSync(this.staged(file)) ? this.staged(file) : join(this.path, file);
  }

  /** Starts a change. The caller holds the lock. */
  begin(): void {
    this.settle();
    this.drafting = true;
  }

  /** Where a file of the change is to be written. */
  stage(file: string): string {
    if (!this.drafting) throw new Error(`${file} was written outside a change of the project.`);
    mkdirSync(dirname(this.staged(file)), { recursive: true });
    return this.staged(file);
  }

  commit(draft: ProjectData): ProjectData {
    const data = sealed(draft);
    for (const file of filesOf(data)) mkdirSync(dirname(join(this.path, file)), { recursive: true });
    writeGitFiles(this.path);
    projectFile(this.stage(PROJECT_FILE)).write(data);
    this.settle();
    return data;
  }

  /** Finishes a change that was committed, and discards one that was not. */
  settle(): void {
    this.drafting = false;
    const next = projectFile(this.staged(PROJECT_FILE)).read();
    if (next) {
      const files = filesOf(next);
      for (const file of files.filter((name) => existsSync(this.staged(name)))) {
        renameSync(this.staged(file), join(this.path, file));
      }
      const before = projectFile(join(this.path, PROJECT_FILE)).read() ?? next;
      for (const file of filesOf(before))
        if (!files.includes(file)) rmSync(join(this.path, file), { force: true });
      renameSync(this.staged(PROJECT_FILE), join(this.path, PROJECT_FILE));
    }
    rmSync(join(this.path, STAGING), { recursive: true, force: true });
  }

  /** Adds to the log, which is a convenience: a failure to write it stops nothing. */
  log(line: string): void {
    try {
      appendFileSync(join(this.path, "relais.log"), `${new Date().toISOString()} ${line}\n`);
    } catch {
      return;
    }
  }

  private staged(file: string): string {
    return join(this.path, STAGING, file);
  }
}

function writeGitFiles(folder: string): void {
  for (const [name, text] of Object.entries(GIT_FILES)) {
    const path = join(folder, name);
    if (existsSync(path)) continue;
    writeFileSync(`${path}.partial`, text);
    renameSync(`${path}.partial`, path);
  }
}
