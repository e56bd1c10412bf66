// The steps of a project for a report, which holds no value of a record: not even one that a user has typed.

import { gradedModel } from "../automatic/graded-model.ts";
import { describeShape, type Shape } from "../data/linkage.ts";
import { readDatabase } from "../data/read-database.ts";
import { estimate } from "../model/estimate.ts";
import { readMarginals } from "../model/read-marginals.ts";
import type { RecordedSteps } from "../passes/recorded.ts";
import { type Done, Recipe, type StepSummary, summaryOf } from "../project/recipe.ts";
import { DECISIONS } from "../review/decisions.ts";

/** The descriptions of steps put whatever a user has typed between quotes. */
const unquoted = (line: string): string => line.replace(/"[^]*"/, '"…"');

const withoutCodes = (params: unknown): unknown =>
  JSON.parse(JSON.stringify(params), (key, value: unknown) =>
    key === "codes" ? [["one code", "another"]] : value,
  );

/** Of earlier passes only the settings are recorded. Those that may hold values are left out. */
function recordedLines(recipe: Recipe, steps: RecordedSteps): string[] {
  return steps.flatMap(({ step: name, params }) => {
    const { title, stage } = recipe.stepNamed(name);
    const inner = (params as { steps?: RecordedSteps }).steps;
    if (inner) return [...recordedLines(recipe, inner), title];
    if (["dataset", "prepare", "profile"].includes(stage)) return title;
    const settings = JSON.stringify(params, (key, value: unknown) =>
      ["block", "kept", "nicknames"].includes(key) ? undefined : value,
    );
    return `${title}: ${settings.replace(/["{}]/g, "").replace(/[,:]/g, "$& ")}`;
  });
}

function describeWithoutValues(recipe: Recipe, done: Done): StepSummary {
  const { step, params, outcome } = done;
  const { title } = step;
  const { block, variable, steps } = params as { block?: string; variable?: string; steps?: RecordedSteps };
  if (step.name === estimate.name && block !== undefined)
    return { title, lines: ["One block alone", ...summaryOf({ ...done, params: {} }).lines] };
  if (steps)
    return {
      title,
      lines: [...recordedLines(recipe, steps), ...(step.stage === "dataset" ? summaryOf(done).lines : [])],
    };
  // A table of a database may be given as a query.
  if (step.name === readDatabase.name) return { title, lines: (outcome as Shape[]).map(describeShape) };
  if (step.stage === "profile") return { title, lines: variable === undefined ? [] : [variable] };
  if (step.stage !== "prepare") return summaryOf(done);
  return { title, lines: summaryOf({ ...done, params: withoutCodes(params) }).lines.map(unquoted) };
}

export const stepsWithoutValues = (recipe: Recipe): StepSummary[] =>
  recipe.done().map((done) => describeWithoutValues(recipe, done));

/** What was read, by name and SHA-256. A folder or a host would say where the project lies. */
export const inputsOf = ({ data }: Recipe): { name: string; sha256: string }[] =>
  data.sources.map(({ path, sha256 }) => ({
    name: path.includes("://") ? "a table of the database" : (path.split("/").at(-1) ?? path),
    sha256,
  }));

/** The statistical method in words, for a reader who does not know relais. */
export function methodInWords(recipe: Recipe): string[] {
  const graded = recipe.find(gradedModel)?.params;
  const classic = recipe.find(estimate) ?? recipe.find(readMarginals);
  return [
    graded &&
      "Pairs were weighed by the model of Fellegi and Sunter (1969), with two classes, estimated by EM without labelled pairs. " +
        "Each variable has several levels of agreement, set by how seldom two random records are as alike. Agreement on a rare value " +
        "weighs more, a missing value weighs nothing, and dependent variables are allowed for. The odds are capped where pairs that " +
        "differ outright on one variable show housemates or namesakes to be common.",
    graded &&
      graded.cardinality !== "N:M" &&
      `The candidates for a record competed under the cardinality ${graded.cardinality}.`,
    classic &&
      "Pairs were weighed by the model of Fellegi and Sunter (1969), as in RELAIS 3.0. Each variable agrees or does not, and the " +
        `variables are taken as independent among matches and among non-matches. The probabilities m and u were ${recipe.find(estimate) ? "estimated by EM" : "read from a file"}.`,
    (graded ?? classic) &&
      "A pair is a match if its posterior probability reaches the match threshold, and is left for review between the two thresholds.",
    recipe.has("model") &&
      !graded &&
      !classic &&
      "Pairs were linked by fixed rules, which give no estimate of the errors.",
    recipe.has("assign") && "The links were reduced so that each record has one at most.",
    recipe.has("result") &&
      (recipe.deduplicate
        ? "Records were grouped into entities by average linkage on the probabilities."
        : "An entity is a set of records that matches connect."),
    DECISIONS in recipe.data.tables && "Decisions of clerical review take precedence over the model.",
  ].filter((line) => typeof line === "string");
}
