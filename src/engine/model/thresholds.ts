import { InputError } from "../errors.ts";

/** A pair is a match from `match` up, and a possible match from `unmatch` up. */
export interface Thresholds {
  unmatch: number;
  match: number;
}

export const DEFAULT_THRESHOLDS: Thresholds = { unmatch: 0.9, match: 0.95 };

export function checkThreshold(name: string, threshold: number): number {
  if (threshold >= 0 && threshold <= 1) return threshold;
  throw new InputError(`The ${name} is ${threshold}. It is a probability: give a number from 0 to 1.`);
}

export function checkThresholds({ unmatch, match }: Thresholds): Thresholds {
  if (checkThreshold("unmatch threshold TU", unmatch) <= checkThreshold("match threshold TM", match)) {
    return { unmatch, match };
  }
  throw new InputError(
    `The unmatch threshold TU (${unmatch}) is above the match threshold TM (${match}). Lower TU or raise TM.`,
  );
}
