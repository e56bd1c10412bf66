// Cells that hold several values, such as three phone numbers. Two such cells are as close as their closest values.

import { IntList } from "../../columns/arrays.ts";
import { type Dictionary, valuesOf } from "../../columns/dictionary.ts";
import { DictionaryBuilder } from "../../columns/dictionary-builder.ts";
import { SPACE } from "../../compare/tokens.ts";
import { MOST_ITEMS } from "../constants.ts";
import type { Measures } from "./measuring.ts";

/** The items of cell c are `codes[starts[c] .. starts[c + 1]]`, in the dictionary `items`. */
interface Lists {
  items: Dictionary;
  starts: Int32Array;
  codes: Int32Array;
}

/** In standard form, the values of a cell stand between spaces. Undefined if no cell has several. */
export function listsIn(dictionary: Dictionary): Lists | undefined {
  if (!dictionary.bytes.includes(SPACE)) return undefined;
  const builder = new DictionaryBuilder();
  const starts = new Int32Array(dictionary.size + 1);
  const codes = new IntList();
  valuesOf(dictionary).forEach((cell, code) => {
    for (const item of cell.split(" ", MOST_ITEMS)) codes.push(builder.add(item));
    starts[code + 1] = codes.length;
  });
  return { items: builder.finish(), starts, codes: codes.view() };
}

/** `ofItems` measures two items. */
export function overLists(ofItems: Measures, { starts, codes }: Lists): Measures {
  return {
    ...ofItems,
    measure(xs, ys, into) {
      const [first, second, owners] = [new IntList(), new IntList(), new IntList()];
      xs.forEach((x, owner) => {
        for (let i = starts[x]; i < starts[x + 1]; i++) {
          for (let j = starts[ys[owner]]; j < starts[ys[owner] + 1]; j++) {
            first.push(codes[i]);
            second.push(codes[j]);
            owners.push(owner);
          }
        }
      });
      const distances = ofItems.names.map(() => new Float64Array(owners.length));
      ofItems.measure(first.view(), second.view(), distances);
      distances.forEach((own, k) => {
        const least = into[k].fill(NaN, 0, xs.length);
        owners.view().forEach((owner, i) => {
          const distance = first.values[i] === second.values[i] ? 0 : own[i];
          if (Number.isNaN(least[owner]) || distance < least[owner]) least[owner] = distance;
        });
      });
    },
  };
}
