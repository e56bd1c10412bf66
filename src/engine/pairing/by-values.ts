import type { Side } from "../columns/association.ts";
import { AGREES, HEADERS } from "./constants.ts";
import { Field, holdsWords } from "./field.ts";
import { convertedPair, type FieldPair, isBorneOut, isFree, plainPair, takeBest } from "./pairs.ts";
import { shown, SureMatches } from "./sure-matches.ts";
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
  const plain = fields.a.flatMap((a) => fields.b.map((b) => plainPair(a, b, sure)));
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
  const converted = open.filter((pair) => isFree(pair, firm)).flatMap((pair) => convertedPair(pair, sure));
  const pairs = takeBest(firm, [...borneOut, ...converted]);
  // Any two tables of measurements have columns with the same range.
  const related = pairs.some(
    ({ a, agreement, headers }) => shown(agreement) >= AGREES.weak || headers > 0 || holdsWords(a),
  );
  return takeBest(
    related ? pairs : [],
    open.filter(({ headers }) => headers >= HEADERS.loose),
  );
}
