// What the user knows for certain: "never link when X differs" and "always link when X is equal".

import * as z from "zod";
import { choose, chooseName } from "../../engine/choose.ts";
import { pairsOnKey } from "../../engine/columns/key.ts";
import type { Variable } from "../../engine/columns/variable.ts";
import { InputError } from "../../engine/errors.ts";
import { detectKind } from "../../engine/graded/columns/detect.ts";
import { featureOf } from "../../engine/graded/columns/features.ts";
import { findKind } from "../../engine/graded/columns/kinds.ts";
import { blockSpace, passOf } from "../../engine/space/blocks.ts";
import { distinctPairs, PairCollector, type PairList } from "../../engine/space/pair-list.ts";
import { visitAll } from "../../engine/space/visit.ts";
import { counted } from "../../engine/words.ts";
import { linkageOf } from "../data/linkage.ts";
import { singleFilesOf } from "../data/stacked-files.ts";
import { recordCount } from "../project/memory.ts";
import { needsModel } from "../project/needs.ts";
import { Project, type Step } from "../project/project.ts";

const schema = z.strictObject({ never: z.array(z.string()), always: z.array(z.string()) });
type Rules = z.infer<typeof schema>;

/** An identifier gives a record a few partners at most. */
const MOST_PAIRS_PER_RECORD = 20;

/** Values are compared as automatic linkage reads them, so a date may have any format, and a placeholder is missing. */
async function valuesFor(
  project: Project,
  which: keyof Rules,
  rules = project.at("rules")?.params as Rules | undefined,
): Promise<Variable[]> {
  if (!rules) return [];
  const linkage = await linkageOf(project);
  return rules[which].map((name) => {
    const variable = linkage.variable(name);
    const { kind } = choose("variable", name, linkage.associations);
    return featureOf(variable, kind ? findKind(kind).name : detectKind(variable)).values;
  });
}

export const linkRules: Step<Rules, undefined> = {
  name: "link-rules",
  title: "Linking rules",
  stage: "rules",
  schema,
  needs: needsModel,
  normalise(project, { never, always }) {
    const named = (names: string[]): string[] => [
      ...new Set(names.map((name) => chooseName("variable", name, project.variables))),
    ];
    return { never: named(never), always: named(always) };
  },
  async run(project, rules) {
    const linkage = await linkageOf(project);
    for (const values of await valuesFor(project, "always", rules)) {
      const pairs = pairsOnKey(values, linkage.deduplicate);
      if (pairs > MOST_PAIRS_PER_RECORD * recordCount(linkage))
        throw new InputError(
          `${counted(pairs, "pair")} are equal on ${values.name}, too many to be always linked. Choose a variable that identifies an entity.`,
        );
    }
  },
  describe: ({ never, always }) =>
    never.length + always.length === 0
      ? ["None"]
      : [
          ...never.map((name) => `Never link when ${name} differs`),
          ...always.map((name) => `Always link when ${name} is equal`),
        ],
};

/** For each variable of a never rule, the codes of A's records. Records with different ones are not put in one cluster. */
export const forbiddenLabels = async (project: Project): Promise<Int32Array[]> =>
  (await valuesFor(project, "never")).map(({ a }) => a);

/** Tells whether a rule, or the cardinality of stacked files, forbids a pair; undefined if nothing does. A missing value differs from nothing. */
export async function forbiddenIn(
  project: Project,
): Promise<((a: number, b: number) => boolean) | undefined> {
  const variables = await valuesFor(project, "never");
  const files = singleFilesOf(project, await linkageOf(project));
  if (variables.length === 0 && !files) return undefined;
  return (a, b) =>
    (files !== undefined && (files[a] & files[b]) !== 0) ||
    variables.some((values) => (values.a[a] | values.b[b]) >= 0 && values.a[a] !== values.b[b]);
}

/** The pairs that a rule links and none forbids, inside the search space or not. Sorted. */
export async function requiredIn(project: Project): Promise<PairList> {
  const { deduplicate } = project;
  const found = new PairCollector();
  const passes = (await valuesFor(project, "always")).map((values) => passOf(values, deduplicate));
  if (passes.length === 0) return found.finish();
  const forbids = await forbiddenIn(project);
  visitAll(blockSpace(passes, deduplicate).layout, {
    pair: (a, b) => void (forbids?.(a, b) || found.pair(a, b)),
  });
  return distinctPairs(found.finish());
}

/** After the project has been made anew: sets the rules that it had, as far as it still has their variables. */
export async function keepRules(project: Project, { never, always }: Rules): Promise<void> {
  const isThere = (name: string): boolean => project.variables.includes(name);
  for (const name of [...never, ...always].filter((name) => !isThere(name)))
    project.notice(`The linking rule on ${name} is dropped, as there is no such variable now.`);
  await project.apply(linkRules, { never: never.filter(isThere), always: always.filter(isThere) });
}
