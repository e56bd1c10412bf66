import { rmSync } from "node:fs";
import { join } from "node:path";
import { ProjectFolder, WORKPLACES } from "../../store/folder.ts";
import { Project } from "../project/project.ts";

/** A backup, or a pass that is being done again. Its recorded paths start from the folder of its owner. */
class SideProject extends Project {
  constructor(
    folder: ProjectFolder,
    private readonly owner: Project,
  ) {
    super(folder, owner.registry, owner.options);
  }

  override relative(path: string): string {
    return this.owner.relative(path);
  }

  override absolute(recorded: string): string {
    return this.owner.absolute(recorded);
  }
}

export async function withSideProject<T>(
  owner: Project,
  folder: ProjectFolder,
  work: (side: Project) => Promise<T>,
): Promise<T> {
  const side = new SideProject(folder, owner);
  return work(side).finally(() => side.pool.close());
}

/** An empty project that goes when the work is done. It lies inside its owner, where personal data may be kept. */
export async function withScratchProject<T>(
  owner: Project,
  work: (scratch: Project) => Promise<T>,
): Promise<T> {
  const path = join(owner.folder.path, WORKPLACES.pass);
  const clear = (): void => rmSync(path, { recursive: true, force: true });
  clear();
  ProjectFolder.create(path, "everything");
  return withSideProject(owner, new ProjectFolder(path), work).finally(clear);
}
