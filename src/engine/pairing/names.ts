// A person's name that both files have in one column. Taken whole, a sister's name is as near as one with a changed
// surname, and half a name is as far as another person's. So the model is given its parts.

import { type Association, columnsIn, NAME_PARTS, type Side, SIDES } from "../columns/association.ts";
import { cellOf, type Column } from "../columns/dataset.ts";
import { Linkage } from "../columns/linkage.ts";
import { sampleValues } from "../columns/sample.ts";
import type { NameSplit } from "../columns/split-names.ts";
import { detectKind } from "../graded/columns/detect.ts";
import { variablesOf } from "../graded/columns/features.ts";
import { detectRoles } from "../graded/columns/roles.ts";
import { givenNameTest } from "../graded/levels/nicknames.ts";
import { splitNames } from "../prepare/name-parts.ts";
import { keyOf } from "../prepare/name-words.ts";
import { extractRows } from "../prepare/rows.ts";
import { ORDER } from "./constants.ts";

/** The variable that the model would take for the records' own full name, and not for a doctor's or a street's. */
async function fullNameIn(
  sample: Linkage,
  excluded: readonly string[],
  records: number,
): Promise<Association | undefined> {
  const open = sample.associations.filter(
    ({ name, a, b, leftOut }) =>
      !leftOut && ![name, a, b].flatMap(columnsIn).some((one) => excluded.includes(one)),
  );
  const hasWords = ({ name }: Association): boolean =>
    sampleValues(sample.variable(name), "a").some((value) => /^\D+[ ,]\D+$/.test(value));
  if (!open.some(hasWords)) return undefined;
  const gradings = open.map(({ name }) => ({ variable: name, kind: detectKind(sample.variable(name)) }));
  const { roles } = await detectRoles(variablesOf(sample, gradings), gradings, records);
  return open[roles.indexOf("full name")];
}

/**
 * Whether a file puts the surname first; undefined if that is not clear. Many surnames are given names too, so only the
 * names with a known given name in just one of the two parts say anything, as in McNemar's test.
 */
async function isSurnameFirst(names: Column, missing: readonly string[]): Promise<boolean | undefined> {
  const isGiven = await givenNameTest();
  const [straight, reversed] = [false, true].map((surnameFirst) => {
    const { given_name, surname } = splitNames(names, surnameFirst, missing);
    let [right, wrong] = [0, 0];
    for (let row = 0; row < names.codes.length; row++) {
      const keys = [given_name, surname].map((part) => keyOf(cellOf(part, row)));
      const [inGiven, inSurname] = keys.map((key) => key.length === 1 || isGiven(key));
      if (keys.includes("") || inGiven === inSurname) continue;
      if (inGiven) right++;
      else wrong++;
    }
    return right > ORDER.odds * wrong ? (right - wrong) / Math.sqrt(right + wrong) : 0;
  });
  return Math.max(straight, reversed) >= ORDER.deviations ? reversed > straight : undefined;
}

/** How to split the full name of a linkage, if it has one in a clear order. `rows` are a sample of each file. */
export async function nameSplitIn(
  linkage: Linkage,
  rows: Record<Side, Int32Array>,
  excluded: readonly string[],
): Promise<NameSplit | undefined> {
  const { associations, deduplicate, missing } = linkage;
  const inA = extractRows(linkage.a, rows.a);
  const sample = new Linkage(inA, deduplicate ? inA : extractRows(linkage.b, rows.b), associations, missing);
  const whole = await fullNameIn(sample, excluded, Math.max(linkage.a.keys.length, linkage.b.keys.length));
  if (typeof whole?.a !== "string" || typeof whole.b !== "string") return undefined;
  const [firstInA, firstInB] = await Promise.all(
    SIDES.map((side) => isSurnameFirst(sample.column(side, whole.name), sample.missingIn(side, whole.name))),
  );
  if (firstInA === undefined || firstInB === undefined) return undefined;
  const surnameFirst = { a: firstInA, b: firstInB };
  const filled = SIDES.map((side) => {
    const parts = splitNames(
      linkage.column(side, whole.name),
      surnameFirst[side],
      linkage.missingIn(side, whole.name),
    );
    return NAME_PARTS.filter((part) => parts[part].dictionary.offsets.some((offset) => offset > 0));
  });
  return { variable: whole.name, parts: filled[0].filter((part) => filled[1].includes(part)), surnameFirst };
}
