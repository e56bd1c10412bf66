import { digestOf } from "../../store/format.ts";
import type { Project } from "../project/project.ts";
import { result } from "../result/result.ts";
import { loadDecisions, mergeDecisions, readDecisionFile, saveDecisions } from "./decisions.ts";
import { relocated } from "./follow.ts";

/** Runs `restore`, which replaces the project by a backup, and keeps the decisions made since that backup. */
export async function keepingDecisions(project: Project, restore: () => Promise<void>): Promise<void> {
  const present = (await readDecisionFile(project)) ?? [];
  await restore();
  const restored = await loadDecisions(project);
  const merged = mergeDecisions(restored, await relocated(project, present));
  if (digestOf(merged) === digestOf(restored)) return;
  await saveDecisions(project, merged);
  const done = project.find(result);
  if (done) await project.apply(result, done.params);
  const frozen =
    !done && project.has("result") ? ' The saved result is without them until "relais run".' : "";
  project.notice(`The review decisions made since the backup are kept.${frozen}`);
}
