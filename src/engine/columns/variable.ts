import { gather, sequence } from "./arrays.ts";
import { type Dictionary, valuesOf } from "./dictionary.ts";
import { DictionaryBuilder } from "./dictionary-builder.ts";
import type { Key } from "./key.ts";

/** A common variable's values in both files, as codes of one dictionary. A missing value is -1. */
export interface Variable extends Key {
  name: string;
  dictionary: Dictionary;
}

/** The variable with some of its values missing. */
export function withoutCodes(variable: Variable, dropped: readonly number[]): Variable {
  if (dropped.length === 0) return variable;
  const codes = sequence(variable.size);
  for (const code of dropped) codes[code] = -1;
  const a = gather(codes, variable.a);
  return { ...variable, a, b: variable.a === variable.b ? a : gather(codes, variable.b) };
}

/** A variable made by converting each distinct value once. An empty result is missing. */
export function convertVariable(variable: Variable, convert: (value: string) => string): Variable {
  const builder = new DictionaryBuilder();
  const codes = Int32Array.from(valuesOf(variable.dictionary), (value) => {
    const converted = convert(value);
    return converted === "" ? -1 : builder.add(converted);
  });
  const a = gather(codes, variable.a);
  const b = variable.b === variable.a ? a : gather(codes, variable.b);
  return { name: variable.name, a, b, size: builder.size, dictionary: builder.finish() };
}
