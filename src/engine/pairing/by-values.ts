import type { Side } from "../columns/association.ts";
import { pairsByHeaders } from "./by-headers.ts";
import { AGREES, CODES, HEADERS } from "./constants.ts";
import { isCoded } from "./conversions.ts";
import { Field, holdsWords } from "./field.ts";
import { convertedPair, type FieldPair, isBorneOut, isFree, overlap, plainPair, takeBest } from "./pairs.ts";
import { errorsOf, shown, SureMatches } from "./sure-matches.ts";
import { withWholes } from "./wholes.ts";

/**
 * The pairs that the values bear out, and then those with the same header. One of `given` is among them only if further
 * parts join it, as a surname joins a given name against a whole name.
 */
export function pairsByValues(
  fields: Record<Side, readonly Field[]>,
  given: readonly FieldPair[],
  sure: SureMatches,
): FieldPair[] {
  // Columns that agree with their namesakes need no trial against the others, which would take long in wide files.
  const named = pairsByHeaders(fields)
    .map(({ a, b }) => plainPair(a, b, sure))
    .filter(({ agreement }) => shown(agreement) >= AGREES.settled);
  const [inA, inB] = (["a", "b"] as const).map((side) =>
    fields[side].filter((field) => !named.some((pair) => overlap(pair[side], field))),
  );
  const plain = [...named, ...inA.flatMap((a) => inB.map((b) => plainPair(a, b, sure)))];
  const strong = takeBest(
    [],
    plain.filter(({ agreement }) => shown(agreement) >= AGREES.strong),
  );
  const open = plain.filter((pair) => isFree(pair, strong));
  const borneOut = open.filter(isBorneOut);
  const all = [...fields.a, ...fields.b, ...given.flatMap(({ a, b }) => [a, b])];
  const withParts = withWholes([...takeBest(strong, borneOut), ...given], all, sure);
  // A weak pair may yet yield to a conversion, as sex coded 1 and 2 does if the files have them the other way round.
  const firm = withParts.filter((pair) => !open.includes(pair) && !given.includes(pair));
  const left = open.filter((pair) => isFree(pair, firm));
  const converted = left
    .filter(({ headers }) => headers > 0 || left.length <= CODES.mostTried)
    .flatMap((pair) => convertedPair(pair, sure));
  // The best of n pairs of categories lies about √(2 ln n) standard errors above chance.
  const errors =
    0.5 + Math.sqrt(2 * Math.log(left.filter(({ a, b }) => isCoded(a) && isCoded(b)).length || 1));
  const clear = converted.filter(
    ({ a, agreement, headers }) =>
      headers > 0 || !isCoded(a, CODES.category) || errorsOf(agreement) >= errors,
  );
  const pairs = takeBest(firm, [...borneOut, ...clear]);
  // Any two tables of measurements have columns with the same range.
  const related = pairs.some(
    ({ a, agreement, headers }) => shown(agreement) >= AGREES.weak || headers > 0 || holdsWords(a),
  );
  return takeBest(
    related ? pairs : [],
    open.filter(({ headers }) => headers >= HEADERS.loose),
  );
}
