import {
  accessSync,
  appendFileSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { DataFileSync } from "lowdb/node";
import { InputError } from "../engine/errors.ts";
import { checkName, emptyProject, parseProject, type ProjectData, sealed } from "./format.ts";
import { OutsideFiles } from "./outside.ts";

const PROJECT_FILE = "project.json";
const STAGING = ".staging";
const JOURNAL = "outside";

/**
 * Temporary folders, ignored by git: for a backup being made or deleted, and for rerunning an earlier pass.
 */
export const WORKPLACES = { backup: "backups/.partial", pass: ".cache/pass" };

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
 * A project on disk. A change is written under .staging/, and is committed at the moment a project.json
 * appears there. Its files are then moved into place; if that is interrupted, readers look in both places and
 * the next writer finishes the move.
 */
export class ProjectFolder {
  readonly path: string;
  private readonly outside: OutsideFiles;
  private drafting = false;

  constructor(path: string) {
    if (!isProject(path)) {
      throw new InputError(
        `${path} is not a relais project: it has no ${PROJECT_FILE}. Check the folder's name.`,
      );
    }
    this.path = realpathSync(path);
    this.outside = new OutsideFiles(this.path, this.staged(JOURNAL));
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

  /**
   * A version stamp, from inodes and change times. It differs after any commit, even one that restores
   * earlier content.
   */
  stamp(): string {
    const staged = this.staged(PROJECT_FILE);
    const landing = existsSync(staged) ? [this.staged("tables"), this.staged("reports")] : [];
    return [staged, ...landing, join(this.path, PROJECT_FILE)]
      .map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }))
      .map((found) => `${found?.ino} ${found?.ctimeNs}`)
      .join();
  }

  /** Where a file of the project is to be read. */
  locate(file: string): string {
    const pending = this.drafting || existsSync(this.staged(PROJECT_FILE));
    return pending && existsSync(this.staged(file)) ? this.staged(file) : join(this.path, file);
  }

  /** Where a table is cached. */
  cacheOf(table: string): string {
    return join(this.path, ".cache", "tables", checkName("table", table));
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

  /** Where a file that the change saves outside the project is to be written. */
  stageOutside(target: string): string {
    this.stage(JOURNAL);
    return this.outside.add(target);
  }

  /**
   * Removes the half-written files outside the project. Unlike `settle`, it is safe beside a running step.
   */
  discardOutside(): void {
    if (!existsSync(this.staged(PROJECT_FILE))) this.outside.discard();
  }

  commit(draft: ProjectData): ProjectData {
    const data = sealed(draft);
    // Check that every destination folder is writable before committing, since a committed change cannot be
    // rolled back if moving its files fails.
    for (const folder of new Set(filesOf(data).map((file) => dirname(join(this.path, file))))) {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
    }
    writeGitFiles(this.path);
    projectFile(this.stage(PROJECT_FILE)).write(data);
    this.settle();
    return data;
  }

  /** Finishes a change that was committed, and discards one that was not. */
  settle(): void {
    this.drafting = false;
    const next = projectFile(this.staged(PROJECT_FILE)).read();
    const failure = next && this.outside.land();
    if (next) {
      const files = filesOf(next);
      for (const file of files.filter((name) => existsSync(this.staged(name)))) {
        renameSync(this.staged(file), join(this.path, file));
      }
      const before = projectFile(join(this.path, PROJECT_FILE)).read() ?? next;
      for (const file of filesOf(before))
        if (!files.includes(file)) rmSync(join(this.path, file), { force: true });
      for (const table of Object.keys(before.tables))
        if (!(table in next.tables)) rmSync(this.cacheOf(table), { force: true });
      renameSync(this.staged(PROJECT_FILE), join(this.path, PROJECT_FILE));
    }
    this.outside.discard();
    for (const folder of [STAGING, ...Object.values(WORKPLACES)])
      rmSync(join(this.path, folder), { recursive: true, force: true });
    if (failure) throw failure;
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
