// Cells that hold several values, such as three phone numbers. Two such cells are as close as their closest values.

import { IntList } from "../../columns/arrays.ts";
import { type Dictionary, valuesOf } from "../../columns/dictionary.ts";
import { DictionaryBuilder } from "../../columns/dictionary-builder.ts";
import { MOST_ITEMS } from "../constants.ts";
import type { Measures } from "./measuring.ts";

/** The items of cell c are `codes[starts[c] .. starts[c + 1]]`, in the dictionary `items`. */
interface Lists {
  items: Dictionary;
  starts: Int32Array;
  codes: Int32Array;
}

const SPACE = 32;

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
  const distances = new Float64Array(ofItems.names.length);
  return {
    ...ofItems,
    readAhead: undefined,
    measure(x, y, into, at) {
      into.fill(NaN, at, at + distances.length);
      for (let i = starts[x]; i < starts[x + 1]; i++) {
        for (let j = starts[y]; j < starts[y + 1]; j++) {
          if (codes[i] === codes[j]) return void into.fill(0, at, at + distances.length);
          ofItems.measure(codes[i], codes[j], distances, 0);
          for (let k = 0; k < distances.length; k++)
            if (Number.isNaN(into[at + k]) || distances[k] < into[at + k]) into[at + k] = distances[k];
        }
      }
    },
  };
}
