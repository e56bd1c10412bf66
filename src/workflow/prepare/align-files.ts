// Schema Reconciliation for stacked files. Each is paired with the first, and the paired columns become one.
import * as z from "zod";
import { choose } from "../../engine/choose.ts";
import type { Association } from "../../engine/columns/association.ts";
import type { Column, Dataset } from "../../engine/columns/dataset.ts";
import { associate, Linkage } from "../../engine/columns/linkage.ts";
import { withParts } from "../../engine/columns/split-names.ts";
import { FILE_LETTERS, stackColumn } from "../../engine/columns/stack.ts";
import type { GivenPair } from "../../engine/pairing/given.ts";
import { Pairing } from "../../engine/pairing/pairing.ts";
import { alignedVariables, withDatesAlike } from "../../engine/prepare/align.ts";
import { distinctNames } from "../../engine/words.ts";
import { associationSchema, nameSplitSchema } from "../../store/variables.ts";
import { columnNames, linkageOf, saveLinkage } from "../data/linkage.ts";
import { stackedFilesOf, unstacked } from "../data/stacked-files.ts";
import { Project, type Step } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { describeVariable, unpairedOf } from "./pair-columns.ts";
import { reconciling } from "./reconcile.ts";

const schema = z.strictObject({
  /** For each file but the first, its variables in common with the first. */
  pairings: z.array(z.array(associationSchema)),
  split: nameSplitSchema.optional(),
});

/** The columns that hold each variable, by file. Columns of one name that no pairing mentions go together too. */
function columnsByVariable(
  files: readonly Dataset[],
  pairings: readonly Association[][],
  missing: readonly string[],
): Map<string, (Column | undefined)[]> {
  const variables = new Map<string, (Column | undefined)[]>();
  const add = (column: Column, file: number): void => {
    const columns = variables.get(column.name) ?? files.map(() => undefined);
    variables.set(column.name, columns.with(file, columns[file] ?? column));
  };
  pairings.forEach((associations, i) => {
    for (const { a, b } of alignedVariables(new Linkage(files[0], files[i + 1], associations, missing))) {
      add(a, 0);
      add(b, i + 1);
    }
  });
  pairings.forEach((associations, i) => {
    for (const name of unpairedOf(columnNames(files[i + 1]), associations, "b"))
      if (!columnNames(files[0]).includes(name)) add(choose("column", name, files[i + 1].columns), i + 1);
  });
  return new Map([...variables].filter(([, columns]) => columns.filter(Boolean).length > 1));
}

/** The stack with one column for each variable, which is a new one unless the files have it alike. */
function alignedStack(
  recipe: Recipe,
  { a: stack, missing }: Linkage,
  pairings: readonly Association[][],
): Linkage {
  const files = unstacked(stack, stackedFilesOf(recipe) ?? []);
  const columns = [...stack.columns];
  const variables = [...columnsByVariable(files, pairings, missing)].map(([name, parts]): Association => {
    const given = parts.filter((part) => part !== undefined);
    const alike = withDatesAlike(given);
    const held = parts.map((part) => part && alike[given.indexOf(part)]);
    const isAsStacked = files.every(
      (file, i) => file.columns.find((column) => column.name === name)?.codes === held[i]?.codes,
    );
    if (isAsStacked) return { name, a: name, b: name };
    const column = distinctNames([...columns.map((one) => one.name), `${name}_aligned`])[columns.length];
    columns.push(
      stackColumn(
        column,
        held.map((part, i) => part ?? files[i].keys.length),
      ),
    );
    return { name, a: column, b: column };
  });
  const aligned = { keys: stack.keys, columns };
  return new Linkage(aligned, aligned, variables, missing);
}

export const alignFiles: Step<z.infer<typeof schema>, { variables: string[] }> = {
  ...reconciling,
  name: "align-files",
  schema,
  needs: (recipe) => (stackedFilesOf(recipe) ? undefined : "three or more files"),
  async run(project, { pairings, split }) {
    const stack = await linkageOf(project);
    const linkage = alignedStack(project, stack, pairings);
    const { a, missing } = linkage;
    const changed = a.columns.length > stack.a.columns.length;
    await saveLinkage(project, new Linkage(a, a, withParts(linkage, split), missing), changed ? ["a"] : []);
    return { variables: linkage.associations.map(({ name }) => name) };
  },
  describe: ({ pairings, split }, { variables }) => [
    `In several files: ${variables.join(", ")}`,
    ...pairings.flatMap((associations, i) => [
      ...new Set(
        associations
          .filter(({ a, b, leftOut }) => a !== b && leftOut === undefined)
          .map((variable) => `A and ${FILE_LETTERS[i + 1]}: ${describeVariable(variable, false)}`),
      ),
    ]),
    ...(split ? [`${split.variable} is split into ${split.parts.join(", ")}`] : []),
  ],
};

/** `ignore` are not looked at. A given pair holds for each file that has its columns of B. */
export async function alignAutomatically(
  project: Project,
  ignore: readonly string[],
  given: readonly GivenPair[],
  judgeMarkers: boolean,
): Promise<void> {
  const stack = await linkageOf(project);
  const [first, ...others] = unstacked(stack.a, stackedFilesOf(project) ?? []);
  const pairings = others.map((other) => {
    const names = columnNames(other);
    const linkage = new Linkage(first, other, associate(columnNames(first), names), stack.missing);
    const own = given.filter(({ b }) => b.every((name) => names.includes(name)));
    return new Pairing(linkage, { excluded: ignore, given: own, judgeMarkers }).propose();
  });
  const split = await new Pairing(alignedStack(project, stack, pairings), { excluded: ignore }).nameSplit();
  await project.apply(alignFiles, { pairings, ...(split && { split }) });
}
