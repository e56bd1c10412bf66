import { expect, test } from "vitest";
import { withConstants } from "../../scripts/constants.mjs";

const BUNDLE = `
// node_modules/other/index.js
var early = late;
var late = 1;
// src/engine/counter.ts
var [step, first] = [2, 10];
var count = first;
var unset;
var next = () => (count += step);
export { count, early, next, step as stride, unset };
`;

test("only our own variables that never change become constants", () => {
  expect(withConstants(BUNDLE).match(/^var \w+/gm)).toEqual([
    "var early",
    "var late",
    "var count",
    "var unset",
  ]);
});

test("the bundle exports what it did, and a variable's changes still show", async () => {
  const bundle = await import(`data:text/javascript,${encodeURIComponent(withConstants(BUNDLE))}`);
  expect(bundle.next()).toBe(12);
  expect({ ...bundle }).toEqual({
    count: 12,
    early: undefined,
    next: bundle.next,
    stride: 2,
    unset: undefined,
  });
});
