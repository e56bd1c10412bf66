import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../engine/errors.ts";
import { type Holder, numberAlike, stateOf, thisProcess } from "./holder.ts";

const lockPath = (folder: string): string => join(folder, ".lock");

export function holdsLock(folder: string): boolean {
  const holder = holderOf(lockPath(folder), false);
  return holder?.pid === process.pid && numberAlike(holder, thisProcess());
}

/** Leaves alone a lock that another process has taken, as after this one's was deleted by hand. */
export function unlock(folder: string): void {
  if (holdsLock(folder)) rmSync(lockPath(folder), { force: true });
}

/**
 * Locks the project for writing, and returns the function that unlocks it. A lock is stale when its process
 * is known to have ended, not when it is old, since a long comparison cannot stop to renew it.
 */
export function lockProject(folder: string): () => void {
  const path = lockPath(folder);
  const mine = thisProcess();
  // A lock that stays empty for long may be cleared by another process, so it is read back.
  while (!create(path, mine) || !holdsLock(folder)) {
    const holder = holderOf(path);
    const state = holder ? stateOf(holder, mine) : "gone";
    if (holder && state !== "gone") {
      const unseen =
        state === "unknown"
          ? "It cannot be seen from here, as it may be on another machine or in another container. "
          : "";
      throw new InputError(
        `${folder} is in use by ${holder.user} (process ${holder.pid} on ${holder.host}, since ${holder.since}). ` +
          `${unseen}Wait for it to end; if it has ended, delete ${path}.`,
      );
    }
    // Another process may have cleared the dead lock and taken its own meanwhile.
    if (holderOf(path)?.since === holder?.since) rmSync(path, { force: true });
  }
  const release = (): void => {
    process.off("exit", release);
    unlock(folder);
  };
  process.on("exit", release);
  return release;
}

function create(path: string, holder: Holder): boolean {
  try {
    writeFileSync(path, JSON.stringify(holder), { flag: "wx" });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST") return false;
    // On a full disk the file is made, and stays empty.
    if (syscall === "write") rmSync(path, { force: true });
    throw error;
  }
}

/**
 * Reads the lock file. It is empty for an instant while being created, so a failed read is tried once more.
 */
function holderOf(path: string, patient = true): Holder | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EACCES") throw error;
    if (!patient) return undefined;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    return holderOf(path, false);
  }
}
