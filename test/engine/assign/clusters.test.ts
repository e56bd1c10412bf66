import fc from "fast-check";
import { expect, test } from "vitest";
import { clusterRows } from "../../../src/engine/assign/clusters.ts";
import { type Edge, graphs, listOf } from "./graphs.ts";

function cluster(count: number, edges: Edge[], cut?: number, apart: Edge[] = []) {
  const { pairs, weights } = listOf(edges);
  return [...clusterRows(count, pairs, weights, cut, { apart: listOf(apart).pairs })];
}

function plainClusters(count: number, edges: Edge[], cut: number, apart: Edge[]) {
  let clusters = [...Array(count).keys()];
  const size = (cluster: number) => clusters.filter((other) => other === cluster).length;
  for (;;) {
    let best = { x: -1, y: -1, average: cut };
    for (const x of new Set(clusters)) {
      for (const y of new Set(clusters)) {
        const between = ([a, b]: Edge) =>
          [clusters[a], clusters[b]].sort((i, j) => i - j).join() === `${x},${y}`;
        const average = edges.filter(between).reduce((sum, edge) => sum + edge[2], 0) / (size(x) * size(y));
        if (x < y && average > best.average && !apart.some(between)) best = { x, y, average };
      }
    }
    if (best.x < 0) return clusters;
    clusters = clusters.map((cluster) => (cluster === best.y ? best.x : cluster));
  }
}

test.each([2, 1024])(
  "equals merging the best two clusters first, with %i grades of probability",
  (grades) => {
    const p = fc.integer({ min: 0, max: grades }).map((grade) => grade / grades);
    const cuts = fc.constantFrom(0, 0.25, 0.5);
    const property = fc.property(graphs(10, p, true), cuts, graphs(10, p, true), ({ edges }, cut, others) => {
      const apart = others.edges.filter((_, i) => i % 7 === 1);
      expect(cluster(11, edges, cut, apart)).toEqual(plainClusters(11, edges, cut, apart));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  },
);

test("a chain of links does not become one cluster", () => {
  const chain = Array.from({ length: 7 }, (_, row): Edge => [row, row + 1, 0.99]);
  expect(cluster(8, chain)).toEqual([0, 0, 2, 2, 4, 4, 6, 6]);
});

test("the average must exceed the cut", () => {
  expect(cluster(2, [[0, 1, 0.3]], 0.3)).toEqual([0, 1]);
  expect(cluster(2, [[0, 1, 0.3]])).toEqual([0, 0]);
});

test("no rows, and no pairs", () => {
  expect(cluster(0, [])).toEqual([]);
  expect(cluster(2, [])).toEqual([0, 1]);
});
