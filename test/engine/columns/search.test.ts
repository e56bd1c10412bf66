import fc from "fast-check";
import { expect, test } from "vitest";
import { frameOf } from "../../../src/engine/columns/frame.ts";
import { CellSearch } from "../../../src/engine/columns/search.ts";

test.each(["abAB", "aéÉ山"])("searching dictionaries finds what reading every cell finds (%s)", (letters) => {
  const text = (minLength: number) =>
    fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength: 3 });
  const property = fc.property(fc.array(fc.tuple(text(0), text(0))), text(1), (rows, needle) => {
    const places = rows
      .map((cells, row) => ({
        row,
        column: cells.findIndex((cell) => cell.toLowerCase().includes(needle.toLowerCase())),
      }))
      .filter(({ column }) => column >= 0);
    const search = new CellSearch(needle);
    expect(search.find(frameOf(2, rows), 1)).toEqual(places.at(0));
    expect(search.find(frameOf(2, rows), -1)).toEqual(places.at(-1));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
