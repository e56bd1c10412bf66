// How the table `merged` takes one value for each column of an entity.
import * as z from "zod";
import { choose, chooseName } from "../../engine/choose.ts";
import type { Column } from "../../engine/columns/dataset.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { withNamesWhole } from "../../engine/columns/split-names.ts";
import { FILE_LETTERS, stackColumns } from "../../engine/columns/stack.ts";
import { MERGE_CHOICES, recencyOf } from "../../engine/entities/merge.ts";
import { InputError } from "../../engine/errors.ts";
import { withPairedColumnsAlike } from "../../engine/prepare/align.ts";
import { idColumns, sidesOf } from "../data/linkage.ts";
import { stackedFilesOf } from "../data/stacked-files.ts";
import { wholeLinkageOf } from "../passes/whole.ts";
import { alignFiles } from "../prepare/align-files.ts";
import { needsData } from "../project/needs.ts";
import type { Step } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { originsOf, recordsOf } from "./entities.ts";

/** `prefer` is a file's letter, and `newest` a column of dates, times or numbers. They narrow the choice in that order. */
const schema = z.strictObject({
  choose: z.enum(MERGE_CHOICES).optional(),
  prefer: z.string().optional(),
  newest: z.string().optional(),
});
export type MergeRule = z.infer<typeof schema>;

export const fileLettersOf = (recipe: Recipe): string[] =>
  FILE_LETTERS.slice(0, (stackedFilesOf(recipe) ?? sidesOf(recipe.deduplicate)).length);

/** The columns of `merged`, with the values of all the records. Paired columns are one, but the files' ids stay apart. */
export function mergedColumnsOf(recipe: Recipe, linkage: Linkage): Column[] {
  if (!linkage.deduplicate) return stackColumns(withPairedColumnsAlike(linkage, idColumns(recipe)));
  const [{ columns }] = recordsOf(recipe, linkage);
  if (!stackedFilesOf(recipe)) return columns;
  const aligned = withNamesWhole(linkage.associations).map(({ name }) => ({
    ...linkage.column("a", name),
    name,
  }));
  const absorbed = (recipe.find(alignFiles)?.params.pairings.flat() ?? []).flatMap(({ a, b, leftOut }) =>
    typeof a === "string" && a !== b && leftOut === undefined ? [b] : [],
  );
  const own = columns.filter(({ name }) => !absorbed.includes(name));
  return [...new Map([...own, ...aligned].map((column) => [column.name, column])).values()];
}

/** How much say each record has: by its file, and then by how new it is. */
export function prioritiesOf(
  recipe: Recipe,
  linkage: Linkage,
  columns: readonly Column[],
  { prefer, newest }: MergeRule,
): Float64Array[] {
  const priorities: Float64Array[] = [];
  if (prefer !== undefined) {
    const file = FILE_LETTERS.indexOf(chooseName("file to prefer", prefer, fileLettersOf(recipe)));
    priorities.push(
      Float64Array.from(originsOf(recipe, linkage).file.codes, (code) => Number(code === file)),
    );
  }
  if (newest !== undefined) {
    const recency = recencyOf(choose("column", newest, columns), linkage.missing);
    if (!recency)
      throw new InputError(
        `${newest} does not say which record is newest. Choose a column of dates or numbers.`,
      );
    priorities.push(recency);
  }
  return priorities;
}

export const mergeRule: Step<MergeRule, undefined> = {
  name: "merge-rule",
  title: "Merged values",
  stage: "merge",
  schema,
  needs: needsData,
  async run(project, rule) {
    const linkage = await wholeLinkageOf(project);
    prioritiesOf(project, linkage, mergedColumnsOf(project, linkage), rule);
  },
  describe: ({ choose = "commonest", prefer, newest }) => [
    [
      ...(prefer ? [`from ${prefer.toUpperCase()} where it has a value`] : []),
      ...(newest ? [`from the newest record by ${newest}`] : []),
      `the ${choose} value`,
    ]
      .join(", then ")
      .replace(/^./, (first) => first.toUpperCase()),
  ],
};
