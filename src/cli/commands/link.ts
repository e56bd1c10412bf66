import { existsSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { chooseName } from "../../engine/choose.ts";
import { associate } from "../../engine/columns/linkage.ts";
import { FILE_LETTERS } from "../../engine/columns/stack.ts";
import { at, InputError } from "../../engine/errors.ts";
import type { GivenPair } from "../../engine/pairing/given.ts";
import { counted, quoted } from "../../engine/words.ts";
import { previewFile } from "../../io/read/files.ts";
import { parseSeparator } from "../../io/read/separator.ts";
import { CARDINALITIES } from "../../workflow/automatic/params.ts";
import { NothingToLinkOn } from "../../workflow/automatic/refusal.ts";
import { linkFiles } from "../../workflow/automatic/relink.ts";
import { placeholderLines } from "../../workflow/automatic/tables.ts";
import { checkFolder } from "../../workflow/batch/job.ts";
import { listOf } from "../../workflow/batch/parameters.ts";
import { type FileSource, readParamsOf } from "../../workflow/data/read-files.ts";
import { parseIds } from "../../workflow/data/record-ids.ts";
import { listAnalysisTables, tablesForJob } from "../../workflow/entities/tables.ts";
import { parsePairs } from "../../workflow/prepare/given-pairs.ts";
import { Project } from "../../workflow/project/project.ts";
import { describeEvaluation, evaluate } from "../../workflow/result/evaluation.ts";
import { examples, onProject, type ProjectFlags, type Register, withProjectFlags } from "../command.ts";
import { type MergeOptions, mergeRuleOf, withMergeOptions } from "../merge-options.ts";
import { saySummary } from "../summary.ts";

interface LinkOptions extends MergeOptions, ProjectFlags {
  project: string;
  ignore?: string[];
  truth?: string;
  pair?: string[];
  nicknames?: string;
  missing?: string[];
  id?: string;
  cardinality?: string;
  separator?: string;
  encoding?: string;
}

/** Checks the column names in the options against the files' headers, before the files are read in full. */
async function checkNames(
  sources: readonly FileSource[],
  options: LinkOptions,
): Promise<{ ignore: string[]; pairs: GivenPair[]; truth?: string; ids?: string[] }> {
  const headers: string[][] = [];
  for (const { file, ...reading } of sources) headers.push((await previewFile(file, reading, 1)).names);
  const [a, ...others] = headers;
  const b = others.length > 0 ? [...new Set(others.flat())] : a;
  const { id } = options;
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
    ids: id === undefined ? undefined : at("--id", () => parseIds(id, headers)),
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

/** For each file, whether it may hold an entity twice. 1:N and the like say so of the first file, and of all the others. */
function repeatsIn(count: number, cardinality?: string): boolean[] {
  const parts = (cardinality ?? (count > 1 ? "1:1" : "N:M")).toUpperCase().split(":");
  if (![2, count].includes(parts.length) || !parts.every((part) => /^[1NM]$/.test(part)))
    throw new InputError(
      `--cardinality cannot be ${quoted(cardinality ?? "")}. Choose from ${CARDINALITIES.join(", ")}, or give 1 or N for each file.`,
    );
  if (count === 1 && parts.includes("1"))
    throw new InputError("--cardinality is for two files or more. Leave it out to deduplicate one.");
  return Array.from({ length: count }, (_, file) => (parts[file] ?? parts[1]) !== "1");
}

const ABOUT: Record<string, string> = {
  linked: "one for each link, with all columns",
  entities: "each record with its entity_id",
  merged: "one for each entity",
};

/** The files that an analysis goes on with. */
const analysisLines = (project: Project): string[] =>
  listAnalysisTables(project)
    .filter(({ name }) => tablesForJob(project).includes(name) && name in ABOUT)
    .map(({ name, rows = 0 }) => `output/${name}.csv: ${counted(rows, "row")}, ${ABOUT[name]}`);

async function runLink(files: string[], options: LinkOptions): Promise<void> {
  const { encoding, missing } = options;
  if (files.length > FILE_LETTERS.length)
    throw new InputError(`At most ${FILE_LETTERS.length} files can be linked at once.`);
  if (files.length === 1 && options.pair)
    throw new InputError("--pair is for two files. Leave it out to deduplicate one.");
  const repeats = repeatsIn(files.length, options.cardinality);
  const separator = parseSeparator(options.separator ?? "");
  const named = files.map((file) => ({ file: resolve(file), separator, encoding }));
  const { ignore, pairs, truth, ids } = await checkNames(named, options);
  const sources = named.map((source, i) => ({
    ...source,
    id: ids?.[i],
    repeats: (files.length > 2 && repeats[i]) || undefined,
  }));
  const path = checkFolder(resolve(options.project));
  const summary = await inNewOrOldProject(path, () =>
    onProject(path, "replace", options, async (project) => {
      await linkFiles(project, {
        read: readParamsOf(sources, missing),
        truth,
        ignore,
        pairs,
        cardinality: CARDINALITIES[Number(repeats.at(-1)) + 2 * Number(repeats[0])],
        nicknames: options.nicknames && resolve(options.nicknames),
        merge: mergeRuleOf(options),
      });
      const lines = truth === undefined ? [] : describeEvaluation(await evaluate(project, truth));
      const placeholders = await placeholderLines(project);
      return [
        { title: "For analysis", lines: analysisLines(project) },
        ...project.summary(),
        ...(placeholders.length > 0
          ? [{ title: "Placeholders, treated as missing", lines: placeholders }]
          : []),
        { title: "Folders", lines: [`Project ${path}`, `Files   ${join(path, "output")}`] },
        ...(truth === undefined ? [] : [{ title: `Against the truth in ${truth}`, lines }]),
      ];
    }),
  );
  await saySummary(summary);
}

export const linkCommand: Register = (program) =>
  withMergeOptions(
    withProjectFlags(
      program
        .command("link")
        .description("link two files or more, or deduplicate one, with no settings")
        .argument("<files...>", "delimited text, .gz, .xlsx or Parquet files")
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
        .option("--id <column>", "know the records by this column in an update; A_COL=B_COL for two names")
        .option(
          "--cardinality <kind>",
          "1:1 (default), 1:N, N:1 or N:M, where N lets a file hold an entity twice; or 1:N:1 and so on",
        )
        .option("--nicknames <file>", "further nicknames: a name and its nicknames on each row")
        .option(
          "--missing <values>",
          "what stands for no value, between commas (default: judge by column)",
          (list) => listOf(list).filter(Boolean),
        )
        .option("--separator <char>", "the files' separator (default: detect)")
        .option("--encoding <name>", "the files' encoding (default: detect)"),
    ),
  )
    .addHelpText(
      "after",
      examples(
        "relais link census.csv survey.csv --project projects/coverage",
        "relais link people.csv visits.csv --project projects/visits --cardinality 1:N --ignore ward",
        "relais link a.csv b.xlsx --project projects/staff --pair name=first+last,born=dob",
        "relais link register.csv --project projects/duplicates --id record_no",
        "relais link births.csv school.csv clinic.csv --project projects/cohort --cardinality 1:1:N",
      ),
    )
    .action(runLink);
