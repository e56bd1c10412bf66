// The common variables as project.json holds them.
import * as z from "zod";
import { type Association, NAME_PARTS } from "../engine/columns/association.ts";
import type { NameSplit } from "../engine/columns/split-names.ts";
import { PARTS } from "../engine/pairing/constants.ts";

const columns = z.array(z.string()).min(1);
const one = columns.length(1);

const origin = z.union([
  z.string(),
  z.discriminatedUnion("as", [
    z.strictObject({ as: z.literal("date"), columns }),
    z.strictObject({ as: z.enum(["text", "list"]), columns }),
    z.strictObject({
      as: z.literal("part"),
      columns: one,
      like: columns.max(PARTS.mostSplit),
      part: z.string(),
    }),
    z.strictObject({
      as: z.literal("name"),
      columns: one,
      part: z.enum(NAME_PARTS),
      surnameFirst: z.boolean(),
    }),
    z.strictObject({ as: z.literal("age"), columns, on: z.string().regex(/^\d{4}-\d\d-\d\d$/) }),
    z.strictObject({ as: z.literal("shifted"), columns: one, by: z.int() }),
    z.strictObject({
      as: z.literal("recoded"),
      columns: one,
      codes: z.array(z.tuple([z.string(), z.string()])),
    }),
  ]),
]);

const markers = z.array(z.string()).optional();

export const associationSchema: z.ZodType<Association> = z.strictObject({
  name: z.string(),
  a: origin,
  b: origin,
  notMissing: z.strictObject({ a: markers, b: markers }).optional(),
  kind: z.string().optional(),
  leftOut: z.string().optional(),
});

export const nameSplitSchema: z.ZodType<NameSplit> = z.strictObject({
  variable: z.string(),
  parts: z.array(z.enum(NAME_PARTS)).min(1),
  surnameFirst: z.strictObject({ a: z.boolean(), b: z.boolean() }),
});
