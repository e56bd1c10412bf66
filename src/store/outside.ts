import { appendFileSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { relative, resolve } from "node:path";

/**
 * The files that a change saves outside the project. Each is first written as `<target>.partial`, and renamed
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
    appendFileSync(this.journal, `${JSON.stringify(relative(this.folder, target))}\n`);
    return partial(target);
  }

  /**
   * Renames the files to their targets. The first failure is returned instead of thrown, so that a file that
   * cannot be replaced does not stop the project's own files from being moved into place.
   */
  land(): unknown {
    let failure;
    for (const target of this.targets()) {
      try {
        if (existsSync(partial(target))) renameSync(partial(target), target);
      } catch (error) {
        failure ??= error;
      }
    }
    return failure;
  }

  discard(): void {
    for (const path of this.targets().map(partial)) if (existsSync(path)) rmSync(path, { force: true });
  }

  private targets(): string[] {
    const lines = existsSync(this.journal) ? readFileSync(this.journal, "utf8").split("\n") : [];
    // Text after the last line end is an interrupted entry, whose file was never created.
    return lines.slice(0, -1).map((line) => resolve(this.folder, JSON.parse(line)));
  }
}

const partial = (target: string): string => `${target}.partial`;
