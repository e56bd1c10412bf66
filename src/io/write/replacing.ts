// A file is replaced by writing another and renaming it. These make the new one as private as the old, and make it last.
import {
  chmodSync,
  chownSync,
  close,
  closeSync,
  fsync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";

const OWNER_ONLY = 0o600;
const GROUP = 0o070;

/** What a file system says if it cannot do such a thing, or does not let this user. */
const UNSUPPORTED = ["EACCES", "EINVAL", "EISDIR", "ENOSYS", "ENOTSUP", "EPERM"];

function attempt(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (UNSUPPORTED.includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}

/** Windows syncs only a file that is open for writing. */
const TO_SYNC = process.platform === "win32" ? "r+" : "r";

function sync(path: string, flags: string): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Starts forcing a file to the disk while other work goes on, so that sealing it finds little to do. The system reports
 * a failed write only once, so the outcome must be awaited before the file is relied on.
 */
export function syncAhead(path: string): Promise<void> {
  const descriptor = openSync(path, TO_SYNC);
  return new Promise((resolve, reject) =>
    fsync(descriptor, (error) => {
      close(descriptor, () => (error && !UNSUPPORTED.includes(error.code ?? "") ? reject(error) : resolve()));
    }),
  );
}

/** Forces the names in some folders to the disk. Without that, a power cut can undo a rename. */
export function syncFolders(folders: Iterable<string>): void {
  for (const folder of new Set(folders)) attempt(() => sync(folder, "r"));
}

function fileAt(path: string): Stats | undefined {
  const found = statSync(path, { throwIfNoEntry: false });
  return found?.isFile() ? found : undefined;
}

/** Makes an empty file to be written. If it is to replace `target`, or has none, only its owner can read it meanwhile. */
export function prepareFile(path: string, target?: string): string {
  rmSync(path, { force: true });
  closeSync(openSync(path, "wx", target === undefined || fileAt(target) ? OWNER_ONLY : 0o666));
  return path;
}

/** Gives a file the mode and group of another, if that exists. Where the group cannot be kept, no other gets its rights. */
export function copyMode(from: string, to: string): void {
  const old = fileAt(from);
  if (!old) return;
  const owner = process.getuid?.() === 0 ? old.uid : -1;
  const sameGroup = attempt(() => chownSync(to, owner, old.gid)) || statSync(to).gid === old.gid;
  attempt(() => chmodSync(to, old.mode & (sameGroup ? 0o777 : 0o777 & ~GROUP)));
}

/** Makes a written file ready to be renamed to `target`: with that one's mode and group, and on the disk. */
export function sealFile(path: string, target: string): void {
  copyMode(target, path);
  attempt(() => sync(path, TO_SYNC));
}

/** Renames a written file to `target`, so that a power cut leaves the old file or the new one. */
export function putInPlace(path: string, target: string): void {
  sealFile(path, target);
  renameSync(path, target);
  syncFolders([dirname(target)]);
}

export function replaceText(target: string, text: string): void {
  const partial = prepareFile(`${target}.partial`, target);
  writeFileSync(partial, text);
  putInPlace(partial, target);
}

/** Takes from a folder all rights of those who are neither its owner nor in its group. */
export function closeToOthers(folder: string): void {
  attempt(() => chmodSync(folder, statSync(folder).mode & 0o7770));
}
