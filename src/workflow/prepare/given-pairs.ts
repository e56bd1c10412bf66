import { chooseName } from "../../engine/choose.ts";
import type { Side } from "../../engine/columns/association.ts";
import { InputError } from "../../engine/errors.ts";
import type { GivenPair } from "../../engine/pairing/given.ts";
import { quoted } from "../../engine/words.ts";

/** Reads `A_COL=B_COL,…`, where either side may be several columns with + between them. A name may hold any of those marks. */
export function parsePairs(lists: readonly string[], names: Record<Side, readonly string[]>): GivenPair[] {
  const pairs = lists.flatMap((list) => pairsIn(list, names));
  for (const side of ["a", "b"] as const) {
    const twice = pairs.flatMap((pair) => pair[side]).find((name, i, all) => all.indexOf(name) < i);
    if (twice !== undefined)
      throw new InputError(
        `Column ${twice} of ${side.toUpperCase()} is paired twice. To pair it with several, write them with + between.`,
      );
  }
  return pairs;
}

function pairsIn(list: string, names: Record<Side, readonly string[]>): GivenPair[] {
  let rest = list.trim();
  const malformed = (): InputError =>
    new InputError(
      `${quoted(list)} is not a list of pairs. Write A_COL=B_COL, with commas between the pairs.`,
    );
  const take = (side: Side): string[] => {
    const ends = (name: string): boolean =>
      rest.startsWith(name) && /^\s*([+=,]|$)/.test(rest.slice(name.length));
    const typed =
      names[side]
        .filter(ends)
        .sort((x, y) => y.length - x.length)
        .at(0) ?? rest.split(/[+=,]/)[0];
    const other = side === "a" ? "b" : "a";
    if (typed.trim() === "") throw malformed();
    if (!names[side].includes(typed.trim()) && names[other].includes(typed.trim()))
      throw new InputError(
        `${quoted(typed.trim())} is a column of ${other.toUpperCase()}. Write A's columns before the =, and B's after it.`,
      );
    const name = chooseName(`column of ${side.toUpperCase()}`, typed.trim(), names[side]);
    rest = rest.slice(typed.length).trim();
    return skip("+") ? [name, ...take(side)] : [name];
  };
  const skip = (mark: string): boolean => {
    if (!rest.startsWith(mark)) return false;
    rest = rest.slice(1).trim();
    return true;
  };
  const pairs: GivenPair[] = [];
  while (rest !== "") {
    const a = take("a");
    const b = skip("=") ? take("b") : undefined;
    if (!b || (rest !== "" && !skip(","))) throw malformed();
    pairs.push({ a, b });
  }
  return pairs;
}
