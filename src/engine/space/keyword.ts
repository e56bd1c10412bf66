import { IntList } from "../columns/arrays.ts";
import { DictionaryBuilder } from "../columns/dictionary-builder.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { countCodes } from "../columns/key.ts";
import { convertVariable, type Variable } from "../columns/variable.ts";

/**
 * Reduces each value to its rarest word, counting only words that also occur in a record it could be paired
 * with. That condition excludes most misspellings, which tend to occur once.
 */
export function keywordsOf(variable: Variable): Variable {
  const same = variable.a === variable.b;
  const [recordsA, recordsB] = [variable.a, variable.b].map((codes) => countCodes(codes, variable.size));
  // A large file can have more words than a Map holds.
  const words = new DictionaryBuilder();
  const [inA, inB] = [new IntList(), new IntList()];
  valuesOf(variable.dictionary).forEach((value, code) => {
    for (const word of new Set(value.split(" "))) {
      const at = words.add(word);
      if (at === inA.length) for (const counts of [inA, inB]) counts.push(0);
      inA.values[at] += recordsA[code];
      inB.values[at] += recordsB[code];
    }
  });
  return convertVariable(variable, (value) => {
    let rarest = { word: value, pairs: Infinity };
    for (const word of value.split(" ")) {
      const at = words.add(word);
      const pairs = inA.values[at] * (inB.values[at] - Number(same));
      if (pairs > 0 && (pairs < rarest.pairs || (pairs === rarest.pairs && word < rarest.word)))
        rarest = { word, pairs };
    }
    return rarest.word;
  });
}
