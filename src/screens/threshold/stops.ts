import { logOdds, type ThresholdCurve } from "../../engine/model/threshold-curve.ts";

const TAIL = [6, 5, 4, 3, 2].flatMap((decade) => [1, 2, 5].map((digit) => digit / 10 ** decade));
const MIDDLE = Array.from({ length: 17 }, (_, i) => (10 + 5 * i) / 100);
const HUNDREDTHS = Array.from({ length: 9 }, (_, i) => (91 + i) / 100);

/** Round probabilities, closest together where match thresholds are usually set. */
const STOPS = [
  ...new Set([...TAIL, ...MIDDLE, ...HUNDREDTHS, ...TAIL.map((p) => Number((1 - p).toFixed(6)))]),
].sort((x, y) => x - y);

/** Where a marker at `p` is after some steps along the axis, to the left if negative. */
export function stepFrom({ from, to }: ThresholdCurve, p: number, steps: number): number {
  const stops = [0, ...STOPS.filter((stop) => logOdds(stop) >= from && logOdds(stop) <= to), 1];
  const ahead = steps > 0 ? stops.filter((stop) => stop > p) : stops.filter((stop) => stop < p).reverse();
  return ahead.slice(0, Math.abs(steps)).at(-1) ?? p;
}
