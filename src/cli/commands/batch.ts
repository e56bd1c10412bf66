import { join, resolve } from "node:path";
import { checkFolder, readJob, runJob } from "../../workflow/batch/job.ts";
import { examples, onProject, type ProjectFlags, type Register, withProjectFlags } from "../command.ts";
import { say } from "../output.ts";
import { saySummary } from "../summary.ts";

export async function runBatch(file: string, options: ProjectFlags & { project?: string }): Promise<void> {
  const job = await readJob(file);
  const path = checkFolder(resolve(options.project ?? join(job.output.folder, "project")));
  const summary = await onProject(path, "replace", options, async (project) => {
    await runJob(project, job);
    return project.summary();
  });
  await saySummary(summary);
  say([`  in ${job.output.folder}`, "Project", `  ${path}`]);
}

export const batchCommand: Register = (program) =>
  withProjectFlags(
    program
      .command("batch")
      .description("run a RELAIS parameter file")
      .argument("<file>", "key=value lines, as in section 15 of the RELAIS guide")
      .option("--project <dir>", "the project folder (default: <Folder>/project)"),
  )
    .addHelpText(
      "after",
      `${examples("relais batch batchparam.txt", "relais batch job.txt --project projects/census")}

A parameter file:
  dsaFile=census_a.txt
  dsbFile=census_b.txt
  MVar=SURNAME,NAME,LASTCODE,NUMCODE,STREET
  MMet=Jaro,Jaro,Equality,Equality,Jaro
  MThr=0.8,0.8,1,1,0.8
  Model=Fellegi Sunter
  1to1=Optimal
  Folder=output
  Residuals=Y`,
    )
    .action(runBatch);
