import { streams } from "./shape.ts";
import { weighted } from "./vocabulary.ts";

/** Per cent of households with 1, 2, ... members. */
const SIZES = [24, 27, 20, 17, 8, 4];

/** Parts `count` people into households of neighbouring ids, and gives each person's head of household. */
export function headsOfHousehold(seed: number, count: number): Int32Array {
  const random = streams(seed, "household sizes")(0);
  const drawSize = weighted([1, 2, 3, 4, 5, 6], (_, rank) => SIZES[rank]);
  const heads = new Int32Array(count);
  for (let head = 0; head < count;) {
    const next = head + drawSize(random);
    heads.fill(head, head, next);
    head = next;
  }
  return heads;
}
