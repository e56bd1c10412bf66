// From pairs of fields to the common variables of a project.

import { type Association, columnsIn, isPart, labelOf } from "../columns/association.ts";
import { HEADER, headerWords } from "../columns/headers.ts";
import { distinctNames } from "../words.ts";
import { Field } from "./field.ts";
import { type FieldPair, isUnlike } from "./pairs.ts";

export const UNLIKE = "no values alike in the two files";

/** The name of the file that has the variable in one plain column, A's first; or of what the columns make. */
function nameOf({ a, b }: FieldPair): string {
  const aged = [a, b].findIndex(({ origin }) => typeof origin !== "string" && origin.as === "age");
  // The model knows an age by its header alone.
  if (aged >= 0) return HEADER.age.test(headerWords([b, a][aged].header)) ? [b, a][aged].header : "age";
  const isOwn = ({ origin }: Field): boolean =>
    typeof origin === "string" || (origin.columns.length === 1 && !isPart(origin));
  return ([a, b].find(isOwn) ?? a).header;
}

/**
 * The variables in the order of A's columns. `byName` are those that the headers alone give. Such a one stays a
 * variable even where its columns take no part or have become parts of another, so that the results still show it.
 */
export function variablesFrom(
  pairs: readonly FieldPair[],
  byName: readonly Association[],
  order: readonly string[],
): Association[] {
  const made = pairs.map((pair): Association => ({
    name: nameOf(pair),
    a: pair.a.origin,
    b: pair.b.origin,
    ...(isUnlike(pair) && { leftOut: UNLIKE }),
  }));
  const kept = byName.flatMap((variable): Association | [] => {
    const [inA, inB] = (["a", "b"] as const).map((side) =>
      made.find((other) => columnsIn(other[side]).includes(labelOf(variable[side]))),
    );
    if (!inA && !inB) return variable;
    const isJoined = inA && inA === inB && columnsIn(inA.a).length > 1 && columnsIn(inA.b).length > 1;
    return isJoined ? { ...variable, leftOut: "joined with other columns" } : [];
  });
  const names = distinctNames([...kept, ...made].map(({ name }) => name));
  const placeOf = ({ a }: Association): number =>
    Math.max(...columnsIn(a).map((name) => order.indexOf(name)));
  return [...kept, ...made]
    .map((variable, i) => ({ ...variable, name: names[i] }))
    .sort((x, y) => placeOf(x) - placeOf(y));
}
