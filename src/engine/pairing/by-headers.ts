// Pairing with no sure matches, which take seconds to find in large files.

import { labelOf, type Side } from "../columns/association.ts";
import { lettersIn } from "../prepare/folding.ts";
import { ALIKE, HEADERS } from "./constants.ts";
import { isCoded } from "./conversions.ts";
import { Field, holdsWords } from "./field.ts";
import { likeness } from "./likeness.ts";
import { type FieldPair, headerScore, takeBest } from "./pairs.ts";
import { NO_AGREEMENT } from "./sure-matches.ts";

/** Each column with the one whose header differs at most in case and punctuation. The values are not looked at. */
export function pairsByHeaders(fields: Record<Side, readonly Field[]>): FieldPair[] {
  const keyOf = ({ origin, header }: Field): string => lettersIn(labelOf(origin)) || header;
  const exact = new Map(fields.b.map((field) => [labelOf(field.origin), field]));
  const loose = new Map(fields.b.map((field) => [keyOf(field), field]));
  const pairs = fields.a.flatMap((a) => {
    const b = exact.get(labelOf(a.origin)) ?? loose.get(keyOf(a));
    return b ? { a, b, agreement: NO_AGREEMENT, likeness: 1, headers: headerScore(a, b) } : [];
  });
  return takeBest([], pairs);
}

/** The pairs by header, if they leave no column over, and none is more like another column or may need converting. */
export function sameLayout(fields: Record<Side, readonly Field[]>): FieldPair[] | undefined {
  const named = pairsByHeaders(fields);
  if (fields.a.length > named.length || fields.b.length > named.length) return undefined;
  const pairs = named.map((pair) => ({ ...pair, likeness: likeness(pair.a, pair.b) }));
  const isSure = (pair: FieldPair): boolean =>
    (pair.likeness >= ALIKE.hinted ||
      !(isCoded(pair.a) || holdsWords(pair.a) || pair.a.date || pair.b.date)) &&
    fields.b.every((b) => likeness(pair.a, b) < pair.likeness + HEADERS.meaning);
  return pairs.every(isSure) ? named : undefined;
}
