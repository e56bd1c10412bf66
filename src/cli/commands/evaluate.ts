import { describeEvaluation, evaluate } from "../../workflow/result/evaluation.ts";
import { examples, onProject, type Register } from "../command.ts";
import { say } from "../output.ts";

export const evaluateCommand: Register = (program) =>
  program
    .command("evaluate")
    .description("score a project's matches against a truth column")
    .argument("<project>", "the project folder")
    .requiredOption("--truth <column>", "a column that is equal for the records of one entity")
    .option("--json", "print the figures as JSON")
    .addHelpText("after", examples("relais evaluate projects/census --truth IDENTIFIER"))
    .action(async (path: string, { truth, json }: { truth: string; json?: boolean }) => {
      const evaluation = await onProject(path, "read", {}, (project) => evaluate(project, truth));
      say(json ? [JSON.stringify(evaluation)] : describeEvaluation(evaluation));
    });
