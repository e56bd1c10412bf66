import { createHash } from "node:crypto";
import { createReadStream, createWriteStream, existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { unknownName } from "../engine/choose.ts";
import { InputError } from "../engine/errors.ts";
import { byCodePoint, quoted } from "../engine/words.ts";
import { copyMode, syncFolders } from "../io/write/replacing.ts";
import { filesOf, isProject, ProjectFolder, tableFile, WORKPLACES } from "./folder.ts";
import { checkName, type ProjectData, SAFE_NAME } from "./format.ts";

// A backup is a project folder of its own under backups/. It is created and deleted by a single rename, so a
// half-made backup is never seen.

const backupPath = (project: ProjectFolder, name: string): string => join(project.path, "backups", name);

/** Links are not followed, so no name leads outside the folder. */
export function backupNames(project: ProjectFolder): string[] {
  const folder = backupPath(project, ".");
  return (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [])
    .filter(
      (entry) => entry.isDirectory() && SAFE_NAME.test(entry.name) && isProject(join(folder, entry.name)),
    )
    .map((entry) => entry.name)
    .sort(byCodePoint);
}

export function backupFolder(project: ProjectFolder, name: string): ProjectFolder {
  const names = backupNames(project);
  if (!names.includes(name)) throw unknownName("backup", name, names);
  return new ProjectFolder(backupPath(project, name));
}

/**
 * Copies the files that `data` lists into the staging area of `to`, refusing a table whose checksum differs.
 */
export async function copyFiles(data: ProjectData, from: ProjectFolder, to: ProjectFolder): Promise<void> {
  const checksums = new Map(
    Object.entries(data.tables).map(([name, table]) => [tableFile(name, table), table.sha256]),
  );
  for (const file of filesOf(data)) {
    const path = from.locate(file);
    const damaged = (fault: string): InputError =>
      new InputError(
        `${path} ${fault}. Restore it from git, or rebuild the project's own files with "relais run". Nothing was changed.`,
      );
    if (!existsSync(path)) throw damaged("is missing");
    const hash = createHash("sha256");
    const source = createReadStream(path, { highWaterMark: 1 << 20 }).on("data", (chunk) =>
      hash.update(chunk),
    );
    const copy = to.stage(file);
    await pipeline(source, createWriteStream(copy));
    copyMode(path, copy);
    if (checksums.has(file) && checksums.get(file) !== hash.digest("hex"))
      throw damaged("was changed outside relais");
  }
}

/** Saves `data`, with the project's files that it lists, as a new backup. */
export async function writeBackup(project: ProjectFolder, name: string, data: ProjectData): Promise<void> {
  const path = backupPath(project, checkName("backup", name));
  // Names that differ only in case would be one folder in a clone on Windows or macOS.
  if (existsSync(path) || backupNames(project).some((other) => other.toLowerCase() === name.toLowerCase())) {
    throw new InputError(
      `There is a backup named ${quoted(name)} already. Choose another name, or delete it first.`,
    );
  }
  await inWorkplace(project, async (workplace) => {
    // Whether git takes a backup is for the project's own .gitignore to say.
    ProjectFolder.create(workplace, "everything");
    const backup = new ProjectFolder(workplace);
    backup.begin();
    await copyFiles(data, project, backup);
    backup.commit({ ...data, inGit: "everything" });
    renameSync(workplace, path);
    syncFolders([dirname(path), project.path]);
  });
}

export function removeBackup(project: ProjectFolder, name: string): Promise<void> {
  return inWorkplace(project, async (workplace) => {
    renameSync(backupFolder(project, name).path, workplace);
    syncFolders([dirname(workplace)]);
  });
}

async function inWorkplace(project: ProjectFolder, work: (path: string) => Promise<void>): Promise<void> {
  const path = join(project.path, WORKPLACES.backup);
  const clear = (): void => rmSync(path, { recursive: true, force: true });
  clear();
  await work(path).finally(clear);
}
