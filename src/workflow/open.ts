import { InputError } from "../engine/errors.ts";
import { ProjectFolder } from "../store/folder.ts";
import { type ProjectData, wasEdited } from "../store/format.ts";
import { lockProject } from "../store/lock.ts";
import { Project, type ProjectOptions } from "./project.ts";
import { Recipe } from "./recipe.ts";
import { STEPS } from "./steps/registry.ts";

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
  if (access === "replace") ProjectFolder.create(path);
  const release = access === "read" ? undefined : lockProject(new ProjectFolder(path).path);
  let project: Project | undefined;
  try {
    project = openProject(path, options, access === "rebuild" || access === "replace");
    return await work(project);
  } finally {
    release?.();
    await project?.team.close();
  }
}
