import fc from "fast-check";
import { expect, test } from "vitest";
import { columnOf, datasetOf } from "../../../src/engine/columns/dataset.ts";
import { endToEnd } from "../../../src/engine/columns/dictionary-builder.ts";
import { findCode, isAscii, valuesOf } from "../../../src/engine/columns/dictionary.ts";
import { valuesAtRanks } from "../../../src/engine/columns/quantiles.ts";
import { ranksOf } from "../../../src/engine/columns/ranks.ts";
import { numberCells, recordFrame, rowOf, sliceFrame } from "../../../src/engine/columns/frame.ts";
import { combineKeys, pairsOnKey } from "../../../src/engine/columns/key.ts";
import { associate, joinColumns } from "../../../src/engine/columns/linkage.ts";
import { distinctPairs, findPair } from "../../../src/engine/space/pair-list.ts";
import { allPairs, filesOf, isMissing, linkageOf, NAMES } from "../space/linkages.ts";

const TEXT = fc.string({
  unit: fc.constantFrom("a", "b", "\0", "é", "\ufeff", "\uff21", "\u{1f600}"),
  maxLength: 9,
});
const TEXTS = fc.array(fc.oneof(TEXT, fc.string({ maxLength: 3 })), { maxLength: 300, size: "max" });

test("a dictionary holds each value once, in order of first appearance, and ranks them by code point", () => {
  const property = fc.property(TEXTS, (values) => {
    const { codes, dictionary } = columnOf("", values);
    const distinct = [...new Set(values)];
    expect(valuesOf(dictionary)).toEqual(distinct);
    expect([...codes]).toEqual(values.map((value) => distinct.indexOf(value)));
    expect(values.map((value) => findCode(dictionary, value))).toEqual([...codes]);
    expect(isAscii(dictionary)).toBe(values.every((value) => Buffer.byteLength(value) === value.length));
    const sorted = distinct.toSorted((x, y) => Buffer.compare(Buffer.from(x), Buffer.from(y)));
    expect([...ranksOf(dictionary)]).toEqual(distinct.map((value) => sorted.indexOf(value)));
  });
  fc.assert(property, { seed: 1 });
});

test("dictionaries put end to end keep their values in order, up to 2 GB in all", () => {
  const parts = [["ab", "é"], [], ["", "c"]].map((values) => columnOf("", values).dictionary);
  expect(valuesOf(endToEnd(parts))).toEqual(["ab", "é", "", "c"]);
  const gigabyte = { ...parts[0], size: 1, offsets: Int32Array.of(0, 2 ** 30) };
  expect(() => endToEnd([gigabyte, gigabyte])).toThrow("exceed 2 GB");
});

test("the values at some ranks are those of the sorted list", () => {
  const values = fc.array(fc.oneof(fc.constant(NaN), fc.nat(5), fc.nat()), {
    minLength: 1,
    maxLength: 80,
    size: "max",
  });
  const property = fc.property(values, fc.array(fc.nat()), (list, places) => {
    const ranks = places.map((place) => place % list.length).sort((x, y) => x - y);
    const sorted = Float64Array.from(list).sort();
    expect(valuesAtRanks(Float64Array.from(list), ranks)).toEqual(ranks.map((rank) => sorted[rank]));
  });
  fc.assert(property, { seed: 1 });
});

test("two large columns share one dictionary, with missing values as -1", () => {
  const numbers = (from: number) => Array.from({ length: 30_000 }, (_, i) => String(from + i));
  const [a, b] = [
    [...numbers(0), "007", ""],
    ["NA", ...numbers(20_000)],
  ];
  const variable = joinColumns("n", columnOf("", a), columnOf("", b), ["NA"]);
  const values = valuesOf(variable.dictionary);
  expect(new Set(values).size).toBe(values.length);
  const read = (codes: Int32Array) => Array.from(codes, (code) => (code < 0 ? "missing" : values[code]));
  expect(read(variable.a)).toEqual(a.with(-1, "missing"));
  expect(read(variable.b)).toEqual(b.with(0, "missing"));
});

test("a combined key is equal where every part is", () => {
  const property = fc.property(filesOf(fc.constantFrom("1", "01", "11"), 40), (files) => {
    const linkage = linkageOf(files);
    const key = combineKeys(NAMES.map((name) => linkage.variable(name)));
    const equal = allPairs(files).filter(
      ({ first, second }) => !first.some(isMissing) && first.join() === second.join(),
    );
    expect(allPairs(files).filter(({ a, b }) => key.a[a] >= 0 && key.a[a] === key.b[b])).toEqual(equal);
    expect(pairsOnKey(key, linkage.deduplicate)).toBe(equal.length);
  });
  fc.assert(property, { seed: 1 });
});

test("a list of pairs is sorted, made distinct and searched", () => {
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(3), fc.nat(60)), { maxLength: 200, size: "max" }),
    (pairs) => {
      const list = distinctPairs({
        a: Int32Array.from(pairs, ([a]) => a),
        b: Int32Array.from(pairs, ([, b]) => b),
      });
      const expected = [...new Set(pairs.map(([a, b]) => 100 * a + b))].sort((x, y) => x - y);
      expect(Array.from(list.a, (a, i) => 100 * a + list.b[i])).toEqual(expected);
      for (let b = 0; b <= 60; b++) expect(findPair(list, 2, b)).toBe(expected.indexOf(200 + b));
    },
  );
  fc.assert(property, { seed: 1 });
});

test("columns are associated by equal name first, then ignoring case and spaces", () => {
  expect(associate(["name", "NAME", "City", "id"], ["NAME", " city ", "other"])).toEqual([
    { name: "NAME", a: "NAME", b: "NAME" },
    { name: "City", a: "City", b: " city " },
  ]);
});

test("a frame gives values back as they were", () => {
  const frame = recordFrame(datasetOf(["n"], [["00123"], ["123"], ["NA"]]), Int32Array.of(1, 0, 2));
  frame.cells.push(numberCells(Float64Array.of(0.5, 1e300, 1e300)));
  const rest = sliceFrame(frame, 1, 9);
  expect([rest.length, rowOf(rest, 0), rowOf(rest, 1)]).toEqual([
    2,
    ["1", "00123", "1e+300"],
    ["3", "NA", "1e+300"],
  ]);
});
