import { mkdirSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { formatPasses } from "../../engine/space/pass-text.ts";
import { printable, quoted } from "../../engine/words.ts";
import { readFiles } from "../data/read-files.ts";
import { contingency } from "../model/contingency.ts";
import { equalityMatch } from "../model/equality-match.ts";
import { estimate } from "../model/estimate.ts";
import { readMarginals } from "../model/read-marginals.ts";
import { ruleBased } from "../model/rule-based.ts";
import type { Project, Step } from "../project/project.ts";
import { oneToOne } from "../result/one-to-one.ts";
import { result } from "../result/result.ts";
import { thresholds } from "../result/thresholds.ts";
import { DECISIONS } from "../review/decisions.ts";
import { isSource } from "../save/export.ts";
import { searchSpace } from "../space/search-space.ts";
import { KEYS, type ParameterKey } from "./parameters.ts";

type Entries = Partial<Record<ParameterKey, string | number | boolean>>;

/** Gives a recorded path as the parameter file must write it. */
type Locate = (recorded: string) => string;

const INSTEAD = "The project itself holds every step: relais run PROJECT does them again.";

const cannot = (what: string): InputError =>
  new InputError(`A parameter file cannot express ${what}. ${INSTEAD}`);

function unbroken(item: string, breaks = /,/): string {
  if (breaks.test(item)) throw cannot(`${quoted(item)} in a list, as it holds the list's separator`);
  return item;
}

const list = (items?: readonly string[]): string | undefined =>
  items?.map((item) => unbroken(item)).join(",");

const separatorName = (separator?: string): string | undefined =>
  separator === "\t" ? "tab" : separator === " " ? "space" : separator;

const writer = <Params>(
  { name }: Step<Params>,
  write: (params: Params, locate: Locate, project: Project) => Entries,
): [string, typeof write] => [name, write];

/** For each step, the keys of the parameter file that stand for it. A step that is not here cannot be written. */
const WRITERS = new Map<string, (params: never, locate: Locate, project: Project) => Entries>([
  writer(readFiles, ({ a, b, more, missing }, locate) => {
    if (more) throw cannot("more than two files");
    if (b && a.quoting !== b.quoting) throw cannot("quoting that differs between the two files");
    return {
      ...{
        dsaFile: locate(a.file),
        dsaSep: separatorName(a.separator),
        dsaEncoding: a.encoding,
        dsaSheet: a.sheet,
      },
      ...(b
        ? {
            dsbFile: locate(b.file),
            dsbSep: separatorName(b.separator),
            dsbEncoding: b.encoding,
            dsbSheet: b.sheet,
          }
        : { dedup: true }),
      Quoting: a.quoting,
      // An empty value would mean the default.
      Missing: missing && (list(missing) || ","),
    };
  }),
  writer(searchSpace, ({ method, blockKey, sortKey, window, simHash, passes, neighbours, pairs }, locate) => {
    if (neighbours) throw cannot(`the search space ${method}`);
    for (const { variable } of passes?.flat() ?? []) unbroken(variable, /[,;]/);
    const { gramSize, threshold, rotations, weights } = simHash ?? {};
    return {
      Method: method,
      BKey: passes ? formatPasses(passes) : list(blockKey),
      SKey: list(sortKey),
      WSize: window,
      SHParam: simHash && [gramSize, threshold, rotations, Number(weights === "tf-idf")].join(","),
      Pairs: pairs && locate(pairs),
    };
  }),
  writer(contingency, ({ conditions }) => ({
    MVar: list(conditions.map(({ variable }) => variable)),
    MMet: conditions.map(({ metric }) => metric).join(","),
    MThr: conditions.map(({ threshold }) => threshold).join(","),
  })),
  writer(estimate, ({ block, pooled }) => ({ Model: "Fellegi Sunter", Block: block, Pooled: pooled })),
  writer(readMarginals, ({ file }, locate) => ({ Model: "Fellegi Sunter", Marginals: locate(file) })),
  writer(equalityMatch, ({ variables }) => ({ Model: "Equality Match", MVar: list(variables) })),
  writer(ruleBased, ({ rule, weights }) => ({
    Model: "Rule Based",
    Rule: rule,
    Weights: weights?.join(","),
  })),
  writer(oneToOne, ({ method }, _, project) =>
    project.find(result)?.params.oneToOne === false ? {} : { "1to1": method },
  ),
  writer(thresholds, ({ unmatch, match }) => ({ TU: unmatch, TM: match })),
  writer(result, () => ({})),
]);

/** Notes on what the file leaves out: steps that do not change the links, and review decisions. */
function omissions(project: Project): string[] {
  return [
    project.has("profile") && "the checks and the profiling",
    DECISIONS in project.data.tables &&
      "the decisions of the clerical review, so its Match.txt may differ from the one that it replaces",
    project.data.output.first === "b" && "the output order, so A is written first",
  ].flatMap((what) => (what ? `Left out: ${what}.` : []));
}

/**
 * Writes the project's settings as a parameter file that gives the same tables, and tells what it left out.
 * A step that changes the links and has no key is refused, as the file would silently give other links.
 */
export function writeParameters(project: Project, path: string): string[] {
  if (!project.has("model")) throw new InputError("A parameter file needs a decision model first.");
  if (isSource(project, path))
    throw new InputError(`${path} is an input of this project. Choose another name.`);
  const steps = project
    .done()
    .filter(({ step }) => !["history", "profile", "review", "audit", "merge", "export"].includes(step.stage));
  const foreign = steps.filter(({ step }) => !WRITERS.has(step.name)).map(({ step }) => step.title);
  if (foreign.length > 0) throw cannot(`these steps: ${[...new Set(foreign)].join(", ")}`);
  mkdirSync(dirname(path), { recursive: true });
  const locate: Locate = (recorded) =>
    relative(realpathSync(dirname(path)), project.absolute(recorded))
      .split(sep)
      .join("/") || ".";
  const { folder, separator, verbatim } = project.data.output;
  const entries: Entries = Object.assign(
    {
      Folder: locate(folder),
      Residuals: true,
      OutSep: separatorName(separator),
      Verbatim: verbatim || undefined,
    },
    ...steps.map(({ step, params }) => WRITERS.get(step.name)?.(params as never, locate, project)),
  );
  const lines = KEYS.flatMap((key) => {
    const value = entries[key];
    const line = `${key}=${typeof value === "boolean" ? (value ? "Y" : "N") : value}`;
    if (/[\r\n]/.test(line)) throw cannot(`the line break in ${printable(line)}`);
    return value === undefined ? [] : line;
  });
  const notes = omissions(project);
  const comments = ["Run it with: relais batch FILE. Paths are relative to this file.", ...notes];
  writeFileSync(path, [...comments.map((comment) => `# ${comment}`), ...lines, ""].join("\n"));
  return notes;
}
