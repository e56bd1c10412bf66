import { replay } from "../../workflow/project/replay.ts";
import { examples, onProject, type Register, threadsOption } from "../command.ts";
import { saySummary } from "../output.ts";

export const runCommand: Register = (program) =>
  program
    .command("run")
    .description("rebuild a project's tables from its project.json")
    .argument("<project>", "the project folder")
    .option("--accept-changes", "go on although a source file has changed")
    .addOption(threadsOption())
    .addHelpText("after", examples("relais run projects/census"))
    .action(async (path: string, options: { acceptChanges?: boolean; threads?: number }) => {
      const summary = await onProject(path, "rebuild", options, async (project) => {
        await replay(project, options.acceptChanges ?? false);
        return project.summary();
      });
      saySummary(summary);
    });
