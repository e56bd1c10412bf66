import { join, resolve } from "node:path";
import { Option } from "commander";
import { chooseName } from "../../engine/choose.ts";
import { associate } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import { previewFile } from "../../io/read/files.ts";
import { parseSeparator } from "../../io/read/separator.ts";
import { linkAutomatically } from "../../workflow/automatic/link.ts";
import { CARDINALITIES, type CardinalityName } from "../../workflow/automatic/params.ts";
import { placeholderLines } from "../../workflow/automatic/tables.ts";
import { checkFolder } from "../../workflow/batch/job.ts";
import { listOf } from "../../workflow/batch/parameters.ts";
import { type FileSource, readFiles } from "../../workflow/data/read-files.ts";
import { runAfresh } from "../../workflow/project/plan.ts";
import { describeEvaluation, evaluate, setTruth } from "../../workflow/result/evaluation.ts";
import { saveResultFiles } from "../../workflow/save/result-files.ts";
import { examples, onProject, type Register, threadsOption } from "../command.ts";
import { saySummary } from "../output.ts";

interface LinkOptions {
  project: string;
  ignore?: string[];
  truth?: string;
  cardinality?: CardinalityName;
  separator?: string;
  encoding?: string;
  threads?: number;
}

/**
 * Checks the column names in the options against the files' headers, before the files are read in full.
 * Returns the variables to ignore.
 */
async function checkNames(
  sources: readonly FileSource[],
  { ignore = [], truth }: LinkOptions,
): Promise<string[]> {
  const headers = [];
  for (const { file, ...options } of sources) headers.push((await previewFile(file, options, 1)).names);
  const [a, b = a] = headers;
  const common = associate(a, b);
  if (common.length === 0) {
    throw new InputError(
      `The files have no column name in common (A: ${a.slice(0, 8).join(", ")}; B: ${b.slice(0, 8).join(", ")}). ` +
        "Rename the columns, or pair them under Schema Reconciliation in the menus.",
    );
  }
  if (truth !== undefined)
    chooseName(
      "truth column",
      truth,
      common.map(({ name }) => name),
    );
  const ignored = ignore.map((name) => chooseName("column to ignore", name, [...new Set([...a, ...b])]));
  return common
    .filter((pair) => ignored.includes(pair.a) || ignored.includes(pair.b))
    .map(({ name }) => name);
}

async function runLink(first: string, second: string | undefined, options: LinkOptions): Promise<void> {
  const { truth, cardinality, encoding } = options;
  if (second === undefined && cardinality && cardinality !== "N:M") {
    throw new InputError("--cardinality is for two files. Leave it out to deduplicate one.");
  }
  const separator = parseSeparator(options.separator ?? "");
  const sources = [first, second].flatMap((file) =>
    file === undefined ? [] : { file: resolve(file), separator, encoding },
  );
  const ignore = await checkNames(sources, options);
  const path = checkFolder(resolve(options.project));
  const summary = await onProject(path, "replace", options, async (project) => {
    await runAfresh(project, async () => {
      await project.apply(readFiles, { a: sources[0], b: sources.at(1) });
      project.data.truth = undefined;
      if (truth !== undefined) await setTruth(project, truth);
      await linkAutomatically(project, { ignore, cardinality });
      await saveResultFiles(project, { ...project.data.output, folder: "output" }, true);
    });
    const lines = truth === undefined ? [] : describeEvaluation(await evaluate(project, truth));
    const placeholders = await placeholderLines(project);
    return [
      ...project.summary(),
      ...(placeholders.length > 0
        ? [{ title: "Placeholders, treated as missing", lines: placeholders }]
        : []),
      { title: "Folders", lines: [`Project ${path}`, `Files   ${join(path, "output")}`] },
      ...(truth === undefined ? [] : [{ title: `Against the truth in ${truth}`, lines }]),
    ];
  });
  saySummary(summary);
}

export const linkCommand: Register = (program) =>
  program
    .command("link")
    .description("link two files, or deduplicate one, with no settings")
    .argument("<a>", "a delimited text, .gz, .xlsx or Parquet file")
    .argument("[b]", "the file to link it with")
    .requiredOption("--project <dir>", "the project folder; the result files go to its output/")
    .option(
      "--ignore <columns>",
      "columns that take no part, between commas",
      (list, earlier: string[] = []) => [...earlier, ...listOf(list).filter(Boolean)],
    )
    .option("--truth <column>", "score the result against this column, which takes no part")
    .addOption(
      new Option("--cardinality <kind>", "1:N lets a record of A have many matches (default: 1:1)").choices(
        CARDINALITIES,
      ),
    )
    .option("--separator <char>", "the files' separator (default: detect)")
    .option("--encoding <name>", "the files' encoding (default: detect)")
    .addOption(threadsOption())
    .addHelpText(
      "after",
      examples(
        "relais link census.csv survey.csv --project projects/coverage",
        "relais link people.csv visits.csv --project projects/visits --cardinality 1:N --ignore ward",
        "relais link register.csv --project projects/duplicates",
      ),
    )
    .action(runLink);
