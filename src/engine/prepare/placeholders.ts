import { valueOf } from "../columns/dictionary.ts";
import { recordsByValue } from "../columns/key.ts";
import { type Variable, withoutCodes } from "../columns/variable.ts";
import { PLACEHOLDERS } from "../graded/constants.ts";
import { lettersIn } from "./folding.ts";

/** A value entered in place of an unknown one, and the number of records in both files that have it. */
interface Placeholder {
  code: number;
  records: number;
}

/**
 * The usual dummy values, in lower case and without punctuation: words for "unknown", a repeated character,
 * and the first or last dates of common systems, such as 1900-01-01 and 9999-12-31.
 */
const DUMMY =
  /^(unknown|unk|missing|notknown|notavailable|notgiven|notstated|unbekannt|inconnue?|sconosciut[oa]|ignot[oa]|desconocid[oa]|desconhecid[oa]|onbekend|x{3,}|0{5,}|9{7,}|(1[89]00|0001)0101|0101(1[89]00|0001)|18991230|99991231|31129999)$/;

function commonest(counts: Int32Array, most: number): Placeholder[] {
  let top: Placeholder[] = [];
  for (let code = 0; code < counts.length; code++) {
    if (counts[code] <= (top[most - 1]?.records ?? 0)) continue;
    top = [...top, { code, records: counts[code] }].sort((x, y) => y.records - x.records).slice(0, most);
  }
  return top;
}

/**
 * The values that are far too common for their column, commonest first. Real frequencies fall off gradually,
 * so the values before a sharp drop in frequency are taken for placeholders. A real category can dominate a
 * column too, so the drop counts only if the remaining values are many and varied, or the value is all zeros
 * or all nines. A frequent value that matches `DUMMY` needs no drop.
 */
export function findPlaceholders(variable: Variable): Placeholder[] {
  const counts = recordsByValue(variable);
  const top = commonest(counts, PLACEHOLDERS.most + 1);
  const spelling = ({ code }: Placeholder): string => lettersIn(valueOf(variable.dictionary, code));
  let [all, equalPairs, distinct] = [0, 0, 0];
  for (let code = 0; code < counts.length; code++) {
    all += counts[code];
    equalPairs += counts[code] * (counts[code] - 1);
    distinct += Math.sign(counts[code]);
  }
  let rest = all;
  const dropsAfter = top.map((value, i) => {
    rest -= value.records;
    equalPairs -= value.records * (value.records - 1);
    const varied = rest > PLACEHOLDERS.leastRest * all && equalPairs < PLACEHOLDERS.mostEqual * rest * rest;
    const drop = value.records / Math.max(2, top[i + 1]?.records ?? Infinity);
    const least = /^(0+|99+)$/.test(spelling(value))
      ? PLACEHOLDERS.zeroDrop
      : varied
        ? PLACEHOLDERS.drop
        : Infinity;
    return drop >= least && distinct >= PLACEHOLDERS.fewestValues && value.records >= 2 * PLACEHOLDERS.drop;
  });
  const usual = top[PLACEHOLDERS.most]?.records ?? 1;
  return top.filter(
    (value, i) => i <= dropsAfter.lastIndexOf(true) || (value.records > usual && DUMMY.test(spelling(value))),
  );
}

const cleaned = new WeakMap<Variable, Variable>();

/**
 * The variable with its placeholders set to missing, cached. Pass `given` to cache a result that another
 * thread has computed.
 */
export function withoutPlaceholders(variable: Variable, given?: Variable): Variable {
  const clean =
    cleaned.get(variable) ??
    given ??
    withoutCodes(
      variable,
      findPlaceholders(variable).map(({ code }) => code),
    );
  cleaned.set(variable, clean);
  return clean;
}
