import { type Command, InvalidArgumentError, Option } from "commander";
import { type Access, withProject } from "../workflow/project/open.ts";
import type { Project } from "../workflow/project/project.ts";
import { versionRecords } from "../workflow/project/versioning.ts";
import { announce } from "../workflow/threads/supervised.ts";
import { clearProgress, observer } from "./observer.ts";

/** Adds one command to the program. Each is listed in program.ts. */
export type Register = (program: Command) => void;

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };

export const threadsOption = (): Option =>
  new Option("--threads <n>", "use at most this many threads (default: one for each core)").argParser(
    wholeNumber(1, 256),
  );

export interface ProjectFlags {
  threads?: number;
  versionRecords?: boolean;
}

/** Adds the options of the commands that make a whole project. */
export const withProjectFlags = (command: Command): Command =>
  command
    .option("--version-records", "from now on let git take the whole project, with every record")
    .option("--no-version-records", "from now on keep records out of git, as a new project does")
    .addOption(threadsOption());

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;

/** Works on a project with progress shown, and leaves the line clear for the results. */
export async function onProject<T>(
  path: string,
  access: Access,
  options: ProjectFlags,
  work: (project: Project) => Promise<T>,
): Promise<T> {
  announce({ project: path });
  const withChoice = (project: Project): Promise<T> =>
    project.transact(async () => {
      await versionRecords(project, options.versionRecords);
      return work(project);
    });
  const chosen = options.versionRecords !== undefined;
  return withProject(path, access, await observer(options), chosen ? withChoice : work).finally(
    clearProgress,
  );
}
