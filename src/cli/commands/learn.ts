import { resolve } from "node:path";
import { summaryOf } from "../../workflow/project/recipe.ts";
import { learnFrom } from "../../workflow/teach/learn.ts";
import { examples, onProject, type Register } from "../command.ts";
import { saySummary } from "../summary.ts";

export const learnCommand: Register = (program) =>
  program
    .command("learn")
    .description("take a file of answers, and make the result again")
    .argument("<project>", "the project folder")
    .argument("<file>", "two keys and match, non-match or unsure on each line")
    .addHelpText("after", examples("relais learn projects/mine questions.csv"))
    .action(async (path: string, file: string) => {
      const summary = await onProject(path, "write", {}, async (project) => {
        const lines = await learnFrom(project, resolve(file));
        const made = project.done().filter(({ step }) => step.stage === "result" || step.stage === "export");
        return [{ title: "Answers", lines }, ...made.map(summaryOf)];
      });
      await saySummary(summary);
    });
