import {
  accessSync,
  appendFileSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { DataFileSync } from "lowdb/node";
import { InputError } from "../engine/errors.ts";
import {
  closeToOthers,
  prepareFile,
  putInPlace,
  replaceText,
  sealFile,
  syncFolders,
} from "../io/write/replacing.ts";
import { checkName, emptyProject, parseProject, type ProjectData, sealed } from "./format.ts";
import { changedGitFiles, GIT_FILES, liesApart } from "./git.ts";
import { OutsideFiles, unplaced } from "./outside.ts";

const PROJECT_FILE = "project.json";
const STAGING = ".staging";
const JOURNAL = "outside";

/**
 * Temporary folders, ignored by git: for a backup being made or deleted, and for rerunning an earlier pass.
 */
export const WORKPLACES = { backup: "backups/.partial", pass: ".cache/pass" };

export const tableFile = (name: string, table?: { byBlock?: boolean }): string =>
  `tables/${checkName("table", name)}${table?.byBlock ? ".by-block" : ""}.csv`;
export const reportFile = (name: string): string => `reports/${checkName("report", name)}`;

export const filesOf = ({ tables, reports }: ProjectData): string[] => [
  ...Object.entries(tables).map(([name, table]) => tableFile(name, table)),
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
 * the next writer finishes the move. Whatever a rename relies on is forced to the disk before it, and the rename itself
 * after it, so that a power cut leaves one of these states too.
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

  /** Makes the folder an empty project, unless it is a project already. An empty folder is closed to other users. */
  static create(path: string, inGit: ProjectData["inGit"] = "no records"): void {
    if (isProject(path)) return;
    mkdirSync(path, { recursive: true });
    if (readdirSync(path).length === 0) closeToOthers(path);
    const data = emptyProject(inGit);
    for (const [name, text] of changedGitFiles(path, data)) replaceText(join(path, name), text);
    const partial = join(path, `${PROJECT_FILE}.partial`);
    projectFile(partial).write(data);
    putInPlace(partial, join(path, PROJECT_FILE));
    syncFolders([dirname(path)]);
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
    return prepareFile(this.draft(file), join(this.path, file));
  }

  /** Where a file that the change saves outside the project is to be written. */
  stageOutside(target: string): string {
    this.draft(JOURNAL);
    return this.outside.add(target);
  }

  /** Has a file outside the project removed as the change lands. */
  removeOutside(target: string): void {
    this.draft(JOURNAL);
    this.outside.remove(target);
  }

  /**
   * Removes the half-written files outside the project. Unlike `settle`, it is safe beside a running step.
   */
  discardOutside(): void {
    if (!existsSync(this.staged(PROJECT_FILE))) this.outside.discard();
  }

  commit(draft: ProjectData): ProjectData {
    const data = sealed({ ...draft, tables: this.placeTables(draft) });
    // Check that every destination folder is writable before committing, since a committed change cannot be
    // rolled back if moving its files fails.
    for (const folder of new Set(filesOf(data).map((file) => dirname(join(this.path, file))))) {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
    }
    for (const [name, text] of changedGitFiles(this.path, data)) writeFileSync(this.stage(name), text);
    const next = this.draft(`next-${PROJECT_FILE}`);
    projectFile(next).write(data);
    const files = this.stagedAmong(data);
    for (const file of files) sealFile(this.staged(file), this.predecessor(file));
    sealFile(next, join(this.path, PROJECT_FILE));
    this.outside.seal();
    syncFolders([...files.map((file) => dirname(this.staged(file))), dirname(next), this.path]);
    renameSync(next, this.staged(PROJECT_FILE));
    this.settle();
    return data;
  }

  /** Finishes a change that was committed, and discards one that was not. */
  settle(): void {
    this.drafting = false;
    this.discardOutside();
    const next = projectFile(this.staged(PROJECT_FILE)).read();
    const failure = next && this.finish(next);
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

  /** Moves the files of a committed change. Returns the failure to move one that lies outside the project. */
  private finish(next: ProjectData): Error | undefined {
    try {
      syncFolders([this.staged(".")]);
      const failure = this.outside.land();
      this.land(next);
      return failure;
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw unplaced(error as Error, ["Once that is mended, the next change to the project moves the rest."]);
    }
  }

  private land(next: ProjectData): void {
    for (const file of this.stagedAmong(next)) renameSync(this.staged(file), join(this.path, file));
    const before = projectFile(join(this.path, PROJECT_FILE)).read() ?? next;
    const files = filesOf(next);
    for (const file of filesOf(before))
      if (!files.includes(file)) rmSync(join(this.path, file), { force: true });
    for (const table of Object.keys(before.tables))
      if (!(table in next.tables)) rmSync(this.cacheOf(table), { force: true });
    const folders = [...GIT_FILES, ...files, ...filesOf(before)].map((file) =>
      dirname(join(this.path, file)),
    );
    syncFolders([...new Set(folders)].filter(existsSync));
    renameSync(this.staged(PROJECT_FILE), join(this.path, PROJECT_FILE));
    syncFolders([this.path]);
  }

  /** The tables, each staged under the name that the choice of what goes into git asks for. */
  private placeTables(data: ProjectData): ProjectData["tables"] {
    const placed = Object.entries(data.tables).map(([name, table]) => {
      const wanted = { ...table, byBlock: liesApart(data, name) || undefined };
      const from = this.locate(tableFile(name, table));
      if (wanted.byBlock !== table.byBlock && existsSync(from))
        writeFileSync(this.stage(tableFile(name, wanted)), readFileSync(from));
      return [name, wanted];
    });
    return Object.fromEntries(placed);
  }

  /** The file that one of this name replaces, which for a table of blocks may have had its other name. */
  private predecessor(file: string): string {
    const plain = file.replace(/\.by-block\.csv$/, ".csv");
    const paths = [file, plain, plain.replace(/\.csv$/, ".by-block.csv")].map((name) =>
      join(this.path, name),
    );
    return paths.find(existsSync) ?? paths[0];
  }

  /** The files of the project that the change has written. Git's come first, so that it is never shown a record by mistake. */
  private stagedAmong(data: ProjectData): string[] {
    return [...GIT_FILES, ...filesOf(data)].filter((file) => existsSync(this.staged(file)));
  }

  private draft(file: string): string {
    if (!this.drafting) throw new Error(`${file} was written outside a change of the project.`);
    mkdirSync(dirname(this.staged(file)), { recursive: true });
    return this.staged(file);
  }

  private staged(file: string): string {
    return join(this.path, STAGING, file);
  }
}
