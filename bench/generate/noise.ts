import type { Random } from "../../src/engine/random.ts";

const LETTERS = "ABCDEFGILMNOPRSTUVZ";
const DIGITS = "0123456789";

/** One slip of the hand. In a number or a date a digit changes; in a word a letter is changed, lost, added or moved. */
export function typo(text: string, random: Random): string {
  const at = random.below(text.length);
  const [before, here, after] = [text.slice(0, at), text.charAt(at), text.slice(at + 1)];
  if (/^\d/.test(text)) return DIGITS.includes(here) ? before + random.pick(DIGITS) + after : text;
  switch (random.below(4)) {
    case 0:
      return before + random.pick(LETTERS) + after;
    case 1:
      return before + after;
    case 2:
      return before + random.pick(LETTERS) + here + after;
    default:
      return before + after.slice(0, 1) + here + after.slice(1);
  }
}

/** Spoils a value at the given rate: a fifth of those times it is lost, otherwise mistyped. */
export function spoil(text: string, rate: number, random: Random): string {
  if (!random.chance(rate)) return text;
  return random.chance(0.2) ? "" : typo(text, random);
}

/** The share of values that are spoilt: A is a well-kept register, B a survey. */
export const ERROR_RATE = { a: 0.02, b: 0.08 };
