import { readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join, relative, resolve } from "node:path";

/** A typed or pasted path, which may stand in quotes or begin with `~`. */
export function resolvePath(cwd: string, typed: string): string {
  const bare = typed.trim().replace(/^(["'])(.*)\1$/, "$2");
  return resolve(cwd, bare.replace(/^~(?=$|[\\/])/, homedir));
}

/** A path as the user would type it. */
export function shortPath(cwd: string, path: string): string {
  const short = relative(cwd, path);
  return short.startsWith("..") || isAbsolute(short) ? path : short || ".";
}

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** The names in a folder, in order. None if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Tab completion: the path extended by the longest common prefix of the matching names, and those names. */
export function completePath(cwd: string, typed: string): { completed: string; names: string[] } {
  const start = /[^\\/]*$/.exec(typed)?.[0] ?? "";
  const before = typed.slice(0, typed.length - start.length);
  const folder = resolvePath(cwd, before);
  const names = namesIn(folder).filter((name) => name.startsWith(start) && (start !== "" || name[0] !== "."));
  if (names.length === 0) return { completed: typed, names };
  const [first, last] = [names[0], names[names.length - 1]].map((name) => [...name]);
  const differs = first.findIndex((character, i) => character !== last[i]);
  const common = first.slice(0, differs < 0 ? undefined : differs).join("");
  const slash = names.length === 1 && kindOf(join(folder, common)) === "folder" ? "/" : "";
  return { completed: before + common + slash, names };
}
