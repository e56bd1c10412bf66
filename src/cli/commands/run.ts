import { replay } from "../../workflow/project/replay.ts";
import { examples, onProject, type ProjectFlags, type Register, withProjectFlags } from "../command.ts";
import { saySummary } from "../summary.ts";

export const runCommand: Register = (program) =>
  withProjectFlags(
    program
      .command("run")
      .description("rebuild a project's tables from its project.json")
      .argument("<project>", "the project folder")
      .option("--accept-changes", "go on although a source file has changed"),
  )
    .addHelpText("after", examples("relais run projects/census"))
    .action(async (path: string, options: ProjectFlags & { acceptChanges?: boolean }) => {
      const summary = await onProject(path, "rebuild", options, async (project) => {
        await replay(project, options.acceptChanges ?? false);
        return project.summary();
      });
      await saySummary(summary);
    });
