import { valuesOf } from "../columns/dictionary.ts";
import { countCodes } from "../columns/key.ts";
import { convertVariable, type Variable } from "../columns/variable.ts";

/**
 * Reduces each value to its rarest word, counting only words that also occur in a record it could be paired
 * with. That condition excludes most misspellings, which tend to occur once.
 */
export function keywordsOf(variable: Variable): Variable {
  const same = variable.a === variable.b;
  const values = valuesOf(variable.dictionary);
  const [inA, inB] = [variable.a, variable.b].map((codes) => {
    const records = countCodes(codes, variable.size);
    const counts = new Map<string, number>();
    values.forEach((value, code) => {
      if (records[code] === 0) return;
      for (const word of new Set(value.split(" "))) counts.set(word, (counts.get(word) ?? 0) + records[code]);
    });
    return counts;
  });
  return convertVariable(variable, (value) => {
    let rarest = { word: value, pairs: Infinity };
    for (const word of value.split(" ")) {
      const pairs = (inA.get(word) ?? 0) * ((inB.get(word) ?? 0) - Number(same));
      if (pairs > 0 && (pairs < rarest.pairs || (pairs === rarest.pairs && word < rarest.word)))
        rarest = { word, pairs };
    }
    return rarest.word;
  });
}
