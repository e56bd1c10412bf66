import * as z from "zod";
import { chooseName } from "../../engine/choose.ts";
import type { Shares } from "../../engine/profile/reference.ts";
import type { Suggestion } from "../../engine/profile/suggest.ts";
import { counted } from "../../engine/words.ts";
import { linkageOf, sidesOf } from "../data/linkage.ts";
import { needsVariables } from "../project/needs.ts";
import type { Project, Step } from "../project/project.ts";
import { noteSource } from "../project/sources.ts";
import { saveTables } from "../project/storage.ts";
import { measureAccuracy, measureConsistency, profileOf } from "./indicators.ts";
import { formatIndicator, frequencyTable, profileTables } from "./tables.ts";

// The profiling steps. Nothing is built on them, and each one's tables replace those of its last run.

const profiling = { stage: "profile", adds: true, needs: needsVariables } as const;

const known = (project: Project, given: string): string => chooseName("variable", given, project.variables);

const profileSchema = z.strictObject({
  variables: z.array(z.string()).optional(),
  blockLimit: z.int().min(1).optional(),
});

/** The outcome is the best few variables for each use. */
export const profile: Step<z.infer<typeof profileSchema>, { blocking: string[]; matching: string[] }> = {
  ...profiling,
  name: "profile",
  title: "Data profiling",
  schema: profileSchema,
  normalise: (project, params) => ({
    ...params,
    variables: params.variables?.map((given) => known(project, given)),
  }),
  async run(project, params) {
    const found = profileOf(await linkageOf(project), params);
    await saveTables(project, profileTables(found));
    const best = (suggestions: Suggestion[]): string[] =>
      suggestions
        .filter(({ verdict }) => verdict !== "poor")
        .slice(0, 5)
        .map(({ variable }) => variable);
    return { blocking: best(found.blocking), matching: best(found.matching) };
  },
  describe: (_, outcome) =>
    Object.entries(outcome).map(([use, names]) => `Best for ${use}: ${names.join(", ") || "none"}`),
};

export const frequencies: Step<{ variable: string }, { rows: number }> = {
  ...profiling,
  name: "frequencies",
  title: "Frequency distribution",
  schema: z.strictObject({ variable: z.string() }),
  normalise: (project, { variable }) => ({ variable: known(project, variable) }),
  async run(project, { variable }) {
    const table = frequencyTable(await linkageOf(project), variable);
    await saveTables(project, { frequency_distribution: table });
    return { rows: table.frame.length };
  },
  describe: ({ variable }, { rows }) => [`${variable}: ${counted(rows, "row")}`],
};

/** One figure for each data set. */
type Measured = (number | null)[];

const describeMeasured = (shares: Measured): string =>
  shares.map((share, i) => `${"AB"[i]} ${formatIndicator(share) || "has no values"}`).join(", ");

async function measured(project: Project, file: string, measuring: Promise<Shares>): Promise<Measured> {
  const shares = await measuring;
  noteSource(project, file);
  return sidesOf(project.deduplicate).map((side) => shares[side]);
}

const accuracySchema = z.strictObject({
  variable: z.string(),
  file: z.string().min(1),
  separator: z.string().optional(),
});

export const accuracy: Step<z.infer<typeof accuracySchema>, Measured> = {
  ...profiling,
  name: "accuracy",
  title: "Accuracy",
  schema: accuracySchema,
  normalise: (project, params) => ({
    ...params,
    variable: known(project, params.variable),
    file: project.relative(params.file),
  }),
  async run(project, { variable, file, separator }) {
    const reference = { file: project.absolute(file), separator };
    return measured(project, file, measureAccuracy(await linkageOf(project), variable, reference));
  },
  describe: ({ variable }, shares) => [`${variable}: ${describeMeasured(shares)}`],
};

const consistencySchema = accuracySchema.extend({ other: z.string() });

export const consistency: Step<z.infer<typeof consistencySchema>, Measured> = {
  ...profiling,
  name: "consistency",
  title: "Consistency",
  schema: consistencySchema,
  normalise: (project, params) => ({
    ...params,
    variable: known(project, params.variable),
    other: known(project, params.other),
    file: project.relative(params.file),
  }),
  async run(project, { variable, other, file, separator }) {
    const reference = { file: project.absolute(file), separator };
    return measured(
      project,
      file,
      measureConsistency(await linkageOf(project), [variable, other], reference),
    );
  },
  describe: ({ variable, other }, shares) => [`${variable} with ${other}: ${describeMeasured(shares)}`],
};
