import type { Linkage } from "../columns/linkage.ts";
import { convertVariable, type Variable } from "../columns/variable.ts";
import { soundexCode } from "../compare/functions/soundex.ts";
import { inForm } from "../prepare/forms.ts";
import { withoutPlaceholders } from "../prepare/placeholders.ts";
import { keywordsOf } from "./keyword.ts";
import type { KeyPart } from "./method.ts";

/** Whether records that are equal on the part are equal on the whole value. */
export const isWhole = ({ prefix, soundex, keyword }: KeyPart): boolean => !(prefix || soundex || keyword);

function reduce(values: Variable, { prefix, soundex, keyword }: KeyPart): Variable {
  if (keyword) return keywordsOf(values);
  return convertVariable(values, (value) =>
    soundex ? (soundexCode(value) ?? value) : [...value].slice(0, prefix).join(""),
  );
}

const made = new WeakMap<Variable, Map<string, Variable>>();

export function keyPartOf(variable: Variable, part: KeyPart, skipPlaceholders = false): Variable {
  const formed = part.form ? inForm(variable, part.form) : variable;
  const values = skipPlaceholders ? withoutPlaceholders(formed) : formed;
  if (isWhole(part)) return values;
  const name = [part.prefix, part.soundex, part.keyword].join();
  const known = made.get(values) ?? new Map<string, Variable>();
  const reduced = known.get(name) ?? reduce(values, part);
  made.set(values, known.set(name, reduced));
  return reduced;
}

export function passVariables(
  linkage: Linkage,
  pass: readonly KeyPart[],
  skipPlaceholders = false,
): Variable[] {
  return pass.map((part) => keyPartOf(linkage.variable(part.variable), part, skipPlaceholders));
}
