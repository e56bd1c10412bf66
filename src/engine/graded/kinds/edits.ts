import type { Letters } from "../../compare/letters.ts";

/**
 * Whether two different runs of symbols are one slip apart: a symbol changed, added or dropped, or two swapped.
 * Gives the place of the slip, counted from their start, or -1.
 */
export function slipBetween(
  first: Letters["symbols"],
  fromX: number,
  toX: number,
  second: Letters["symbols"],
  fromY: number,
  toY: number,
): number {
  const longer = toX - fromX - (toY - fromY);
  if (longer > 1 || longer < -1) return -1;
  let i = fromX;
  let j = fromY;
  for (; i < toX && j < toY && first[i] === second[j]; j++) i++;
  for (; toX > i && toY > j && first[toX - 1] === second[toY - 1]; toY--) toX--;
  const swapped = longer === 0 && toX - i === 2 && first[i] === second[j + 1] && first[i + 1] === second[j];
  return swapped || (toX - i <= 1 && toY - j <= 1) ? i - fromX : -1;
}

export function slipAt({ symbols, offsets }: Letters, x: number, y: number): number {
  return slipBetween(symbols, offsets[x], offsets[x + 1], symbols, offsets[y], offsets[y + 1]);
}

/** The length of the shorter value, if the longer one begins or ends with it; otherwise 0. */
export function sharedEnd(
  { symbols, offsets }: Letters,
  x: number,
  y: number,
  anchor: "start" | "end",
): number {
  const length = Math.min(offsets[x + 1] - offsets[x], offsets[y + 1] - offsets[y]);
  const i = anchor === "start" ? offsets[x] : offsets[x + 1] - length;
  const j = anchor === "start" ? offsets[y] : offsets[y + 1] - length;
  for (let k = 0; k < length; k++) if (symbols[i + k] !== symbols[j + k]) return 0;
  return length;
}
