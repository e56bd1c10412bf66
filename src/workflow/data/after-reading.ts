import { keepSafetyBackup } from "../passes/safety-backup.ts";
import { Project } from "../project/project.ts";
import { followRecords } from "../review/follow.ts";
import { isHistoryStale } from "../update/history.ts";

/** When a project has read its data, sees to what outlives them: the review decisions, and the history of updates. */
export async function afterReading(project: Project): Promise<void> {
  await followRecords(project);
  if (!(await isHistoryStale(project))) return;
  const reason = "The entity ids start again, as only an update carries their history over to other records.";
  if (project.lastSaved().has("history")) await keepSafetyBackup(project, "before-reading", reason);
  project.clear(["history"]);
}
