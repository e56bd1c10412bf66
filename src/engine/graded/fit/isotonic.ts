/**
 * The ratios `above[i] / below[i]`, made to rise with i by pooling adjacent violators (Ayer and others, 1955).
 * A place where both are 0 joins the pool before it.
 */
export function risingRatios(above: ArrayLike<number>, below: ArrayLike<number>): number[] {
  const pools: { above: number; below: number; size: number }[] = [];
  for (let i = 0; i < above.length; i++) {
    const pool = { above: above[i], below: below[i], size: 1 };
    for (let last; (last = pools.at(-1)) && last.above * pool.below >= pool.above * last.below; pools.pop()) {
      pool.above += last.above;
      pool.below += last.below;
      pool.size += last.size;
    }
    pools.push(pool);
  }
  return pools.flatMap((pool) => new Array<number>(pool.size).fill(pool.above / pool.below));
}
