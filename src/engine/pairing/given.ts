import type { Side } from "../columns/association.ts";
import { Field } from "./field.ts";
import { convertedPair, type FieldPair, plainPair } from "./pairs.ts";
import { arePhones, listFrom } from "./phones.ts";
import { dateFrom, holdsYears, inDateOrder } from "./split-dates.ts";
import { NO_AGREEMENT, SureMatches } from "./sure-matches.ts";
import { joined, wholeAndParts } from "./wholes.ts";

/** Columns that the user pairs: one of each file, or several that make one value. */
export type GivenPair = Record<Side, string[]>;

/** Three columns with a year among them are a date, and several of phone numbers are a list. */
function together(parts: readonly Field[]): readonly Field[] {
  if (parts.length === 3 && parts.some(holdsYears)) return [dateFrom(inDateOrder(parts))];
  return arePhones(parts) ? [listFrom(parts)] : parts;
}

/** The columns as the user pairs them, with whatever conversion they need. Several result if a name is split. */
export function pairsAsGiven(given: Record<Side, readonly Field[]>, sure: SureMatches): FieldPair[] {
  const [a, b] = [together(given.a), together(given.b)];
  if (a.length > 1 && b.length > 1)
    return [{ a: joined(a), b: joined(b), agreement: NO_AGREEMENT, likeness: 1, headers: 0 }];
  if (a.length > 1 || b.length > 1)
    return a.length > 1 ? wholeAndParts(b[0], a, sure) : wholeAndParts(a[0], b, sure);
  const plain = plainPair(a[0], b[0], sure);
  const [pair = plain] = convertedPair(plain, sure);
  return [
    { ...pair, agreement: pair === plain ? sure.onValues(pair.a, pair.b) : pair.agreement, likeness: 1 },
  ];
}
