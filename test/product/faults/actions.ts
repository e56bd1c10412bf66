import { join } from "node:path";
import { backupNames } from "../../../src/store/backups.ts";
import { readJob, runJob } from "../../../src/workflow/batch/job.ts";
import { readFiles } from "../../../src/workflow/data/read-files.ts";
import { estimate } from "../../../src/workflow/model/estimate.ts";
import { createBackup } from "../../../src/workflow/passes/backups.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import type { Project } from "../../../src/workflow/project/project.ts";
import { ReviewSession } from "../../../src/workflow/review/session.ts";

/** Single changes to the folder of `linkedFolder`, made as the menus make them. */
export const ACTIONS = {
  import: (project, folder) =>
    project.apply(readFiles, { a: { file: join(folder, "b.txt") }, b: { file: join(folder, "a.txt") } }),
  estimation: (project) => project.apply(estimate, {}),
  async review(project) {
    const session = await ReviewSession.open(project);
    session.showPair(1, 4);
    await session.decide("non-match");
  },
  async backup(project) {
    if (!backupNames(project.folder).includes("kept")) await createBackup(project, "kept", "full");
  },
  batch: async (project, folder) => runJob(project, await readJob(join(folder, "next.txt"))),
} satisfies Record<string, (project: Project, folder: string) => Promise<unknown>>;

export type Action = keyof typeof ACTIONS;

export const act = (folder: string, action: Action) =>
  withProject<unknown>(join(folder, "out", "project"), "write", {}, (project) =>
    ACTIONS[action](project, folder),
  );
