import fc from "fast-check";

export type Edge = [a: number, b: number, weight: number];

export function listOf(edges: Edge[]) {
  const sorted = edges.toSorted((x, y) => x[0] - y[0] || x[1] - y[1]);
  return {
    edges: sorted,
    pairs: { a: Int32Array.from(sorted, (edge) => edge[0]), b: Int32Array.from(sorted, (edge) => edge[1]) },
    weights: Float64Array.from(sorted, (edge) => edge[2]),
  };
}

/** Graphs on up to `rows` rows a side, from sparse to complete. */
export function graphs(rows: number, weight: fc.Arbitrary<number>, deduplicate: boolean) {
  return fc
    .tuple(fc.integer({ min: 2, max: rows }), fc.integer({ min: 1, max: 9 }))
    .chain(([size, density]) =>
      fc
        .array(fc.tuple(fc.noBias(fc.nat(8)), weight), { minLength: size * size, maxLength: size * size })
        .map((cells) =>
          listOf(
            cells.flatMap(([draw, weight], cell): Edge[] => {
              const [a, b] = [Math.floor(cell / size), cell % size];
              return draw < density && (a < b || !deduplicate) ? [[a, b, weight]] : [];
            }),
          ),
        ),
    );
}

export const recordsOf = ([a, b]: Edge, deduplicate: boolean) => [`a${a}`, deduplicate ? `a${b}` : `b${b}`];

/** The sum of whole weights, without rounding. */
export const exactSum = (edges: Edge[]) => edges.reduce((sum, edge) => sum + BigInt(edge[2]), 0n);

/** Every set of edges that share no record. */
function* matchings(edges: Edge[], deduplicate: boolean): Generator<Edge[]> {
  if (edges.length === 0) return yield [];
  const [first, ...rest] = edges;
  const used = recordsOf(first, deduplicate);
  const others = rest.filter((edge) => !recordsOf(edge, deduplicate).some((record) => used.includes(record)));
  for (const matching of matchings(others, deduplicate)) yield [first, ...matching];
  yield* matchings(rest, deduplicate);
}

export const bestSum = (edges: Edge[], deduplicate: boolean) =>
  [...matchings(edges, deduplicate)].map(exactSum).reduce((x, y) => (x > y ? x : y));
