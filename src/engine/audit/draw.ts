import { mix } from "../random.ts";
import type { Stratum } from "./strata.ts";

export interface Drawn {
  a: number;
  b: number;
  stratum: Stratum;
}

/**
 * The `count` pairs of a stratum with the lowest tickets. A pair's ticket follows from the seed and its own rows, so a
 * larger sample begins with the smaller one, and a slightly different result keeps most of it.
 */
function lowestTickets(stratum: Stratum, count: number, seed: number): Drawn[] {
  let kept: (Drawn & { ticket: number })[] = [];
  let limit = Infinity;
  const prune = (): void => {
    kept = kept.sort((x, y) => x.ticket - y.ticket || x.a - y.a || x.b - y.b).slice(0, count);
    if (kept.length === count) limit = kept[count - 1].ticket;
  };
  stratum.visit((a, b) => {
    const ticket = mix(mix(a ^ mix(seed)) + b);
    if (ticket <= limit && kept.push({ a, b, stratum, ticket }) > 2 * count) prune();
  });
  prune();
  return kept.map(({ a, b }) => ({ a, b, stratum }));
}

/**
 * A stratified sample, in the order in which it is asked. Each stratum gets two pairs, and then the next goes where it
 * lowers the variance most. That tends to Neyman's allocation, and makes any beginning of the sample a sample too.
 */
export function drawSample(strata: readonly Stratum[], count: number, seed: number): Drawn[] {
  const queues = strata.map((stratum) => lowestTickets(stratum, count, seed));
  const taken = strata.map(() => 0);
  const sample: Drawn[] = [];
  while (sample.length < count) {
    const gains = strata.map(({ size, error }, h) =>
      taken[h] === queues[h].length
        ? -1
        : taken[h] < 2
          ? Number.MAX_VALUE / (1 + taken[h])
          : (size ** 2 * error * (1 - error)) / (taken[h] * (taken[h] + 1)),
    );
    const best = gains.indexOf(Math.max(...gains));
    if (best < 0 || gains[best] < 0) break;
    sample.push(queues[best][taken[best]++]);
  }
  return sample;
}
