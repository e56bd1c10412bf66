import type { Dictionary } from "../../engine/columns/dictionary.ts";
import type { SentError } from "../../engine/errors.ts";
import type { Share } from "../../engine/worker-pool.ts";

/** A job as it goes to a worker. `counters` is shared: the next part to take, and the units done. */
export interface Job {
  task: string;
  input: unknown;
  dictionaries: Map<Dictionary, number>;
  parts: number;
  counters: BigInt64Array;
}

export type Reply = { output: unknown } | { error: SentError };

const NEXT = 0;
const DONE = 1;

export const newCounters = (): BigInt64Array => new BigInt64Array(new SharedArrayBuffer(16));
export const unitsDone = ({ counters }: Job): number => Number(Atomics.load(counters, DONE));

/** Marks all parts as taken, so that every thread stops after its present one. */
export function abandon({ counters, parts }: Job): void {
  Atomics.store(counters, NEXT, BigInt(parts));
}

export function shareOf({ counters, parts }: Job, advanced?: () => void): Share {
  function* take(): Generator<number> {
    for (let part; (part = Number(Atomics.add(counters, NEXT, 1n))) < parts;) yield part;
  }
  return {
    parts: take(),
    advance(units) {
      Atomics.add(counters, DONE, BigInt(Math.round(units)));
      advanced?.();
    },
  };
}
