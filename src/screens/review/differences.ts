import { diffArrays } from "diff";
import { printable } from "../../engine/words.ts";
import { graphemes, type Span, styled, widthOf } from "../frame/text.ts";

/** No more of a value than this is compared and shown. */
const LONGEST = 400;

interface Letter {
  text: string;
  differs: boolean;
}

/**
 * The characters of two values, marking those outside their longest common subsequence. An empty value marks
 * none.
 */
export function markDifferences(a: string, b: string): [Letter[], Letter[]] {
  const [x, y] = [a, b].map((value) => graphemes(value.slice(0, LONGEST)));
  const sides: [Letter[], Letter[]] = [[], []];
  for (const { value, added, removed } of diffArrays(x, y)) {
    const differs = (added || removed) && a !== "" && b !== "";
    const letters = value.map((text) => ({ text: widthOf(text) > 0 ? printable(text) : "?", differs }));
    if (!added) sides[0].push(...letters);
    if (!removed) sides[1].push(...letters);
  }
  [a, b].forEach((value, i) => {
    if (value.length > LONGEST) sides[i].push({ text: "…", differs: a.slice(LONGEST) !== b.slice(LONGEST) });
  });
  return sides;
}

/** A value in lines of exactly `width`, with a line of carets under each that has a difference. */
export function markedLines(letters: readonly Letter[], width: number): Span[][] {
  const rows: Letter[][] = [];
  let room = 0;
  for (const letter of letters) {
    if (widthOf(letter.text) > room) room = rows.push([]) && width;
    room -= widthOf(letter.text);
    rows[rows.length - 1].push(letter);
  }
  return rows.flatMap((row) => {
    const carets = row.map(({ text, differs }) => (differs ? "^" : " ").repeat(widthOf(text))).join("");
    const text = row.map(({ text, differs }) => styled(differs ? "warning" : undefined, text));
    const gap = { text: " ".repeat(Math.max(0, width - carets.length)) };
    return carets.includes("^")
      ? [
          [...text, gap],
          [styled("warning", carets), gap],
        ]
      : [[...text, gap]];
  });
}
