import { expect, test } from "vitest";
import { NearestLists } from "../../../src/engine/space/nearest-lists.ts";

function kept(records: number, count: number, offers: [record: number, likeness: number][]) {
  const lists = new NearestLists(new Int32Array(records * count), count);
  for (const [record, likeness] of offers) lists.offer(1, lists.entryOf(record, likeness));
  const found: number[][] = [];
  lists.each((owner, record) => found.push([owner, record]));
  return found;
}

test("a list keeps the most alike, each once, and the later record of a tie", () => {
  // prettier-ignore
  expect(kept(9, 3, [[2, 10], [0, 64], [3, 5], [0, 64], [5, 7], [4, 7], [2, 10]])).toEqual([[1, 0], [1, 2], [1, 5]]);
});

test("a record with nothing in common is no neighbour", () => {
  expect(kept(9, 3, [[8, 0]])).toEqual([]);
});

test.each([2 ** 24 - 1, 2 ** 24, 2 ** 24 + 1])("the last of %i records can be wholly alike", (records) => {
  // prettier-ignore
  expect(kept(records, 1, [[7, 60], [records - 1, 64], [8, 62]])).toEqual([[1, records - 1]]);
});
