/** Moves the value of a rank to that place, with no higher one before it, by Hoare's selection. */
function select(values: Float64Array, rank: number): void {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const moved = values[i];
      values[i++] = values[j];
      values[j--] = moved;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}

/** The values that would stand at some rising places if all were sorted, with NaN last. */
export function valuesAtRanks(values: Float64Array, ranks: readonly number[]): number[] {
  let lower = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) lower[count++] = values[i];
  lower = lower.subarray(0, count);
  const found = ranks.toReversed().map((rank) => {
    if (rank >= count) return NaN;
    select(lower, rank);
    lower = lower.subarray(0, rank + 1);
    return lower[rank];
  });
  return found.reverse();
}
