import type { Line } from "../frame/text.ts";
import type { Binding } from "../screen.ts";
import type { Places } from "../ui.ts";

/** What the fields of a form hold so far, by their keys. */
export type Entries = Record<string, unknown>;

export interface FieldOptions {
  /** Shown while the field has the focus. */
  hint?: string;
  optional?: boolean;
  /** Hides the field unless this holds. A hidden field is not checked. */
  when?(entries: Entries): boolean;
}

/** A field being filled in. */
export interface Control<Value> {
  /** What was typed or chosen, from which the field can be opened again. */
  entry(): unknown;
  /** The entry, parsed. Throws an InputError if it is not valid. */
  value(): Value;
  empty(): boolean;
  type(character: string): boolean;
  takesText?: boolean;
  bindings(): Binding[];
  view(width: number, focused: boolean): Line[];
}

export interface Field<Value> extends FieldOptions {
  label: string;
  /** The entry that it opens with. Absent for a secret, which is never remembered. */
  initial?: unknown;
  open(entry: unknown, context: { places: Places; entries(): Entries }): Control<Value>;
}

export type Fields = Record<string, Field<unknown>>;
export type ValuesOf<F extends Fields> = {
  [Key in keyof F]: F[Key] extends Field<infer Value> ? Value : never;
};
