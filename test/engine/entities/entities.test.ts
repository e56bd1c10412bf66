import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { clusterRows } from "../../../src/engine/assign/clusters.ts";
import { columnOf } from "../../../src/engine/columns/dataset.ts";
import { valueOf } from "../../../src/engine/columns/dictionary.ts";
import { risingOrder } from "../../../src/engine/columns/word-sorter.ts";
import { hashRecords, RecordIndex } from "../../../src/engine/entities/identity.ts";
import { successionTask } from "../../../src/engine/entities/succession.ts";
import { entityIds, weakestLinks } from "../../../src/engine/entities/ids.ts";
import { type MergeChoice, mergedCodes, recencyOf } from "../../../src/engine/entities/merge.ts";
import { freshPairs } from "../../../src/engine/space/fresh-pairs.ts";
import { mapItems, singleThread } from "../../../src/engine/worker-pool.ts";

const ints = (...values: number[]) => Int32Array.from(values);
const SEEDED = { seed: 1, numRuns: 200 };

describe("entity ids", () => {
  test("are at first the number of the first record", () => {
    expect([...entityIds(ints(0, 1, 0, 3, 1)).ids]).toEqual([1, 2, 1, 4, 2]);
  });

  test("go to the larger part of a split, and to the larger or older part of a merge", () => {
    // Entity 7 loses its first record. 3 and 5 merge with one record each, and 2 merges into the larger 9.
    const earlier = { ids: ints(7, 7, 7, 5, 3, 2, 9, 9, 0), issued: 10 };
    const { ids, changes } = entityIds(ints(0, 1, 1, 3, 3, 5, 5, 5, 8), earlier);
    expect([...ids]).toEqual([11, 7, 7, 3, 3, 9, 9, 9, 19]);
    expect(changes).toEqual([
      { change: "merged", from: 2, to: 9, records: 1 },
      { change: "merged", from: 5, to: 3, records: 1 },
      { change: "split", from: 7, to: 11, records: 1 },
    ]);
  });

  test("name each entity once, and are either its own records' or unused", () => {
    const records = fc.array(fc.tuple(fc.nat(5), fc.nat(6)), { minLength: 1, maxLength: 14 });
    fc.assert(
      fc.property(records, (list) => {
        const lowest = ints(...list.map(([group]) => list.findIndex(([other]) => other === group)));
        const before = list.map(([, id]) => id);
        const { ids, changes } = entityIds(lowest, { ids: ints(...before), issued: 6 });
        expect(new Set(ids).size).toBe(new Set(lowest).size);
        ids.forEach((id, row) => {
          expect(id).toBe(ids[lowest[row]]);
          expect(id > 6 || before.some((old, other) => old === id && lowest[other] === lowest[row])).toBe(
            true,
          );
        });
        const moved = before.filter((old, row) => old > 0 && old !== ids[row]).length;
        expect(changes.reduce((sum, { records }) => sum + records, 0)).toBe(moved);
      }),
      SEEDED,
    );
  });
});

test("the weakest link is the weakest that a cluster needs", () => {
  const pairs = { a: ints(0, 0, 1, 2), b: ints(1, 2, 2, 3) };
  expect([...weakestLinks(ints(0, 0, 0, 3), pairs, Float64Array.of(0.9, 0.2, 0.7, 0.6))]).toEqual([
    0.7, 1, 1, 1,
  ]);
});

describe("clusters", () => {
  const chain = { a: ints(0, 1), b: ints(1, 2) };
  const p = Float64Array.of(0.9, 0.7);

  test("hold one record of a file that has each entity once", () => {
    expect([...clusterRows(3, chain, p)]).toEqual([0, 0, 0]);
    expect([...clusterRows(3, chain, p, 0.25, { files: ints(1, 2, 1) })]).toEqual([0, 0, 2]);
  });

  test("of earlier files form again, and merge only above their own cut", () => {
    // The average between {0, 1} and 2 is 0.35.
    const earlier = (...ids: number[]) => ({ earlier: { ids: ints(...ids), cut: 0.4 } });
    expect([...clusterRows(3, chain, p, 0.5, earlier(4, 4, 4))]).toEqual([0, 0, 0]);
    expect([...clusterRows(3, chain, p, 0.25, earlier(4, 0, 5))]).toEqual([0, 0, 2]);
    expect([...clusterRows(3, chain, p, 0.25, earlier(4, 4, 0))]).toEqual([0, 0, 0]);
  });
});

describe("a merged value", () => {
  const merged = (values: string[], choice: MergeChoice = "commonest", ...priorities: number[][]) => {
    const column = columnOf("x", values);
    const group = { rows: ints(...values.keys()), starts: ints(0, values.length) };
    const lists = priorities.map((list) => Float64Array.from(list));
    return valueOf(column.dictionary, mergedCodes(column, group, ["NA"], choice, lists)[0]);
  };

  test("is the commonest, then the fullest, then the first in the alphabet", () => {
    expect(merged(["Annabel", "Ann", "Ann"])).toBe("Ann");
    expect(merged(["Ann", "Annabel"])).toBe("Annabel");
    expect([merged(["Eve", "Ann"]), merged(["Ann", "Eve"])]).toEqual(["Ann", "Ann"]);
    expect(merged(["Annabel", "Ann", "Ann"], "fullest")).toBe("Annabel");
  });

  test("is missing or a placeholder only if there is no other", () => {
    expect(merged(["", "", "NA", "NA", "UNKNOWN", "UNKNOWN", "Al"])).toBe("Al");
    expect([merged(["", "NA"]), merged(["", ""])]).toEqual(["NA", ""]);
  });

  test("comes from the preferred records, where they have one", () => {
    expect(merged(["Ann", "Ann", "Al"], "commonest", [0, 0, 1])).toBe("Al");
    expect(merged(["Ann", "Bo", ""], "commonest", [0, 0, 1], [1, 2, 3])).toBe("Bo");
  });

  test.each([
    [["31/12/2020", "", "01/02/2021", "15/01/2021"]],
    [["2021-01-15T09:00:00Z", "NA", "2021-01-15 17:30", "2021-01-15T09:00:01Z"]],
    [["9", "", "100", "10"]],
  ])("finds the newest of %j", (values) => {
    const recency = recencyOf(columnOf("x", values), ["NA"])!;
    expect([...recency.keys()].sort((x, y) => recency[x] - recency[y])).toEqual([1, 0, 3, 2]);
  });
});

describe("records", () => {
  const hashes = (values: string[]) => hashRecords([columnOf("x", values)]);
  const files = fc.array(fc.constantFrom("a", "b", "ab", "abcd", "abcde", ""), {
    minLength: 1,
    maxLength: 9,
  });

  test("are found again, the nth copy as the nth", () =>
    fc.assert(
      fc.asyncProperty(files, files, async (before, after) => {
        const versions = [hashes(before), hashes(after)];
        const job = { label: "", total: 1, large: false };
        const [{ earlier }] = await mapItems(
          singleThread,
          successionTask,
          [{ identity: versions, content: versions }],
          job,
        );
        const left: (string | null)[] = [...before];
        const expected = after.map((value) => {
          const row = left.indexOf(value);
          left[row] = null;
          return row;
        });
        expect([...earlier]).toEqual(expected);
        const [was, is] = versions.map((version) => new RecordIndex(version));
        expect(after.map((_, row) => was.rowOf(is.markOf(row)))).toEqual(expected);
      }),
      SEEDED,
    ));

  test("differ when their values change columns, but not when the columns change places", () => {
    const [x, y] = [columnOf("x", ["1", "2"]), columnOf("y", ["2", "1"])];
    expect(hashRecords([y, x])).toEqual(hashRecords([x, y]));
    expect(new Set(hashRecords([x, y]).high).size).toBe(2);
  });
});

test("the fresh pairs are those of the passes that have a fresh record", () => {
  const file = fc.array(fc.tuple(fc.integer({ min: -1, max: 2 }), fc.nat(2), fc.nat(3), fc.boolean()), {
    minLength: 1,
    maxLength: 12,
  });
  return fc.assert(
    fc.asyncProperty(file, file, fc.boolean(), async (a, other, deduplicate) => {
      const b = deduplicate ? a : other;
      const [x, y, z] = ([0, 1, 2] as const).map((j) => ({
        a: ints(...a.map((row) => row[j])),
        b: ints(...b.map((row) => row[j])),
        size: 4,
      }));
      const fresh = {
        a: Uint8Array.from(a, (row) => Number(row[3])),
        b: Uint8Array.from(b, (row) => Number(row[3])),
      };
      const found = await freshPairs([[x, y], [z]], fresh, deduplicate, singleThread);
      const expected = a.flatMap((one, i) =>
        b.flatMap((two, j) => {
          const blocked = (one[0] >= 0 && one[0] === two[0] && one[1] === two[1]) || one[2] === two[2];
          return blocked && (one[3] || two[3]) && (!deduplicate || i < j) ? `${i} ${j}` : [];
        }),
      );
      expect(Array.from(found.a, (row, i) => `${row} ${found.b[i]}`)).toEqual(expected);
    }),
    SEEDED,
  );
});

test("the radix sort is a stable sort", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(3), fc.nat(2 ** 31 - 1))), (values) => {
      expect([...risingOrder(ints(...values))]).toEqual(
        [...values.keys()].sort((x, y) => values[x] - values[y]),
      );
    }),
    SEEDED,
  );
});
