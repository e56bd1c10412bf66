import { ProjectFolder } from "../../store/folder.ts";
import { digestOf, type ProjectData } from "../../store/format.ts";
import { readSteadily } from "../../store/steady.ts";
import { openProject } from "../project/open.ts";
import type { Project } from "../project/project.ts";

const recordsDigest = ({ tables, variables, missing }: ProjectData): string =>
  digestOf([tables.dsa?.sha256, tables.dsb?.sha256, variables, missing]);

/** Reads a project that another process may be changing. It takes no lock and writes nothing. */
export class ProjectReader {
  private project: Project;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {
    this.project = openProject(path);
  }

  /** Runs `work` on the latest state of the project. Calls run one at a time, as they share its computed values. */
  read<T>(work: (project: Project) => T | Promise<T>): Promise<T> {
    const attempt = async (): Promise<T> => work(await this.current());
    const answer = this.queue.then(() => readSteadily(this.project.folder, attempt));
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  close(): Promise<void> {
    return this.project.pool.close();
  }

  private async current(): Promise<Project> {
    const before = this.project;
    if (versionOf(new ProjectFolder(this.path).read()) === versionOf(before.data)) return before;
    this.project = openProject(this.path);
    // Loading the records is the slow part, and most steps leave them as they were.
    const linkage = await before.recall("linkage");
    if (linkage && recordsDigest(before.data) === recordsDigest(this.project.data))
      this.project.keep("linkage", "dataset", linkage);
    await before.pool.close();
    return this.project;
  }
}

/** Changes whenever the project does. */
export const versionOf = (data: ProjectData): string => digestOf(data).slice(0, 16);
