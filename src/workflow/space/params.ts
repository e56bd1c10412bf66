import * as z from "zod";
import { chooseName } from "../../engine/choose.ts";
import { InputError } from "../../engine/errors.ts";
import { NEIGHBOURS } from "../../engine/graded/constants.ts";
import { FORMS } from "../../engine/prepare/forms.ts";
import { isWhole } from "../../engine/space/key-part.ts";
import { LOOKUPS, type SimHashSettings } from "../../engine/space/method.ts";
import { formatPass, formatPasses } from "../../engine/space/pass-text.ts";
import { findSpaceMethod } from "../../engine/space/registry.ts";
import { DEFAULT_SIMHASH } from "../../engine/space/simhash.ts";

export const SIMHASH_CHOICES = {
  gramSize: [2, 3, 4],
  threshold: [30, 35, 40, 45, 50],
  rotations: [2, 4, 8, 16, 32],
} as const;

const names = z.array(z.string()).min(1);
const keyPart = z.strictObject({
  variable: z.string(),
  form: z.enum(FORMS).optional(),
  prefix: z.int().positive().optional(),
  soundex: z.boolean().optional(),
  keyword: z.boolean().optional(),
});

export const simHashSchema: z.ZodType<SimHashSettings> = z.strictObject({
  gramSize: z.literal(SIMHASH_CHOICES.gramSize),
  threshold: z.literal(SIMHASH_CHOICES.threshold),
  rotations: z.literal(SIMHASH_CHOICES.rotations),
  weights: z.enum(["linear", "tf-idf"]),
});

/** A method of the registry, with the settings that it uses. `pairs` is the path of a file. */
export const spaceSchema = z.strictObject({
  /** Set by an update that compares only the pairs of new and changed records. The step then counts only those. */
  fresh: z.boolean().optional(),
  method: z.string(),
  blockKey: names.optional(),
  sortKey: names.optional(),
  window: z.int().min(2).optional(),
  simHash: simHashSchema.optional(),
  passes: z.array(z.array(keyPart).min(1)).optional(),
  neighbours: z
    .strictObject({
      variables: z.array(z.strictObject({ variable: z.string(), form: z.enum(FORMS) })).min(1),
      count: z.int().min(0).max(NEIGHBOURS.most),
      lookups: z.array(z.enum(LOOKUPS)).min(1).optional(),
    })
    .optional(),
  pairs: z.string().optional(),
});

export type SpaceParams = z.infer<typeof spaceSchema>;

const SETTING_NAMES = {
  blockKey: "a blocking key",
  sortKey: "a sorting key",
  window: "a window size",
  simHash: "its parameters",
  passes: "its passes",
  neighbours: "its neighbours",
  pairs: "a file of pairs",
};

/** The settings that the method uses, and no others, under their proper names. */
export function checkSpace(params: SpaceParams, variables: readonly string[]): SpaceParams {
  const { name, uses } = findSpaceMethod(params.method);
  const given = { ...params, simHash: params.simHash ?? DEFAULT_SIMHASH };
  const lacking = uses.find((setting) => given[setting] === undefined);
  if (lacking) throw new InputError(`${name} needs ${SETTING_NAMES[lacking]}.`);
  if (given.passes?.length === 0 && !given.neighbours?.count)
    throw new InputError(`${name} needs ${SETTING_NAMES.passes}.`);
  const used: Partial<SpaceParams> = Object.fromEntries(uses.map((setting) => [setting, given[setting]]));
  const proper = (variable: string): string => chooseName("variable", variable, variables);
  return {
    ...used,
    method: name,
    blockKey: used.blockKey?.map(proper),
    sortKey: used.sortKey?.map(proper),
    passes: used.passes?.map((pass) => pass.map((part) => ({ ...part, variable: proper(part.variable) }))),
    neighbours: used.neighbours && {
      ...used.neighbours,
      variables: used.neighbours.variables.map((one) => ({ ...one, variable: proper(one.variable) })),
    },
  };
}

/** The variables on which every pair of the space is equal. */
export function fixedVariables({ blockKey, passes, neighbours }: SpaceParams): string[] {
  if (neighbours?.count) return [];
  const whole = (passes ?? []).map((pass) => pass.flatMap((part) => (isWhole(part) ? part.variable : [])));
  return blockKey ?? whole[0]?.filter((variable) => whole.every((pass) => pass.includes(variable))) ?? [];
}

const PASSES_IN_A_LINE = 2;
const PASSES_LISTED = 10;

/** The passes that are too many for `describeSpace`, one to a line and without their standard forms. */
export function describePasses({ passes = [] }: SpaceParams): string[] {
  if (passes.length <= PASSES_IN_A_LINE) return [];
  const lines = passes
    .slice(0, PASSES_LISTED)
    .map((pass) => `  ${formatPass(pass.map(({ form, ...part }) => part))}`);
  return passes.length > PASSES_LISTED ? [...lines, `  and ${passes.length - PASSES_LISTED} more`] : lines;
}

export function describeSpace({
  method,
  blockKey,
  sortKey,
  window,
  simHash,
  passes,
  neighbours,
  pairs,
}: SpaceParams): string {
  const parts = [
    blockKey && `blocks of ${blockKey.join(", ")}`,
    sortKey && `${simHash ? "hashing" : "sorted by"} ${sortKey.join(", ")}`,
    window && `window ${window}`,
    simHash &&
      `${simHash.gramSize}-grams, distance ${simHash.threshold}, ${simHash.rotations} rotations, ${simHash.weights} weights`,
    passes && (passes.length > PASSES_IN_A_LINE ? `${passes.length} passes` : formatPasses(passes)),
    neighbours?.count === 0 ? "no neighbours" : neighbours && `${neighbours.count} neighbours a record`,
    pairs,
  ].filter(Boolean);
  return parts.length > 0 ? `${method} (${parts.join("; ")})` : method;
}
