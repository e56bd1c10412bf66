import type { Dictionary } from "../../columns/dictionary.ts";
import type { Form } from "../../prepare/forms.ts";

/** A kind of column, with its levels of agreement from exact, the first, to outright difference, the last. */
export interface Kind {
  name: string;
  about: string;
  form: Form;
  /** Each level's name, and how often true pairs are taken to reach it before the data says more. */
  levels: readonly (readonly [name: string, prior: number])[];
  /** Gives the level of two different codes. */
  grader(dictionary: Dictionary): (x: number, y: number) => number;
}

export const EXACT = 0;
/** The kinds that can be entered in each other's column have this level. */
export const SWAPPED = 1;
