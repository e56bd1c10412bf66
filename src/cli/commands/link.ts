import { existsSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { Option } from "commander";
import { chooseName } from "../../engine/choose.ts";
import { associate } from "../../engine/columns/linkage.ts";
import { at, InputError } from "../../engine/errors.ts";
import type { GivenPair } from "../../engine/pairing/given.ts";
import { previewFile } from "../../io/read/files.ts";
import { parseSeparator } from "../../io/read/separator.ts";
import { linkAutomatically } from "../../workflow/automatic/link.ts";
import { CARDINALITIES, type CardinalityName } from "../../workflow/automatic/params.ts";
import { NothingToLinkOn } from "../../workflow/automatic/refusal.ts";
import { placeholderLines } from "../../workflow/automatic/tables.ts";
import { checkFolder } from "../../workflow/batch/job.ts";
import { listOf } from "../../workflow/batch/parameters.ts";
import { type FileSource, readFiles } from "../../workflow/data/read-files.ts";
import { parsePairs } from "../../workflow/prepare/given-pairs.ts";
import { runAfresh } from "../../workflow/project/plan.ts";
import { describeEvaluation, evaluate } from "../../workflow/result/evaluation.ts";
import { saveResultFiles } from "../../workflow/save/result-files.ts";
import { keepRules, linkRules } from "../../workflow/teach/rules.ts";
import { examples, onProject, type Register, threadsOption } from "../command.ts";
import { saySummary } from "../output.ts";

interface LinkOptions {
  project: string;
  ignore?: string[];
  truth?: string;
  pair?: string[];
  nicknames?: string;
  missing?: string[];
  cardinality?: CardinalityName;
  separator?: string;
  encoding?: string;
  threads?: number;
}

/** Checks the column names in the options against the files' headers, before the files are read in full. */
async function checkNames(
  sources: readonly FileSource[],
  options: LinkOptions,
): Promise<{ ignore: string[]; pairs: GivenPair[]; truth?: string }> {
  const headers = [];
  for (const { file, ...reading } of sources) headers.push((await previewFile(file, reading, 1)).names);
  const [a, b = a] = headers;
  const pairs = at("--pair", () => parsePairs(options.pair ?? [], { a, b }));
  const inBoth = [
    ...associate(a, b).map(({ name }) => name),
    ...pairs.filter((pair) => pair.a.length + pair.b.length === 2).flatMap((pair) => pair.a),
  ];
  return {
    truth:
      options.truth === undefined
        ? undefined
        : chooseName("truth column", options.truth, [...new Set(inBoth)]),
    ignore: (options.ignore ?? []).map((name) =>
      chooseName("column to ignore", name, [...new Set([...a, ...b])]),
    ),
    pairs,
  };
}

/** Files that cannot be linked leave no empty project behind. */
async function inNewOrOldProject<T>(path: string, work: () => Promise<T>): Promise<T> {
  const isNew = !existsSync(path);
  try {
    return await work();
  } catch (error) {
    if (isNew && error instanceof NothingToLinkOn) rmSync(path, { recursive: true, force: true });
    throw error;
  }
}

async function runLink(first: string, second: string | undefined, options: LinkOptions): Promise<void> {
  const { cardinality, encoding, missing } = options;
  if (second === undefined && options.pair)
    throw new InputError("--pair is for two files. Leave it out to deduplicate one.");
  if (second === undefined && cardinality && cardinality !== "N:M") {
    throw new InputError("--cardinality is for two files. Leave it out to deduplicate one.");
  }
  const separator = parseSeparator(options.separator ?? "");
  const sources = [first, second].flatMap((file) =>
    file === undefined ? [] : { file: resolve(file), separator, encoding },
  );
  const { ignore, pairs, truth } = await checkNames(sources, options);
  const path = checkFolder(resolve(options.project));
  const summary = await inNewOrOldProject(path, () =>
    onProject(path, "replace", options, async (project) => {
      const rules = project.find(linkRules)?.params;
      await runAfresh(project, async () => {
        await project.apply(readFiles, { a: sources[0], b: sources.at(1), missing });
        project.data.truth = truth;
        await linkAutomatically(project, {
          ignore,
          cardinality,
          pairs,
          nicknames: options.nicknames && resolve(options.nicknames),
        });
        if (rules) await keepRules(project, rules);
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
    }),
  );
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
    .option(
      "--pair <a=b,...>",
      "pair these columns of A and B; + joins several",
      (list, earlier: string[] = []) => [...earlier, list],
    )
    .option("--truth <column>", "score the result against this column, which takes no part")
    .addOption(
      new Option("--cardinality <kind>", "1:N lets a record of A have many matches (default: 1:1)").choices(
        CARDINALITIES,
      ),
    )
    .option("--nicknames <file>", "further nicknames: a name and its nicknames on each row")
    .option(
      "--missing <values>",
      "what stands for no value, between commas (default: judge by column)",
      (list) => listOf(list).filter(Boolean),
    )
    .option("--separator <char>", "the files' separator (default: detect)")
    .option("--encoding <name>", "the files' encoding (default: detect)")
    .addOption(threadsOption())
    .addHelpText(
      "after",
      examples(
        "relais link census.csv survey.csv --project projects/coverage",
        "relais link people.csv visits.csv --project projects/visits --cardinality 1:N --ignore ward",
        "relais link a.csv b.xlsx --project projects/staff --pair name=first+last,born=dob",
        "relais link register.csv --project projects/duplicates",
      ),
    )
    .action(runLink);
