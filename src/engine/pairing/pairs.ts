import type { Side } from "../columns/association.ts";
import { HEADER, headerWords, SEX } from "../columns/headers.ts";
import { memo } from "../memo.ts";
import { asTyped, isInitials } from "../prepare/cells.ts";
import { lettersIn } from "../prepare/folding.ts";
import { isYear, serialDate } from "../prepare/loose-dates.ts";
import { OTHER_SCRIPT } from "../prepare/scripts.ts";
import { AGREES, ALIKE, CODES, HEADERS } from "./constants.ts";
import { CONVERSIONS, isCoded } from "./conversions.ts";
import { Field, holdsWords } from "./field.ts";
import { likeness } from "./likeness.ts";
import { holdsYears } from "./split-dates.ts";
import { type Agreement, errorsOf, NO_AGREEMENT, shown, SureMatches } from "./sure-matches.ts";

/** Two fields that may hold one variable, with what speaks for that. */
export interface FieldPair extends Record<Side, Field> {
  agreement: Agreement;
  likeness: number;
  headers: number;
}

export const bySides = (x: Field, y: Field): Record<Side, Field> =>
  x.side === "a" ? { a: x, b: y } : { a: y, b: x };

const meaningOf = memo(({ header }: Field) => {
  const words = headerWords(header);
  return {
    letters: words.replaceAll(" ", ""),
    patterns: Object.values(HEADER).filter((pattern) => pattern.test(words)),
  };
});

export function headerScore(x: Field, y: Field): number {
  if (x.header.trim().toLowerCase() === y.header.trim().toLowerCase()) return HEADERS.equal;
  const [first, second] = [meaningOf(x), meaningOf(y)];
  if (first.letters && first.letters === second.letters) return HEADERS.loose;
  return first.patterns.some((pattern) => second.patterns.includes(pattern)) ? HEADERS.meaning : 0;
}

const scoreOf = ({ agreement, likeness, headers }: FieldPair): number =>
  shown(agreement) + likeness + headers;

/** Two fields as they are. Beside dates, numbers may be years or a spreadsheet's serial dates. */
export function plainPair(first: Field, second: Field, sure: SureMatches): FieldPair {
  const [x, y] = [first, second].map((field) =>
    (first.date || second.date) && mayBeDates(field) ? datesOf(field) : field,
  );
  const [alike, headers] = [likeness(x, y), headerScore(x, y)];
  const agreement =
    alike >= ALIKE.possible || headers > 0 || holdsInitials(x) !== holdsInitials(y)
      ? sure.onValues(x, y)
      : NO_AGREEMENT;
  // Postcodes can pass for serial dates, so these need more than likeness.
  const guessed = (x !== first || y !== second) && shown(agreement) === 0 && headers === 0;
  return {
    ...bySides(written(first, x), written(second, y)),
    agreement,
    likeness: guessed ? 0 : alike,
    headers,
  };
}

/** Serial dates are shown as dates, so that a person can judge them. Years stay as they are. */
const written = (field: Field, read: Field): Field =>
  read === field || holdsYears(field)
    ? field
    : read.converted({ as: "date", columns: field.columns }, read.text, read.date);

const holdsInitials = memo((field: Field) => field.mostly(isInitials));
const holdsSexes = memo((field: Field) => field.mostly((value) => SEX.test(lettersIn(value))));
const mayBeDates = memo(
  (field: Field) =>
    !field.date && field.mostly((value) => isYear(asTyped(value)) || serialDate(value) !== undefined),
);
const datesOf = memo((field: Field) => field.asDates());

/** The same two fields with one of them converted, in the simplest way that makes the matches agree much more; or none. */
export function convertedPair(plain: FieldPair, sure: SureMatches): FieldPair[] {
  const found = fittedOn(sure, plain);
  return found.length > 0 || shown(plain.agreement) >= AGREES.converted
    ? found
    : fittedOn(sure.surest, plain);
}

function fittedOn(sure: SureMatches, plain: FieldPair): FieldPair[] {
  // Words that are often the same in both files are spelt differently, not coded differently.
  if (holdsWords(plain.a) && holdsWords(plain.b) && plain.likeness >= ALIKE.hinted) return [];
  const least = Math.max(AGREES.converted, sure.onValues(plain.a, plain.b).rate + AGREES.gain);
  for (const convert of CONVERSIONS) {
    for (const [from, to] of [
      [plain.a, plain.b],
      [plain.b, plain.a],
    ]) {
      const converted = convert(from, to, sure);
      if (!converted) continue;
      const agreement = sure.agreement(converted, to, (x, y) => Number(x.compact === y.compact));
      if (shown(agreement) >= least)
        return [
          {
            ...plain,
            ...bySides(converted, to),
            agreement,
            likeness: Math.max(plain.likeness, ALIKE.converted),
          },
        ];
    }
  }
  return [];
}

/**
 * Whether the values bear a pair out. Where no record is in both files, the sure matches are housemates, who differ
 * in name, sex and birth date. The model needs just those columns to keep them apart, so they are not refused for that.
 */
export function isBorneOut({ a, agreement, likeness, headers }: FieldPair): boolean {
  // Of many columns of yes and no, some agree a little by chance.
  const byChance = isCoded(a, CODES.category) && errorsOf(agreement) < CODES.errors;
  const rate = shown(agreement);
  if (rate >= AGREES.strong || (rate >= AGREES.weak && likeness >= ALIKE.unlike && !byChance)) return true;
  if (headers > 0 && likeness >= ALIKE.hinted) return true;
  const personal = (holdsWords(a) && !isCoded(a, CODES.answers)) || a.date !== undefined || holdsSexes(a);
  return likeness >= ALIKE.alone && (personal || agreement.matches < AGREES.disproving);
}

/**
 * Columns of one name that hold different things. Categories may be coded in ways that no match shows, and a
 * transliteration may be far from the other file's, so the model judges those.
 */
export const isUnlike = (pair: FieldPair): boolean =>
  pair.likeness < ALIKE.unlike &&
  inOtherScript(pair.a) === inOtherScript(pair.b) &&
  shown(pair.agreement) < AGREES.weak &&
  [pair.a, pair.b].every((field) => field.values.length > 0 && !isCoded(field, CODES.category));

const inOtherScript = (field: Field): boolean => field.share((value) => OTHER_SCRIPT.test(value)) > 1 / 2;

export const overlap = (x: Field, y: Field): boolean =>
  x.side === y.side && x.columns.some((name) => y.columns.includes(name));

export const isFree = (pair: Record<Side, Field>, taken: readonly Record<Side, Field>[]): boolean =>
  !taken.some(({ a, b }) => overlap(a, pair.a) || overlap(b, pair.b));

/** `taken`, and then the candidates from the best down, each column once. */
export function takeBest(taken: readonly FieldPair[], candidates: readonly FieldPair[]): FieldPair[] {
  const ranked = candidates.toSorted((x, y) => scoreOf(y) - scoreOf(x));
  return ranked.reduce((pairs, pair) => (isFree(pair, pairs) ? [...pairs, pair] : pairs), [...taken]);
}
