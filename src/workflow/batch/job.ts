import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { findOneToOne } from "../../engine/assign/registry.ts";
import type { Side } from "../../engine/columns/association.ts";
import { associate } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import { crossProduct } from "../../engine/space/cross-product.ts";
import { checkEncoding } from "../../io/read/encoding.ts";
import { previewFile, readLines } from "../../io/read/files.ts";
import { parseSeparator } from "../../io/read/separator.ts";
import type { OutputSettings } from "../../store/format.ts";
import { type FileSource, readFiles } from "../data/read-files.ts";
import { planned, type Planned, runAfresh } from "../project/plan.ts";
import type { Project } from "../project/project.ts";
import { oneToOne } from "../result/one-to-one.ts";
import { result } from "../result/result.ts";
import { thresholds } from "../result/thresholds.ts";
import { RESULT_FILES } from "../save/export.ts";
import { saveResultFiles } from "../save/result-files.ts";
import { checkPairsFile } from "../space/pairs-file.ts";
import { searchSpace } from "../space/search-space.ts";
import { modelFrom, modelSteps, thresholdsFrom } from "./model.ts";
import { listOf, Parameters } from "./parameters.ts";
import { spaceFrom } from "./space.ts";

/** A parameter file, checked as far as can be done from the headers of the data. */
interface BatchJob {
  steps: Planned[];
  output: OutputSettings;
  residuals: boolean;
  notices: string[];
}

export async function readJob(path: string): Promise<BatchJob> {
  const file = new Parameters(path, await readLines(path));
  const notices: string[] = [];
  const deduplicate = file.flag("dedup") ?? false;
  const a = await sourceFrom(file, "a");
  const b = deduplicate ? undefined : await sourceFrom(file, "b");
  if (deduplicate && file.has("dsbFile")) notices.push("dsbFile is not used in deduplication.");
  const variables = associate(a.names, (b ?? a).names).map(({ name }) => name);
  if (variables.length === 0) {
    const [inA, inB] = [a, b].map((side) => side?.names.slice(0, 8).join(", "));
    file.refuse(
      "dsbFile",
      `The files have no column in common (A: ${inA}; B: ${inB}). Check dsaSep and dsbSep.`,
    );
  }
  const space = spaceFrom(file, variables, notices);
  const { pairs } = space;
  if (pairs) await file.atAsync("Pairs", () => checkPairsFile(pairs));
  const model = modelFrom(file, notices);
  const limits = thresholdsFrom(file);
  const method = file.read(
    "1to1",
    (value) => findOneToOne(/^optimi[sz]ed$/i.test(value) ? "Optimal" : value).name,
  );
  const missing = file.read("Missing", (value) => listOf(value).filter(Boolean));
  const steps = [
    planned(readFiles, { a: a.source, b: b?.source, missing }),
    ...(model === "Equality Match" && space.method === crossProduct.name
      ? []
      : [planned(searchSpace, space)]),
    ...(await modelSteps(file, model, variables, space, notices)),
    ...(method ? [planned(oneToOne, { method })] : []),
    ...(model === "Fellegi Sunter" ? [planned(thresholds, limits)] : []),
    planned(result, { oneToOne: method !== undefined }),
  ];
  const residuals = file.flag("Residuals") ?? false;
  const output = outputFrom(file);
  for (const side of b ? [a, b] : [a]) checkInput(file, side.source.file, output.folder, residuals, notices);
  return { steps, output, residuals, notices };
}

/** An input may be a result file of an earlier run, which this run must not destroy unannounced. */
function checkInput(
  file: Parameters,
  path: string,
  folder: string,
  residuals: boolean,
  notices: string[],
): void {
  const name = Object.values(RESULT_FILES).find((result) => join(folder, result) === path);
  if (!name) return;
  if (residuals || !name.startsWith("Residual"))
    file.refuse("Folder", `The results would overwrite the input ${path}. Choose another folder.`);
  notices.push(`${name} lies in Folder, so the matches of the run that wrote it are replaced, not added to.`);
}

async function sourceFrom(file: Parameters, side: Side): Promise<{ source: FileSource; names: string[] }> {
  const key = `ds${side}File` as const;
  const what = side === "a" ? "the path of data set A" : "the path of data set B, or dedup=Y";
  const path = file.require(key, key, what, file.resolve);
  const options = {
    separator: file.read(`ds${side}Sep`, parseSeparator),
    encoding: file.read(`ds${side}Encoding`, String),
    quoting: file.flag("Quoting"),
    sheet: file.read(`ds${side}Sheet`, String),
  };
  const { encoding } = options;
  if (encoding) await file.atAsync(`ds${side}Encoding`, () => checkEncoding(encoding));
  const { names } = await file.atAsync(key, () => previewFile(path, options, 1));
  return { source: { file: path, ...options }, names };
}

function outputFrom(file: Parameters): OutputSettings {
  return {
    folder: file.read("Folder", (value) => checkFolder(file.resolve(value))) ?? file.resolve("."),
    separator: file.read("OutSep", parseSeparator) ?? ";",
    first: "a",
    verbatim: file.flag("Verbatim") ?? false,
  };
}

/** Refuses a path that is not a folder and cannot be made one. */
export function checkFolder(folder: string): string {
  let nearest = folder;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (statSync(nearest).isDirectory()) return folder;
  throw new InputError(`${nearest} is a file, where a folder is needed. Choose another folder.`);
}

export function runJob(project: Project, { steps, output, residuals, notices }: BatchJob): Promise<void> {
  for (const notice of notices) project.notice(notice);
  return runAfresh(project, async () => {
    for (const { step, params } of steps) await project.apply(step, params);
    await saveResultFiles(project, output, residuals);
  });
}
