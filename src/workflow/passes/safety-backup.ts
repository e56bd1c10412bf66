import { InputError } from "../../engine/errors.ts";
import { backupNames, writeBackup } from "../../store/backups.ts";
import { ProjectFolder } from "../../store/folder.ts";
import { digestOf } from "../../store/format.ts";
import { Project } from "../project/project.ts";

/**
 * Keeps the project as it was last saved in a full backup, before work in it is replaced, and says so. It is made once,
 * however often it is asked for. The name gets a number if it is taken.
 */
export function keepSafetyBackup(project: Project, name: string, reason: string): Promise<void> {
  const saved = new ProjectFolder(project.folder.path);
  const recipe = project.lastSaved();
  return project.remember(`safety backup ${digestOf(recipe.data)}`, "history", async () => {
    const taken = backupNames(saved).map((other) => other.toLowerCase());
    let free = name;
    for (let number = 2; taken.includes(free); number++) free = `${name}-${number}`;
    recipe.clear(["export"]);
    const kept = await writeBackup(saved, free, recipe.data).then(
      () => `The project as it was is kept in the full backup ${free}`,
      async (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        await writeBackup(saved, free, { ...recipe.data, tables: {}, reports: {} });
        return `Its tables are missing or damaged, but its steps are kept in the backup ${free}`;
      },
    );
    project.notice(`${reason} ${kept}: see Utility in the menus.`);
  });
}
