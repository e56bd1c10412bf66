import { isatty } from "node:tty";
import { counted } from "../../engine/words.ts";
import { CSV } from "../../io/write/escape.ts";
import { encodeTable } from "../../io/write/encoder.ts";
import { writeFully } from "../../io/write/files.ts";
import { withProject } from "../../workflow/project/open.ts";
import { listTables, openTable } from "../../workflow/save/tables.ts";
import { examples, type Register } from "../command.ts";
import { say, warn } from "../output.ts";

export const tableCommand: Register = (program) =>
  program
    .command("table")
    .description("list a project's tables, or print one as CSV")
    .argument("<project>", "the project folder")
    .argument("[name]", "the table to print")
    .addHelpText(
      "after",
      examples("relais table projects/census", "relais table projects/census matchtable > links.csv"),
    )
    .action((path: string, name: string | undefined) =>
      withProject(path, "read", { notice: warn }, async (project) => {
        if (name === undefined) {
          const size = (rows?: number): string =>
            rows === undefined ? "made on request" : counted(rows, "row");
          return say(listTables(project).map((table) => `${table.name.padEnd(31)} ${size(table.rows)}`));
        }
        const format = { ...CSV, terminal: isatty(1) };
        encodeTable(await openTable(project, name), format, (bytes) => writeFully(1, bytes));
      }),
    );
