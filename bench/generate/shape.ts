import { sequence } from "../../src/engine/columns/arrays.ts";
import { mix, Random } from "../../src/engine/random.ts";

export interface Options {
  /** The records of each file. */
  size: number;
  seed: number;
  /** The share of A's records that are in B too; of a single file, the share that repeat another record. */
  overlap: number;
}

export interface GeneratedFile {
  name: string;
  separator: string;
  columns: readonly string[];
  /** Made as they are asked for, and the same at every call. */
  rows(): Iterable<string[]>;
}

export interface Shape {
  name: string;
  /** The overlap when none is given. */
  overlap: number;
  files(options: Options): GeneratedFile[];
}

export type Side = "a" | "b";

/**
 * A separate stream of numbers for each id. An entity is drawn anew from its stream whenever a file needs it,
 * so that no population is ever held in memory.
 */
export function streams(seed: number, purpose: string): (id: number) => Random {
  const base = Array.from(purpose).reduce((hash, letter) => mix(hash + letter.charCodeAt(0)), mix(seed));
  return (id) => new Random((base + id) | 0);
}

export const entityCount = ({ size, overlap }: Options): number => 2 * size - Math.round(size * overlap);

/** The entity of each record of a single file, and how many different ones there are. */
export function withRepeats({ size, seed, overlap }: Options): { count: number; entities: Int32Array } {
  const count = Math.max(1, size - Math.round(size * overlap));
  const random = streams(seed, "repeats")(0);
  return {
    count,
    entities: new Int32Array(size).map((_, index) => (index < count ? index : random.below(count))),
  };
}

/** How one record of an entity reads; `noise` draws its errors. */
export type Describe = (entity: number, noise: Random, side: Side, row: number) => string[];

/** A file with the truth in `entity`, and a record for each item of `entities` in shuffled order. */
export function entityFile(
  side: Side,
  seed: number,
  columns: readonly string[],
  entities: Int32Array,
  describe: Describe,
): GeneratedFile {
  return {
    name: `${side}.csv`,
    separator: ",",
    columns: ["entity", ...columns],
    *rows() {
      const noise = streams(seed, `errors in ${side}`);
      const order = streams(seed, `order of ${side}`)(0).shuffle(entities.slice());
      for (let row = 0; row < order.length; row++) {
        yield [String(order[row]), ...describe(order[row], noise(row), side, row)];
      }
    },
  };
}

/** Two files. Entities fall to A, B or both one by one, so those with neighbouring ids (a family) get parted. */
export function twoFiles(options: Options, columns: readonly string[], describe: Describe): GeneratedFile[] {
  const { size, seed } = options;
  const all = streams(seed, "membership")(0).shuffle(sequence(entityCount(options)));
  return [
    entityFile("a", seed, columns, all.subarray(0, size), describe),
    entityFile("b", seed, columns, all.subarray(all.length - size), describe),
  ];
}
