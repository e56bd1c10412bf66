import { columnOf } from "../../columns/dataset.ts";
import { valuesOf } from "../../columns/dictionary.ts";
import { foldAccents } from "../../words.ts";
import { bulkMatcherOf, type Comparison, matcherOf, TOLERANCE } from "../comparison.ts";
import { jaroWinkler } from "./jaro-winkler.ts";

/** The digit of each letter from A to Z. A 0 gives no digit, and separates repeats. */
const DIGITS = "01230120022455012623010202";

/** A letter and five digits, or nothing for a value with no Latin letter. */
export function soundexCode(value: string): string | undefined {
  const letters = (/^[ -~]*$/.test(value) ? value : foldAccents(value)).toUpperCase().replace(/[^A-Z]/g, "");
  if (letters === "") return undefined;
  let code = letters[0];
  for (let i = 1; i < letters.length && code.length < 6; i++) {
    const digit = DIGITS[letters.charCodeAt(i) - 65];
    if (digit !== "0" && digit !== DIGITS[letters.charCodeAt(i - 1) - 65]) code += digit;
  }
  return code.padEnd(6, "0");
}

export const soundex: Comparison = {
  name: "Soundex",
  setting: "threshold",
  similarity(a, b) {
    const [x, y] = [soundexCode(a), soundexCode(b)];
    return x && y ? jaroWinkler.similarity(x, y, 0) : Number(a === b);
  },
  matcher(dictionary, threshold) {
    if (threshold <= TOLERANCE) return { agrees: () => true };
    // "?" stands for no code: it has nothing in common with any code.
    const spelled = valuesOf(dictionary).map((value) => soundexCode(value) ?? "?");
    const sounds = columnOf("", spelled);
    const inner = matcherOf(jaroWinkler, sounds.dictionary, threshold);
    const bulk = bulkMatcherOf(inner);
    let loaded: Int32Array = new Int32Array(0);
    return {
      agrees: (x, y) => (spelled[x] === "?" ? x === y : inner.agrees(sounds.codes[x], sounds.codes[y])),
      bulk: {
        load(codes, count) {
          loaded = codes.subarray(0, count);
          bulk.load(
            loaded.map((code) => sounds.codes[code]),
            count,
          );
        },
        scan(x, hits) {
          if (spelled[x] !== "?") return bulk.scan(sounds.codes[x], hits);
          hits[0] = loaded.indexOf(x);
          return hits[0] < 0 ? 0 : 1;
        },
      },
    };
  },
};
