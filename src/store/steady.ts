import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../engine/errors.ts";
import type { ProjectFolder } from "./folder.ts";

const ATTEMPTS = 20;
const PAUSE_MS = 25;

/**
 * Reads without the lock. If another process commits a step meanwhile, a table may vanish or fail its
 * checksum; `read` is then tried again.
 */
export async function readSteadily<T>(folder: ProjectFolder, read: () => Promise<T>): Promise<T> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const before = folder.stamp();
    try {
      return await read();
    } catch (error) {
      const amiss = error instanceof InputError || (error as NodeJS.ErrnoException).code === "ENOENT";
      if (!amiss || folder.stamp() === before) throw error;
    }
    await pause(PAUSE_MS);
  }
  throw new InputError(`Another process keeps changing ${folder.path}. Try again when it is done.`);
}
