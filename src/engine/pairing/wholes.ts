// One column against several: a whole name against given name and surname, or an address against its parts.

import { joinCells } from "../prepare/derive.ts";
import { shareWithin } from "./cell.ts";
import { AGREES, ALIKE, PARTS, SURE } from "./constants.ts";
import { Field, holdsWords } from "./field.ts";
import { likeness, vocabularyWithin } from "./likeness.ts";
import { bySides, type FieldPair, isFree, overlap } from "./pairs.ts";
import { shown, SureMatches } from "./sure-matches.ts";

const wordsPerCell = ({ values }: Field): number =>
  values.reduce((sum, value) => sum + value.split(/\s+/).length, 0) / values.length;

/** Counts the characters of an unspaced script as words. */
function isWhole(field: Field): boolean {
  if (!holdsWords(field)) return false;
  const words = field.rows.reduce((sum, row) => sum + field.words(row).length, 0);
  return words >= PARTS.fewestWords * field.values.length;
}

export function joined(parts: readonly Field[], as: "text" | "list" = "text", header?: string): Field {
  if (parts.length === 1) return parts[0];
  const text = (row: number): string =>
    joinCells(
      parts.map((part) => part.text(row)),
      as,
    );
  return parts[0].converted(
    { as, columns: parts.flatMap(({ columns }) => columns) },
    text,
    undefined,
    header,
  );
}

/** The parts in the order in which the whole has them. */
function inOrder(parts: readonly Field[], whole: Field, sure: SureMatches): Field[] {
  const placeOf = (part: Field): number => {
    const places = sure.pairs
      .map(
        (pair) =>
          whole.cell(pair[whole.side])?.compact.indexOf(part.cell(pair[part.side])?.compact ?? "\n") ?? -1,
      )
      .filter((place) => place >= 0);
    return places.reduce((sum, place) => sum + place, 0) / (places.length || 1);
  };
  const places = new Map(parts.map((part) => [part, placeOf(part)]));
  return parts.toSorted((x, y) => (places.get(x) ?? 0) - (places.get(y) ?? 0));
}

/** The fields of `pool` that make up the whole: each lies within it in the sure matches, or has its vocabulary. */
function partsOf(whole: Field, pool: readonly Field[], sure: SureMatches): Field[] {
  const within = new Map(
    pool.map((part) => [
      part,
      Math.max(...[sure, sure.surest].map((matches) => shown(matches.agreement(part, whole, shareWithin)))),
    ]),
  );
  const isWithin = (part: Field): boolean => (within.get(part) ?? 0) >= PARTS.within;
  const possible = pool.filter(
    (part) => isWithin(part) || (holdsWords(part) && vocabularyWithin(part, whole) >= PARTS.vocabulary),
  );
  const worth = (part: Field): number =>
    isWithin(part) ? 1 + covered(whole, [part], sure) : vocabularyWithin(whole, part);
  const ranked = possible.map((part) => ({ part, worth: worth(part) })).sort((x, y) => y.worth - x.worth);
  return ranked.reduce<Field[]>((parts, { part }) => {
    const more = [...parts, part];
    if (parts.length === 0) return more;
    const adds = isWithin(part)
      ? covered(whole, more, sure) - covered(whole, parts, sure) >= PARTS.explains
      : likeness(whole, joined(more)) >=
        Math.max(ALIKE.alone, likeness(whole, joined(parts)) + PARTS.likeness);
    return adds ? more : parts;
  }, []);
}

/** The share of the whole that the parts hold, over all the sure matches. */
function covered(whole: Field, parts: readonly Field[], sure: SureMatches): number {
  const all = joined(parts);
  const shares = sure.pairs.slice(0, SURE.measured).map((pair) => {
    const [own, other] = [whole.cell(pair[whole.side]), all.cell(pair[all.side])];
    if (!own || !other) return 0;
    const initials = own.words.filter(
      (word) =>
        word.length === 1 && !other.words.includes(word) && other.words.some((name) => name[0] === word),
    );
    return Math.min(1, shareWithin(own, other) + initials.length / own.grams.size);
  });
  return shares.reduce((sum, share) => sum + share, 0) / (shares.length || 1);
}

/**
 * A name is split, so that the model can weigh the given name and the surname apart. Anything else is joined, since its
 * parts cannot be told by their words.
 */
export function wholeAndParts(whole: Field, parts: readonly Field[], sure: SureMatches): FieldPair[] {
  const evidence = { agreement: sure.onValues(whole, joined(parts)), likeness: 1, headers: 0 };
  const isName = (field: Field): boolean => field.mostly((value) => !/\d/.test(value));
  if (
    parts.length > PARTS.mostSplit ||
    !isName(whole) ||
    !parts.every((part) => isName(part) && wordsPerCell(part) <= PARTS.nameWords)
  )
    return [{ ...bySides(whole, joined(parts)), ...evidence }];
  const like = parts.map(({ header }) => header);
  return parts.map((part) => {
    const piece = whole.converted(
      { as: "part", columns: whole.columns, like, part: part.header },
      whole.text,
    );
    return { ...bySides(piece, part), ...evidence };
  });
}

/** The pairs, with each column that holds several of the other file's paired with all of those. */
export function withWholes(
  given: readonly FieldPair[],
  fields: readonly Field[],
  sure: SureMatches,
): FieldPair[] {
  let pairs = [...given];
  const settled = new Set<FieldPair>();
  const pairOf = (field: Field): FieldPair | undefined =>
    pairs.find((pair) => overlap(pair[field.side], field));
  for (const whole of fields.filter(isWhole)) {
    const own = pairOf(whole);
    if (own && settled.has(own)) continue;
    const isOpen = (part: Field): boolean => {
      const pair = pairOf(part);
      return (
        !pair ||
        pair === own ||
        (!settled.has(pair) &&
          shown(pair.agreement) < AGREES.weak &&
          pair.headers === 0 &&
          pair.likeness < ALIKE.sameValues)
      );
    };
    const pool = fields.filter((part) => part.side !== whole.side && !part.date && isOpen(part));
    const parts = pool.length > 1 ? partsOf(whole, pool, sure) : [];
    if (parts.length < 2) continue;
    const made = wholeAndParts(whole, inOrder(parts, whole, sure), sure);
    pairs = [...pairs.filter((pair) => isFree(pair, made)), ...made];
    for (const pair of made) settled.add(pair);
  }
  return pairs;
}
