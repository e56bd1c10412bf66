import { convertVariable, type Linkage, type Variable } from "../columns/linkage.ts";
import { soundexCode } from "../compare/functions/soundex.ts";
import { inForm } from "../prepare/forms.ts";
import type { KeyPart } from "./method.ts";

const made = new WeakMap<Variable, Map<number, Variable>>();

export function keyPartOf(variable: Variable, { form, prefix, soundex }: KeyPart): Variable {
  const values = form ? inForm(variable, form) : variable;
  if (soundex) return convertVariable(values, (value) => soundexCode(value) ?? value);
  if (!prefix) return values;
  const known = made.get(values) ?? new Map<number, Variable>();
  const shortened =
    known.get(prefix) ?? convertVariable(values, (value) => [...value].slice(0, prefix).join(""));
  made.set(values, known.set(prefix, shortened));
  return shortened;
}

export function passVariables(linkage: Linkage, pass: readonly KeyPart[]): Variable[] {
  return pass.map((part) => keyPartOf(linkage.variable(part.variable), part));
}
