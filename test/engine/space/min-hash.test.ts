import { expect, test } from "vitest";
import { sequence } from "../../../src/engine/columns/arrays.ts";
import { Random } from "../../../src/engine/random.ts";
import { CELLS, equalCells, signTask } from "../../../src/engine/space/min-hash.ts";
import { singleThread } from "../../../src/engine/worker-pool.ts";

test("equal cells are counted as one by one", () => {
  const random = new Random(1);
  const bytes = Uint8Array.from({ length: 50 * CELLS }, () => random.pick([0, 1, 127, 128, 129, 255]));
  bytes.copyWithin(CELLS, 0, CELLS);
  for (let other = 1; other < 50; other++) {
    const equal = bytes.subarray(0, CELLS).filter((byte, cell) => byte === bytes[other * CELLS + cell]);
    expect(equalCells(new Int32Array(bytes.buffer), 0, other)).toBe(equal.length);
  }
});

/** The share of equal cells over 200 pairs of records, each with a token in common and one of its own. */
async function equalShare(common: number, own: number) {
  const records = 400;
  const vectors = {
    starts: sequence(records + 1).map((record) => 2 * record),
    indexes: sequence(2 * records).map((k) => (k % 2 ? 1000 + k : k >> 2)),
    weights: Float32Array.from(sequence(2 * records), (k) => (k % 2 ? own : common)),
  };
  const into = new Uint8Array(records * CELLS);
  await singleThread.run(
    signTask,
    { vectors: [vectors], columns: [sequence(records)], places: sequence(records), into },
    { label: "", parts: 1, total: 1, large: false },
  );
  let equal = 0;
  for (let record = 0; record < records; record += 2)
    equal += equalCells(new Int32Array(into.buffer), record, record + 1);
  return equal / ((records / 2) * CELLS);
}

// Of three tokens, the common one arrives first with the chance common / (common + 2 own).
test.each([
  [1, 1, 1 / 3],
  [8, 1, 0.8],
  [1, 2, 0.2],
])("weights of %d in common and %d apart make %d of the cells equal", async (common, own, share) => {
  expect(Math.abs((await equalShare(common, own)) - share)).toBeLessThan(0.025);
});
