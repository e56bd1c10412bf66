import {
  createBackup,
  deleteBackup,
  listBackups,
  openBackup,
  readFromBackup,
  readFromResidual,
} from "../../workflow/backups.ts";
import { writeParameters } from "../../workflow/batch/write.ts";
import { evaluate, type Evaluation, setTruth } from "../../workflow/evaluation.ts";
import { saveResultFiles } from "../../workflow/plan.ts";
import type { Project } from "../../workflow/project.ts";
import { replay } from "../../workflow/replay.ts";
import { previewSpace } from "../../workflow/space.ts";
import { saveTableAs, setOutput } from "../../workflow/steps/export.ts";

export const stepCalls = {
  apply: async (project: Project, step: string, params: unknown): Promise<unknown> =>
    (await project.apply(project.stepNamed(step), params)).outcome,
  async evaluate(project: Project, column: string): Promise<Evaluation> {
    const evaluation = await evaluate(project, column);
    await setTruth(project, column);
    return evaluation;
  },
  saveResultFiles: (project: Project): Promise<void> =>
    project.transact(() => saveResultFiles(project, project.data.output, true)),
  createBackup,
  deleteBackup,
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
