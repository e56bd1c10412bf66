// A number that one record has under "home" may stand under "mobile" in another. Such columns become one list.

import { Forest } from "../assign/forest.ts";
import type { Side } from "../columns/association.ts";
import type { Column } from "../columns/dataset.ts";
import { valuesOf } from "../columns/dictionary.ts";
import { asTyped, itemsOf } from "../prepare/cells.ts";
import { withoutZeros } from "../prepare/folding.ts";
import { PHONES } from "./constants.ts";
import { Field } from "./field.ts";
import { type FieldPair, isFree, overlap } from "./pairs.ts";
import { NO_AGREEMENT } from "./sure-matches.ts";
import { joined } from "./wholes.ts";

const digitsIn = (item: string): string => asTyped(item).replace(/\D/g, "");

const holdsPhones = (field: Field): boolean =>
  !field.date &&
  field.mostly((cell) =>
    itemsOf(cell).every((item) => /^[\d +()./-]+$/.test(item) && digitsIn(item).length >= PHONES.digits - 1),
  );

function numbersIn({ dictionary }: Column): Set<string> {
  const items = valuesOf(dictionary).flatMap(itemsOf).map(digitsIn);
  return new Set(
    items
      .filter((digits) => digits.length >= PHONES.digits - 1)
      .map((digits) => withoutZeros(digits.slice(-PHONES.digits))),
  );
}

function shareNumbers(x: ReadonlySet<string>, y: ReadonlySet<string>): boolean {
  let shared = 0;
  for (const number of x) if (y.has(number)) shared++;
  const space = 10 ** ([...x][0]?.length ?? 0);
  return (
    shared >= PHONES.fewestShared + (PHONES.chance * x.size * y.size) / Math.min(space, 10 ** PHONES.digits)
  );
}

/** The pairs, with the columns that share their phone numbers taken together. In deduplication both sides are one file. */
export function withPhoneLists(
  given: readonly FieldPair[],
  fields: Record<Side, readonly Field[]>,
  columnOf: (field: Field) => Column,
): FieldPair[] {
  const [inA, inB] = [fields.a, fields.b].map((side) => side.filter(holdsPhones));
  if (inA.length + inB.length < 3) return [...given];
  const all = [...inA, ...inB];
  const numbers = all.map((field) => numbersIn(columnOf(field)));
  const groups = new Forest(all.length);
  for (let i = 0; i < inA.length; i++) {
    for (let j = inA.length; j < all.length; j++) {
      const together =
        given.some(({ a, b }) => overlap(a, all[i]) && overlap(b, all[j])) ||
        shareNumbers(numbers[i], numbers[j]);
      if (together) groups.join(i, j);
    }
  }
  return [...all.keys()].reduce<FieldPair[]>(
    (pairs, root) => {
      const group = all.filter((_, i) => groups.root(i) === root);
      if (group.length < 3) return pairs;
      const [a, b] = (["a", "b"] as const).map((side) =>
        listFrom(group.filter((field) => field.side === side)),
      );
      const list = { a, b, agreement: NO_AGREEMENT, likeness: 1, headers: 0 };
      return [...pairs.filter((pair) => isFree(pair, [list])), list];
    },
    [...given],
  );
}

export const arePhones = (fields: readonly Field[]): boolean => fields.every(holdsPhones);

export const listFrom = (fields: readonly Field[]): Field => joined(fields, "list", "phones");
