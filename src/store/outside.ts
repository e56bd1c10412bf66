import { appendFileSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { relative, resolve } from "node:path";

/**
 * The files that a change saves outside the project. Each is written beside its place under a passing name, and is
 * noted in a journal first, so that whoever settles the change can finish or remove it.
 */
export class OutsideFiles {
  constructor(
    private readonly folder: string,
    private readonly journal: string,
  ) {}

  /** Where `target` is to be written meanwhile. */
  add(target: string): string {
    appendFileSync(this.journal, `${JSON.stringify(relative(this.folder, target))}\n`);
    return partial(target);
  }

  /** Gives the first failure instead of throwing it: a file that cannot be replaced must not hold up the project. */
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
    // What follows the last line end was cut short, before its file was begun.
    return lines.slice(0, -1).map((line) => resolve(this.folder, JSON.parse(line)));
  }
}

const partial = (target: string): string => `${target}.partial`;
