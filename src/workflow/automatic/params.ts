import * as z from "zod";
import { ROLES } from "../../engine/graded/columns/gradings.ts";
import type { Cardinality } from "../../engine/graded/parameters.ts";

/** Under 1:N a record of A may have many matches, and a record of B one. */
export const CARDINALITIES = ["1:1", "1:N", "N:1", "N:M"] as const;
export type CardinalityName = (typeof CARDINALITIES)[number];

/** What is known of a model that was fitted on an earlier version of the files, besides its tables. */
const keptSchema = z.strictObject({
  /** A digest of the steps that it is the model of. */
  recipe: z.string(),
  /** The size of the cross product that it was fitted on, and what it found there. */
  allPairs: z.number(),
  priors: z.strictObject({ lone: z.number(), competing: z.number() }),
  roles: z.array(z.enum(ROLES)).optional(),
  truePairs: z.number(),
  inSpace: z.number(),
  idle: z.string().optional(),
  doubts: z.array(z.string()),
});
export type KeptModel = z.infer<typeof keptSchema>;

export const gradedSchema = z.strictObject({
  gradings: z.array(
    z.strictObject({
      variable: z.string(),
      kind: z.string(),
      swap: z.string().optional(),
      role: z.enum(ROLES).optional(),
    }),
  ),
  cardinality: z.enum(CARDINALITIES).optional(),
  nicknames: z.array(z.string()).optional(),
  kept: keptSchema.optional(),
});

export type GradedParams = z.infer<typeof gradedSchema>;

/** Linking is 1:1 unless said otherwise; a record can have any number of duplicates. */
export const cardinalityFor = (deduplicate: boolean, asked?: CardinalityName): CardinalityName =>
  deduplicate ? "N:M" : (asked ?? "1:1");

export const singleOf = (cardinality: CardinalityName = "1:1"): Cardinality => ({
  a: cardinality.endsWith("1"),
  b: cardinality.startsWith("1"),
});
