import { appendFileSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { explainSystemError } from "../io/system-errors.ts";
import { prepareFile, sealFile, syncFolders } from "../io/write/replacing.ts";

/** A line of the journal: the path of a file to replace, or of one to remove. */
type Entry = string | { remove: string };

/**
 * The files that a change saves or removes outside the project. Each is first written as `<target>.partial`, and renamed
 * when the change is committed. Its path goes into a journal beforehand, so that after a crash the next
 * writer can rename or remove it.
 */
export class OutsideFiles {
  constructor(
    private readonly folder: string,
    private readonly journal: string,
  ) {}

  /** Enters `target` in the journal, and returns the temporary path to write it to. */
  add(target: string): string {
    this.enter(relative(this.folder, target));
    return prepareFile(partial(target), target);
  }

  remove(target: string): void {
    this.enter({ remove: relative(this.folder, target) });
  }

  /** Forces the files and the journal to the disk, before the change is committed. */
  seal(): void {
    const { written } = this.entries();
    for (const target of written) sealFile(partial(target), target);
    if (existsSync(this.journal)) sealFile(this.journal, this.journal);
    // The output folder may be new itself.
    syncFolders(written.flatMap((target) => [dirname(target), dirname(dirname(target))]));
  }

  /**
   * Removes the old files, and then renames the new ones to their targets, so that an old file never lies beside new
   * ones. The first to be replaced need not go beforehand, so a single file is never absent. A failure is returned
   * instead of thrown, so that it does not stop the project's own files from being moved into place.
   */
  land(): Error | undefined {
    const { written, removed } = this.entries();
    const foldersOf = (paths: string[]): string[] => paths.map(dirname).filter(existsSync);
    const waiting = [...new Set(written)].filter(isWaiting);
    const unwanted = removed.filter((target) => !written.includes(target));
    const stale = [...unwanted, ...waiting.slice(1)].filter(existsSync);
    const actions = [
      ...stale.map((target) => () => rmSync(target, { force: true })),
      () => syncFolders(foldersOf(stale)),
      ...waiting.map((target) => () => renameSync(partial(target), target)),
      () => syncFolders(foldersOf(written)),
    ];
    let failure: Error | undefined;
    for (const action of actions) {
      try {
        action();
      } catch (error) {
        failure ??= error as Error;
      }
    }
    if (!failure) return undefined;
    const remedies = [
      ...unwanted.filter(existsSync).map((target) => `Remove ${target}, which is out of date.`),
      ...waiting.filter(isWaiting).map((target) => `Rename ${partial(target)} to ${basename(target)}.`),
      "For a file that the recipe saves, `relais run` will do instead.",
    ];
    return unplaced(failure, remedies);
  }

  discard(): void {
    for (const target of this.entries().written.filter(isWaiting)) rmSync(partial(target), { force: true });
  }

  private enter(entry: Entry): void {
    appendFileSync(this.journal, `${JSON.stringify(entry)}\n`);
  }

  private entries(): Record<"written" | "removed", string[]> {
    const lines = existsSync(this.journal) ? readFileSync(this.journal, "utf8").split("\n") : [];
    // Text after the last line end is an interrupted entry, whose file was never created. Zeros are left by a power cut.
    const entries = lines
      .slice(0, -1)
      .flatMap((line): Entry[] => (line.includes("\0") ? [] : [JSON.parse(line)]));
    return {
      written: entries.flatMap((entry) => (typeof entry === "string" ? resolve(this.folder, entry) : [])),
      removed: entries.flatMap((entry) =>
        typeof entry === "string" ? [] : resolve(this.folder, entry.remove),
      ),
    };
  }
}

/** A failure to move the files of a change that has been committed, so that the earlier results are no longer whole. */
export function unplaced(cause: Error, remedies: string[]): Error {
  const why = explainSystemError(cause) ?? `This is a fault of relais.\n${cause.stack}`;
  const what = `The project was saved, but its files could not all be put in place. ${why}`;
  return Object.assign(new Error([what, ...remedies].join("\n")), { code: "NOT_IN_PLACE" });
}

const partial = (target: string): string => `${target}.partial`;
const isWaiting = (target: string): boolean => existsSync(partial(target));
