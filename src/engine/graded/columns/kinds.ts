import { choose } from "../../choose.ts";
import type { Form } from "../../prepare/forms.ts";
import type { KeyPart } from "../../space/method.ts";
import { KEYS } from "../constants.ts";

/** A kind of column. It sets the standard form of the values, and which measures apply to them. */
interface Kind {
  name: string;
  form: Form;
  /** Looser keys than the whole value, given the usual length of the values. */
  looserKeys(length: number): Pick<KeyPart, "prefix" | "keyword">[];
}

const none: Kind["looserKeys"] = () => [];
const firstHalf: Kind["looserKeys"] = (length) =>
  length < KEYS.shortestHalved ? [] : [{ prefix: Math.ceil(length / 2) }];

export const KINDS = [
  { name: "name", form: "name", looserKeys: firstHalf },
  { name: "text", form: "text", looserKeys: (length) => [{ keyword: true }, ...firstHalf(length)] },
  { name: "date", form: "date", looserKeys: () => [{ prefix: 4 }, { prefix: 6 }] },
  { name: "code", form: "code", looserKeys: firstHalf },
  { name: "phone", form: "phone", looserKeys: firstHalf },
  { name: "amount", form: "number", looserKeys: none },
  { name: "category", form: "code", looserKeys: none },
  { name: "coordinate", form: "number", looserKeys: none },
] as const satisfies Kind[];

export type KindName = (typeof KINDS)[number]["name"];

export const findKind = (given: string): Kind & { name: KindName } => choose("kind of column", given, KINDS);

/** Names and texts, whose values may be entered in each other's column. */
export const isWordy = (kind: string): boolean => kind === "name" || kind === "text";
