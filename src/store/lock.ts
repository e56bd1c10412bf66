import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { InputError } from "../engine/errors.ts";

interface Holder {
  pid: number;
  host: string;
  user: string;
  since: string;
  /**
   * The process's start time, if the system gives it. It tells the holder from a later process with the same
   * pid.
   */
  birth?: string;
}

const lockPath = (folder: string): string => join(folder, ".lock");

export const unlock = (folder: string): void => rmSync(lockPath(folder), { force: true });

export function holdsLock(folder: string): boolean {
  const holder = holderOf(lockPath(folder), false);
  return holder?.pid === process.pid && holder.host === hostname();
}

/**
 * Locks the project for writing, and returns the function that unlocks it. A lock is stale when its process
 * has ended, not when it is old, since a long comparison cannot stop to renew it.
 */
export function lockProject(folder: string): () => void {
  const path = lockPath(folder);
  const user = process.env.USER ?? process.env.USERNAME ?? `uid ${process.getuid?.()}`;
  const mine = {
    pid: process.pid,
    host: hostname(),
    user,
    since: new Date().toISOString(),
    birth: birthOf(process.pid),
  };
  while (!create(path, mine)) {
    const holder = holderOf(path);
    if (holder && (holder.host !== mine.host || isAlive(holder))) {
      throw new InputError(
        `${folder} is in use by ${holder.user} (process ${holder.pid} on ${holder.host}, since ${holder.since}). ` +
          `Wait for it to end; if it has ended, delete ${path}.`,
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

function birthOf(pid: number): string | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1)?.split(" ") ?? [];
    return fields[0] === "Z" ? "ended" : fields[19];
  } catch {
    return undefined;
  }
}

function isAlive({ pid, birth }: Holder): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return false;
  }
  const now = birthOf(pid);
  return now === undefined || birth === undefined || now === birth;
}
