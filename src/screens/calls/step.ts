import { writeParameters } from "../../workflow/batch/write.ts";
import { tablesForJob } from "../../workflow/entities/tables.ts";
import {
  createBackup,
  deleteBackup,
  listBackups,
  openBackup,
  readFromBackup,
  readFromResidual,
} from "../../workflow/passes/backups.ts";
import type { Project } from "../../workflow/project/project.ts";
import { replay } from "../../workflow/project/replay.ts";
import { evaluate, type Evaluation, setTruth } from "../../workflow/result/evaluation.ts";
import { saveTableAs, setOutput } from "../../workflow/save/export.ts";
import { saveResultFiles } from "../../workflow/save/result-files.ts";
import { exportTable } from "../../workflow/save/table-file.ts";
import { previewSpace } from "../../workflow/space/space.ts";
import { updateProject } from "../../workflow/update/update.ts";

export const stepCalls = {
  apply: async (project: Project, step: string, params: unknown): Promise<unknown> =>
    (await project.apply(project.stepNamed(step), params)).outcome,
  async evaluate(project: Project, column: string): Promise<Evaluation> {
    const evaluation = await evaluate(project, column);
    await setTruth(project, column);
    return evaluation;
  },
  saveResultFiles: (project: Project): Promise<void> =>
    project.transact(() => saveResultFiles(project, project.data.output, true, tablesForJob(project))),
  createBackup,
  deleteBackup,
  exportTable,
  updateProject,
  listBackups,
  openBackup,
  readFromBackup,
  readFromResidual,
  previewSpace,
  replay,
  saveTableAs,
  setOutput,
  setTruth,
  writeParameters,
};
