import { describeLinkRates, linkRatesBy } from "../../workflow/audit/link-rates.ts";
import { qualityOf } from "../../workflow/audit/quality.ts";
import { examples, onProject, type Register } from "../command.ts";
import { say } from "../output.ts";
import { saySummary } from "../summary.ts";

export const summaryCommand: Register = (program) =>
  program
    .command("summary")
    .description("print a project's steps, and how good its result is")
    .argument("<project>", "the project folder")
    .option("--by <column>", "add the share of the records that are linked, by the values of this column")
    .option("--json", "print precision, recall and doubts as JSON")
    .addHelpText(
      "after",
      examples("relais summary projects/mine --json", "relais summary projects/mine --by nationality"),
    )
    .action(async (path: string, { by, json }: { by?: string; json?: boolean }) => {
      const { steps, quality, linkRates } = await onProject(path, "read", {}, async (project) => ({
        steps: project.summary(),
        quality: qualityOf(project),
        linkRates: by === undefined ? undefined : await linkRatesBy(project, by),
      }));
      if (json) say([JSON.stringify({ ...quality, linkRates })]);
      else await saySummary([...steps, ...(linkRates ?? []).map(describeLinkRates)]);
    });
