import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findOneToOne } from "../../../src/engine/assign/registry.ts";
import { countTiedLinks } from "../../../src/engine/assign/ties.ts";
import { bestSum, type Edge, exactSum, graphs, listOf, recordsOf } from "./graphs.ts";

function link(method: string, given: Edge[], deduplicate = false) {
  const { edges, pairs, weights } = listOf(given);
  const links = [...findOneToOne(method).choose(pairs, weights, deduplicate)];
  expect(links).toEqual(links.toSorted((x, y) => x - y));
  const chosen = links.map((index) => edges[index]);
  expect(new Set(chosen.flatMap((edge) => recordsOf(edge, deduplicate))).size).toBe(2 * links.length);
  return chosen;
}

const text = (edges: Edge[]) => edges.map(([a, b]) => `${a}-${b}`).join(" ");
const parse = (edges: string) => edges.split(" ").map((edge) => edge.split(/[-:]/).map(Number) as Edge);

function block(size: number, weight: (a: number, b: number) => number, deduplicate = false) {
  const all = Array.from({ length: size * size }, (_, cell) => [Math.floor(cell / size), cell % size]);
  return all.filter(([a, b]) => a < b || !deduplicate).map(([a, b]): Edge => [a, b, weight(a, b)]);
}

const TIED = fc.integer({ min: 1, max: 3 });
const ORDINARY = fc.integer({ min: 1, max: 1e6 });
const WIDE = fc.constantFrom(1, 2, 3, 1e9, 1e17, 2e17, 1e150, 1e300, 2e300);

test("Optimal takes the cross pairs where Greedy takes the heaviest", () => {
  const edges = parse("1-1:95 1-2:94 2-1:93 2-2:1");
  expect(text(link("Optimal", edges))).toBe("1-2 2-1");
  expect(text(link("Greedy", edges))).toBe("1-1 2-2");
});

test("an unknown method is refused with the nearest name", () => {
  expect(() => findOneToOne("Optimum")).toThrow(/Did you mean Optimal/);
});

describe.each([false, true])("with deduplication %s", (deduplicate) => {
  const rows = deduplicate ? 8 : 5;

  test.each(["Optimal", "Greedy"])("%s takes no pairs", (method) => {
    expect(link(method, [], deduplicate)).toEqual([]);
  });

  test.each([
    ["tied", TIED],
    ["ordinary", ORDINARY],
    ["close", fc.integer({ min: 999_990, max: 1e6 })],
    ["far apart", fc.constantFrom(1, 2, 3, 1e12, 1e12 + 1)],
  ])("Optimal reaches the greatest sum of %s weights", (_, weight) => {
    const property = fc.property(graphs(rows, weight, deduplicate), ({ edges }) => {
      expect(exactSum(link("Optimal", edges, deduplicate))).toBe(bestSum(edges, deduplicate));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("Optimal leaves no pair of free records, however light", () => {
    const property = fc.property(graphs(rows, WIDE, deduplicate), ({ edges }) => {
      const links = link("Optimal", edges, deduplicate);
      const used = links.flatMap((edge) => recordsOf(edge, deduplicate));
      for (const edge of edges) expect(recordsOf(edge, deduplicate).some((r) => used.includes(r))).toBe(true);
      const best = bestSum(edges, deduplicate);
      expect(best - exactSum(links)).toBeLessThanOrEqual(deduplicate ? best >> 44n : 0n);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("Greedy takes pairs by falling weight, then by key", () => {
    const property = fc.property(graphs(8, fc.oneof(TIED, WIDE), deduplicate), ({ edges }) => {
      const used = new Set<string>();
      const expected = edges
        .toSorted((x, y) => y[2] - x[2])
        .filter((edge) => {
          const [a, b] = recordsOf(edge, deduplicate);
          return !used.has(a) && !used.has(b) && used.add(a).add(b);
        });
      expect(link("Greedy", edges, deduplicate)).toEqual(listOf(expected).edges);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("ties", () => {
  test.each([
    ["0-0:5 0-1:5 0-2:5", false, "0-0", 1],
    ["0-3:5 1-3:5 2-3:4", false, "0-3", 1],
    ["0-0:5 0-1:5 1-0:5 1-1:5", false, "0-0 1-1", 2],
    ["0-0:5 0-1:5 1-0:3 1-1:3", false, "0-0 1-1", 2],
    ["0-0:5 0-1:5 1-1:5", false, "0-0 1-1", 0],
    ["0-0:5 0-1:5 1-0:4 1-1:5", false, "0-0 1-1", 0],
    ["0-0:5 0-1:4 2-2:5", false, "0-0 2-2", 0],
    ["0-1:5 0-2:5 1-2:5", true, "0-1", 1],
    ["0-1:5 1-2:5 2-3:5", true, "0-1 2-3", 0],
    ["0-1:5 0-3:5 1-2:5 2-3:5", true, "0-1 2-3", 2],
  ])("%s (deduplication %s) gives %s with %i tied", (given, deduplicate, expected, tied) => {
    const { edges, pairs, weights } = listOf(parse(given));
    for (const method of ["Optimal", "Greedy"]) {
      const links = findOneToOne(method).choose(pairs, weights, deduplicate);
      expect(text([...links].map((index) => edges[index]))).toBe(expected);
      expect(countTiedLinks(pairs, weights, links, deduplicate)).toBe(tied);
    }
  });

  test("a light pair decides between two heavy ones", () => {
    expect(text(link("Optimal", parse("0-0:1e300 0-1:1e300 1-0:0.001")))).toBe("0-1 1-0");
  });

  test("rows that are all alike link in the order of their keys", () => {
    const links = link(
      "Optimal",
      block(60, (_, b) => 1 + (b % 7)),
    );
    expect(links.map(([, b]) => b)).toEqual([...Array(60).keys()]);
  });
});

describe("large components", () => {
  test("products of weights pair like with like (the rearrangement inequality)", () => {
    const links = link(
      "Optimal",
      block(120, (a, b) => (a + 1) * (120 - b)),
    );
    expect(links.map(([a, b]) => a + b)).toEqual(Array(120).fill(119));
  });

  test("a path of 100,000 pairs takes every other one, though the rest are heavier", () => {
    const edges = Array.from({ length: 100_001 }, (_, i): Edge => [(i + 1) >> 1, i >> 1, 1e6 + (i % 2)]);
    expect(link("Optimal", edges)).toHaveLength(50_001);
  });

  test("701 copies of one record need no solver", () => {
    expect(
      link(
        "Optimal",
        block(701, () => 7, true),
        true,
      ),
    ).toHaveLength(350);
  });

  test("too large a tangle of duplicates is refused, pointing to Greedy", () => {
    const edges = Array.from({ length: 8000 }, (_, i): Edge => [
      i >> 1,
      (i >> 1) + 1 + (i % 2),
      10 + (i % 3),
    ]);
    expect(() => link("Optimal", edges, true)).toThrow(/4,002 records.*Use Greedy/);
  });
});
