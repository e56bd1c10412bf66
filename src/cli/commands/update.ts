import { resolve } from "node:path";
import { updateProject, updateSummary } from "../../workflow/update/update.ts";
import { examples, onProject, type Register, threadsOption } from "../command.ts";
import { saySummary } from "../summary.ts";

interface UpdateFlags {
  id?: string | false;
  refit?: boolean;
  threads?: number;
}

async function runUpdate(path: string, given: string[], { id, refit, threads }: UpdateFlags): Promise<void> {
  const files = given.length > 0 ? given.map((file) => resolve(file)) : undefined;
  const summary = await onProject(path, "write", { threads }, async (project) => {
    await updateProject(project, { files, id: id === false ? null : id, refit });
    return updateSummary(project);
  });
  await saySummary(summary);
}

export const updateCommand: Register = (program) =>
  program
    .command("update")
    .description("take new versions of the files, and keep the work and the entity ids")
    .argument("<project>", "the project folder")
    .argument("[files...]", "all its files in their order (default: the same paths again)")
    .option("--id <column>", "know the records by this column from now on; A_COL=B_COL for two names")
    .option("--no-id", "know the records by their content from now on")
    .option("--refit", "fit the automatic model again, and weigh every pair anew")
    .addOption(threadsOption())
    .addHelpText(
      "after",
      examples(
        "relais update projects/register june.csv",
        "relais update projects/visits people.csv visits-june.csv",
      ),
    )
    .action(runUpdate);
