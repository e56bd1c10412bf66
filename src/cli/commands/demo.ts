import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { rowsOf } from "../../engine/columns/table.ts";
import { checkFolder, readJob, runJob } from "../../workflow/batch/job.ts";
import { installed } from "../../workflow/project/installed.ts";
import { describeEvaluation, evaluate } from "../../workflow/result/evaluation.ts";
import { openTable } from "../../workflow/save/tables.ts";
import { announce } from "../../workflow/threads/supervised.ts";
import { examples, onProject, type Register } from "../command.ts";
import { say } from "../output.ts";
import { saySummary } from "../summary.ts";

const TRUTH = "IDENTIFIER";

async function runDemo(path: string): Promise<void> {
  const job = await readJob(installed("training_data", "batchparam.txt"));
  const summary = await onProject(path, "replace", {}, async (project) => {
    await runJob(project, { ...job, output: { ...job.output, folder: join(path, "output") } });
    const table = await openTable(project, "matchtable", { first: "a", stacked: true });
    const width = table.columns.length;
    const records = rowsOf(table, 0, 2).flatMap((row) => [row.slice(0, width - 2), row.slice(width, -2)]);
    return [
      ...project.summary(),
      { title: "The first matches", lines: records.map((cells) => cells.join(";")) },
      { title: `Against the truth in ${TRUTH}`, lines: describeEvaluation(await evaluate(project, TRUTH)) },
    ];
  });
  await saySummary(summary);
}

export const demoCommand: Register = (program) =>
  program
    .command("demo")
    .description("link the training data and print the outcome")
    .option("--project <dir>", "keep the project and its result files in this folder")
    .addHelpText("after", examples("relais demo", "relais demo --project projects/demo"))
    .action(async ({ project }: { project?: string }) => {
      if (project !== undefined) return runDemo(checkFolder(resolve(project)));
      const scratch = mkdtempSync(join(tmpdir(), "relais-demo-"));
      announce({ scratch });
      await runDemo(scratch).finally(() => rmSync(scratch, { recursive: true, force: true }));
      say(["", "Nothing was kept. To keep the project and its files: relais demo --project DIR"]);
    });
