import { examples, onProject, type Register } from "../command.ts";
import { warn } from "../output.ts";

export const reportCommand: Register = (program) =>
  program
    .command("report")
    .description("write a project's charts and method as one HTML file that holds no record values")
    .argument("<project>", "the project folder")
    .requiredOption("--out <file>", "the file to write, ending in .html")
    .option("--truth <column>", "a column that is equal for the records of one entity")
    .addHelpText("after", examples("relais report projects/census --out census.html"))
    .action(async (path: string, { out, truth }: { out: string; truth?: string }) => {
      const { writeReport } = await import("../../viewer/report.ts");
      await onProject(path, "read", {}, (project) => writeReport(project, out, truth));
      warn(`Wrote ${out}. It names the files and columns, and holds no record values.`);
    });
