import { counted } from "../../engine/words.ts";
import { withProject } from "../../workflow/project/open.ts";
import { exportTable } from "../../workflow/save/table-file.ts";
import { examples, type Register } from "../command.ts";
import { type MergeOptions, mergeRuleOf, withMergeOptions } from "../merge-options.ts";
import { say, warn } from "../output.ts";

export const exportCommand: Register = (program) =>
  withMergeOptions(
    program
      .command("export")
      .description("write a table as CSV, xlsx or Parquet")
      .argument("<project>", "the project folder")
      .argument("<table>", "such as linked, entities or merged; relais table lists them")
      .requiredOption("--out <file>", "a file ending in .csv, .xlsx or .parquet")
      .option("--verbatim", "in CSV, put no apostrophe before text that a spreadsheet would run"),
  )
    .addHelpText(
      "after",
      examples(
        "relais export projects/mine linked --out linked.parquet",
        "relais export projects/register merged --out people.xlsx --newest updated",
      ),
    )
    .action(
      async (path: string, table: string, options: MergeOptions & { out: string; verbatim?: boolean }) => {
        const rows = await withProject(path, "read", { notice: warn }, (project) =>
          exportTable(project, table, options.out, {
            verbatim: options.verbatim,
            rule: mergeRuleOf(options),
          }),
        );
        say([`Wrote ${options.out} (${counted(rows, "row")})`]);
      },
    );
