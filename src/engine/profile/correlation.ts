import type { Groups } from "../columns/key.ts";

/** How two variables, X and Y, go together in one file, over the records that have both. */
export interface Dependence {
  /**
   * The guide's indicator (8.3), 1 − Cramér's V²: 1 is independence. Null when either variable is constant.
   */
  indicator: number | null;
  /**
   * How much agreeing on X makes two records agree on Y, from 0 (no more than chance) to 1 (always), and the
   * reverse. V² can't serve here: it is near 1 for any variable whose values are mostly unique.
   */
  xImpliesY: number;
  yImpliesX: number;
}

/** Fewer agreeing pairs than this say nothing about dependence. */
const FEWEST_PAIRS = 10;

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

/**
 * Walks the cross table a row at a time, so it needs memory for one row only. `x` is the records grouped by
 * X.
 */
export function dependenceOf(x: Groups, y: Int32Array, sizeY: number): Dependence {
  const { rows, starts } = x;
  // The codes of Y are scattered in memory. Reading them in a separate loop lets the cache misses overlap.
  const codes = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) codes[i] = y[rows[i]];

  const cells = new Int32Array(sizeY);
  const met = new Int32Array(sizeY + 1);
  // Two cells for each value j of Y: n_j, and Σ_i n_ij²/n_i.
  const columns = new Float64Array(2 * sizeY);
  let [records, categoriesX, pairsX, pairsBoth] = [0, 0, 0, 0];
  for (let group = 0; group + 1 < starts.length; group++) {
    let count = 0;
    let distinct = 0;
    for (let i = starts[group], end = starts[group + 1]; i < end; i++) {
      const code = codes[i];
      if (code < 0) continue;
      count++;
      met[distinct] = code;
      distinct += (cells[code]++ - 1) >>> 31;
    }
    for (let i = 0; i < distinct; i++) {
      const code = met[i];
      const cell = cells[code];
      cells[code] = 0;
      columns[2 * code] += cell;
      columns[2 * code + 1] += (cell * cell) / count;
      pairsBoth += pairsAmong(cell);
    }
    records += count;
    pairsX += pairsAmong(count);
    if (count > 0) categoriesX++;
  }

  let [sum, categoriesY, pairsY] = [0, 0, 0];
  for (let code = 0; code < sizeY; code++) {
    if (columns[2 * code] === 0) continue;
    sum += columns[2 * code + 1] / columns[2 * code];
    pairsY += pairsAmong(columns[2 * code]);
    categoriesY++;
  }

  const implies = (cause: number, effect: number): number => {
    const chance = effect / pairsAmong(records);
    return cause < FEWEST_PAIRS || chance === 1
      ? 0
      : Math.max(0, (pairsBoth / cause - chance) / (1 - chance));
  };
  const freedom = Math.min(categoriesX, categoriesY) - 1;
  return {
    indicator: freedom > 0 ? Math.min(1, Math.max(0, 1 - (sum - 1) / freedom)) : null,
    xImpliesY: implies(pairsX, pairsY),
    yImpliesX: implies(pairsY, pairsX),
  };
}
