import type { Dictionary } from "../../columns/dictionary.ts";
import type { Form } from "../../prepare/forms.ts";

import type { KeyPart } from "../../space/method.ts";

/** A kind of column, with its levels of agreement from exact, the first, to outright difference, the last. */
export interface Kind {
  name: string;
  about: string;
  form: Form;
  /** Each level's name, and how often true pairs are taken to reach it before the data says more. */
  levels: readonly (readonly [name: string, prior: number])[];
  /** How many of the last levels are disagreement however rare they are; one, unless given. */
  disagreeing?: number;
  /** The plain matches disagree outright at most this often; otherwise they could pass for housemates. */
  mostDisagreement: number;
  /** Where the kind knows better than the general rule: how many times chance related records may reach each level. */
  aboveChance?: readonly number[];
  /** Looser keys than the whole value, given the usual length of the values. */
  looserKeys(length: number): Pick<KeyPart, "prefix" | "keyword">[];
  /** Gives the level of two different codes. */
  grader(dictionary: Dictionary): (x: number, y: number) => number;
}

export const firstHalf: Kind["looserKeys"] = (length) =>
  length < 5 ? [] : [{ prefix: Math.ceil(length / 2) }];

export const EXACT = 0;
/** The kinds that can be entered in each other's column have these two levels. */
export const SWAPPED = 1;
export const ONE_EDIT = 2;
