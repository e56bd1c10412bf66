// Schema Reconciliation for stacked files. Each is paired with the first, and the paired columns become one.
import * as z from "zod";
import { choose } from "../../engine/choose.ts";
import type { Association } from "../../engine/columns/association.ts";
import type { Column, Dataset } from "../../engine/columns/dataset.ts";
import { associate, Linkage } from "../../engine/columns/linkage.ts";
import { FILE_LETTERS, stackColumn } from "../../engine/columns/stack.ts";
import type { GivenPair } from "../../engine/pairing/given.ts";
import { Pairing } from "../../engine/pairing/pairing.ts";
import { alignedVariables, withDatesAlike } from "../../engine/prepare/align.ts";
import { distinctNames } from "../../engine/words.ts";
import { associationSchema } from "../../store/variables.ts";
import { columnNames, linkageOf, saveLinkage } from "../data/linkage.ts";
import { stackedFilesOf, unstacked } from "../data/stacked-files.ts";
import { Project, type Step } from "../project/project.ts";
import { describeVariable, unpairedOf } from "./pair-columns.ts";
import { reconciling } from "./reconcile.ts";

/** For each file but the first, its variables in common with the first. */
const schema = z.strictObject({ pairings: z.array(z.array(associationSchema)) });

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

export const alignFiles: Step<z.infer<typeof schema>, { variables: string[] }> = {
  ...reconciling,
  name: "align-files",
  schema,
  needs: (recipe) => (stackedFilesOf(recipe) ? undefined : "three or more files"),
  async run(project, { pairings }) {
    const { a: stack, missing } = await linkageOf(project);
    const files = unstacked(stack, stackedFilesOf(project) ?? []);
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
    const changed = columns.length > stack.columns.length;
    await saveLinkage(project, new Linkage(aligned, aligned, variables, missing), changed ? ["a"] : []);
    return { variables: project.variables };
  },
  describe: ({ pairings }, { variables }) => [
    `In several files: ${variables.join(", ")}`,
    ...pairings.flatMap((associations, i) => [
      ...new Set(
        associations
          .filter(({ a, b, leftOut }) => a !== b && leftOut === undefined)
          .map((variable) => `A and ${FILE_LETTERS[i + 1]}: ${describeVariable(variable, false)}`),
      ),
    ]),
  ],
};

/** `ignore` are not looked at. A given pair holds for each file that has its columns of B. */
export async function alignAutomatically(
  project: Project,
  ignore: readonly string[],
  given: readonly GivenPair[],
  judgeMarkers: boolean,
): Promise<void> {
  const { a: stack, missing } = await linkageOf(project);
  const [first, ...others] = unstacked(stack, stackedFilesOf(project) ?? []);
  const pairings = others.map((other) => {
    const names = columnNames(other);
    const linkage = new Linkage(first, other, associate(columnNames(first), names), missing);
    const own = given.filter(({ b }) => b.every((name) => names.includes(name)));
    return new Pairing(linkage, { excluded: ignore, given: own, judgeMarkers }).propose();
  });
  await project.apply(alignFiles, { pairings });
}
