// The choice of what goes into git.
import { keepsRecordsOut } from "../../store/git.ts";
import { hideIdsOfPasses } from "../passes/read-residual.ts";
import { readDecisionFile, saveDecisions } from "../review/decisions.ts";
import { marksWithIds } from "../review/id-marks.ts";
import type { Project } from "./project.ts";

/** Where records stay out of git, takes the hashes of their ids from the decisions made before that choice. */
export async function hideIds(project: Project): Promise<void> {
  if (!keepsRecordsOut(project.data)) return;
  hideIdsOfPasses(project);
  const decisions = (await readDecisionFile(project)) ?? [];
  if (marksWithIds(decisions).length > 0) await saveDecisions(project, decisions);
}

/** Records whether git is to take everything, or nothing that holds a record's values. Undefined leaves the choice as it is. */
export async function versionRecords(project: Project, all: boolean | undefined): Promise<void> {
  const inGit = all ? "everything" : "no records";
  if (all === undefined || project.data.inGit === inGit) return;
  await project.transact(async () => {
    const hadRecords = !keepsRecordsOut(project.data) && project.has("dataset");
    project.data.inGit = inGit;
    if (all) return project.notice("Git will now take the whole project, with every record.");
    await hideIds(project);
    if (hadRecords)
      project.notice(
        'Git now ignores the files that hold records, but goes on tracking those that it has. In the project folder, "git rm -r --cached . && git add ." ends that. Earlier commits still hold them.',
      );
  });
}
