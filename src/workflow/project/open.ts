import { existsSync, readdirSync } from "node:fs";
import { InputError } from "../../engine/errors.ts";
import { isProject, ProjectFolder } from "../../store/folder.ts";
import { type ProjectData, wasEdited } from "../../store/format.ts";
import { holdsLock, lockProject, unlock } from "../../store/lock.ts";
import { readSteadily } from "../../store/steady.ts";
import { Project, type ProjectOptions } from "./project.ts";
import { Recipe } from "./recipe.ts";
import { STEPS } from "./steps.ts";

export const recipeOf = (data: ProjectData): Recipe => new Recipe(data, STEPS);

/** Opens a project without locking it. `rebuilding` accepts a project.json that was edited by hand. */
export function openProject(path: string, options: ProjectOptions = {}, rebuilding = false): Project {
  const project = new Project(new ProjectFolder(path), STEPS, options);
  if (rebuilding || !wasEdited(project.data)) return project;
  throw new InputError(
    `The project.json of ${path} was edited after its tables were built. Rebuild them with: relais run ${path}`,
  );
}

/** `read` takes no lock; `rebuild` is `write` for an edited project; `replace` also makes the project if need be. */
export type Access = "read" | "write" | "rebuild" | "replace";

export async function withProject<T>(
  path: string,
  access: Access,
  options: ProjectOptions,
  work: (project: Project) => Promise<T>,
): Promise<T> {
  if (access === "replace") {
    const isShared =
      !isProject(path) && existsSync(path) && readdirSync(path).some((name) => !name.startsWith("."));
    ProjectFolder.create(path);
    if (isShared)
      options.notice?.(
        `Git will now ignore the other files in ${path}, as they may hold records. To version one, see its .gitignore.`,
      );
  }
  const folder = new ProjectFolder(path);
  const attempt = async (): Promise<T> => {
    const project = openProject(path, options, access === "rebuild" || access === "replace");
    return work(project).finally(() => project.pool.close());
  };
  if (access === "read") return readSteadily(folder, attempt);
  const release = lockProject(folder.path);
  return attempt().finally(release);
}

/** Clears up after a thread of this process that was stopped, if it held the project. */
export function abandonProject(path: string): void {
  if (!isProject(path) || !holdsLock(path)) return;
  new ProjectFolder(path).settle();
  unlock(path);
}
