import { type Side, SIDES } from "../../columns/association.ts";
import { valueOf } from "../../columns/dictionary.ts";
import type { TrainingSample } from "../candidates/training-sample.ts";
import type { Feature } from "../columns/features.ts";
import { isWordy } from "../columns/kinds.ts";
import { isName } from "../columns/person-names.ts";
import { columnOf, shareOf } from "../columns/role-column.ts";
import { KIND, OVERLAP } from "../constants.ts";

// An e-mail address, a tax code or a firm's website is made from the name, so namesakes are alike on it too. They would
// pass for matches, and so could not be counted as non-matches. But it shows within each record.

/** A variable that repeats some names. */
export interface Overlap {
  whole: number;
  parts: number[];
  /** Whether it is a name itself. If not, it is an identifier, on which namesakes are only alike. */
  alsoEqual: boolean;
  /** How much of the weight that it has in common with them is taken off. */
  share: number;
}

type Rows = TrainingSample["rows"];

/** Whether some letters that follow each other in the text occur in that order in the word, as RSS do in Rossi. */
function abbreviates(text: string, word: string): boolean {
  for (let from = 0; from + OVERLAP.letters <= text.length; from++) {
    let [found, at] = [0, 0];
    while (found < OVERLAP.letters && (at = word.indexOf(text[from + found], at) + 1) > 0) found++;
    if (found === OVERLAP.letters) return true;
  }
  return false;
}

/** Whether the records of a file hold the first word of their own name far more often than a stranger's. */
function repeats({ values: whole }: Feature, { values: name }: Feature, rows: Rows, side: Side): boolean {
  const filled = [...rows[side].subarray(0, OVERLAP.records)].filter(
    (row) => whole[side][row] >= 0 && name[side][row] >= 0,
  );
  const texts = filled.map((row) => valueOf(whole.dictionary, whole[side][row]));
  const words = filled.map((row) => valueOf(name.dictionary, name[side][row]).split(" ", 1)[0]);
  const [own, byChance] = [0, words.length >> 1].map(
    (shift) => texts.filter((text, i) => abbreviates(text, words[(i + shift) % words.length])).length,
  );
  return own - byChance > OVERLAP.often * texts.length + OVERLAP.fewest;
}

export function overlapsOf(features: readonly Feature[], rows: Rows): Overlap[] {
  // A full name beside its parts repeats them.
  const inParts = features.some(({ role }) => role === "given name");
  const own = inParts ? ["given name", "surname"] : ["full name", "surname", "title"];
  const names = [...features.keys()].filter((j) => own.includes(features[j].role));
  return features.flatMap((feature, whole): Overlap | [] => {
    if (names.includes(whole) || !(isWordy(feature.kind) || feature.kind === "code")) return [];
    const parts = names.filter((j) => SIDES.every((side) => repeats(feature, features[j], rows, side)));
    if (parts.length === 0) return [];
    const column = columnOf(feature);
    const long = shareOf(column.sample, (value) => value.split(" ").length > OVERLAP.longText) > KIND.mostly;
    return { whole, parts, alsoEqual: isName(column), share: long ? OVERLAP.inLongText : 1 };
  });
}

/** Whether two variables repeat one name, or one of them is the name that the other repeats. */
export function shareName(overlaps: readonly Overlap[], first: number, second: number): boolean {
  const namesIn = (j: number): number[] => overlaps.find(({ whole }) => whole === j)?.parts ?? [j];
  return namesIn(first).some((name) => namesIn(second).includes(name));
}
