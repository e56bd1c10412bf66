import { asTyped, itemsOf } from "../prepare/cells.ts";
import { withoutZeros, wordsOf } from "../prepare/folding.ts";
import { dateNumber } from "../prepare/loose-dates.ts";
import { inLatin, skeletonOf } from "../prepare/scripts.ts";
import { isAmount } from "../prepare/spellings.ts";

/** A value as it is compared before anything is known of its column. */
export interface Cell {
  /** Its words in one script and spelling; a code or a date is one word. */
  words: string[];
  /** Those with nothing between them. */
  compact: string;
  grams: Set<string>;
  /** If it is a number, or a date, which is counted in years. */
  quantity: number;
  date?: string;
}

const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu;
/** So much of a cell is enough to know it by. */
const LONGEST = 300;

const spelt = (word: string): string =>
  /\d/.test(word) || word.search(UNSPACED) === 0 ? withoutZeros(word) : skeletonOf(inLatin(word));

function wordsOfItem(item: string): string[] {
  const words = wordsOf(asTyped(item).replace(/(?<=\p{L})\.(?=\p{L})/gu, ". "));
  if (/\d/.test(words) && !/\p{L}{3}|[^ -~]/u.test(words))
    return [withoutZeros(words.replaceAll(" ", "").replace(/^\d+(\d{9})$/, "$1"))];
  return words.replace(UNSPACED, " $& ").split(" ").map(spelt).filter(Boolean);
}

/** A date has its day and month in rising order, since a file may not show which is which. */
export function wordsIn(text: string, date?: string): string[] {
  if (date) return [date.slice(0, 4) + [date.slice(4, 6), date.slice(6)].sort().join("")];
  // Most values are plain words or numbers, which need few of the steps.
  if (text.length <= LONGEST && /^[a-z]+( [a-z]+)*$/i.test(text))
    return text.toLowerCase().split(" ").map(skeletonOf);
  if (/^[1-9]\d{0,8}$/.test(text)) return [text];
  return itemsOf(text.slice(0, LONGEST)).flatMap(wordsOfItem);
}

function gramsOf(words: readonly string[]): Set<string> {
  const grams = new Set<string>();
  for (const word of words) {
    const padded = ` ${word} `;
    for (let i = 0; i < word.length; i++) grams.add(padded.slice(i, i + 3));
  }
  return grams;
}

/** `words` are those of `wordsIn`, and `date` the standard form if the column is read as dates. Undefined if missing. */
export function cellFrom(text: string, words: string[], date?: string): Cell | undefined {
  if (words.length === 0) return undefined;
  const number = isAmount(text)
    ? Number(text.replace(/[.,](?=\d{3}[.,])|[^\d.,]/g, "").replace(",", "."))
    : NaN;
  const day = dateNumber(date);
  const years = Math.floor(day / 10_000) + (Math.floor(day / 100) % 100) / 12 + (day % 100) / 365;
  return { words, compact: words.join(""), grams: gramsOf(words), quantity: date ? years : number, date };
}

function sharedGrams(x: Cell, y: Cell): number {
  let shared = 0;
  for (const gram of x.grams) if (y.grams.has(gram)) shared++;
  return shared;
}

const isLetter = (word: string): boolean => /^[a-z]$/.test(word);

const isInitialOf = (initial: Cell, name: Cell): boolean =>
  isLetter(initial.compact) && name.compact.startsWith(initial.compact);

/** From 0 to 1. Quantities that differ by less than `near` get up to a half. */
export function resemblance(x: Cell, y: Cell, near: number): number {
  if (x.compact === y.compact) return 1;
  if (
    x.date &&
    y.date &&
    [...x.date].every((digit, i) => [digit, "x"].includes(y.date?.[i] ?? "") || digit === "x")
  )
    return 1;
  if (isInitialOf(x, y) || isInitialOf(y, x)) return 1;
  const apart = Math.abs(x.quantity - y.quantity);
  if (!Number.isNaN(apart)) return apart < near ? (1 - apart / near) / 2 : 0;
  return (2 * sharedGrams(x, y)) / (x.grams.size + y.grams.size);
}

/** The share of one value that lies within another. A name lies within a text that has its initial. */
export function shareWithin(part: Cell, whole: Cell): number {
  if (part.words.length === 1 && isLetter(part.compact[0]) && whole.words.includes(part.compact[0])) return 1;
  return part.compact.length > 3 && whole.compact.includes(part.compact)
    ? 1
    : sharedGrams(part, whole) / part.grams.size;
}
