import { sequence } from "../../../src/engine/columns/arrays.ts";
import { ERROR_RATE } from "../noise.ts";
import { addresses, families, PERSON_COLUMNS, personRecord } from "../people.ts";
import { type Describe, entityFile, type Shape, streams } from "../shape.ts";

const LISTED = 50;
const MOVERS = 1 / 8;

/** A register of families (B), and a short list of people (A) of whom some are in it. */
export const list: Shape = {
  name: "list",
  overlap: 0.6,
  files({ size, seed, overlap }) {
    const listed = Math.min(LISTED, size);
    const count = size + listed - Math.round(listed * overlap);
    const drawAddress = addresses(seed, count);
    const personOf = families(seed, count, drawAddress);
    const all = streams(seed, "membership")(0).shuffle(sequence(count));
    const describe: Describe = (entity, noise, side) => {
      const person = { ...personOf(entity), ...(side === "a" && noise.chance(MOVERS) && drawAddress(noise)) };
      return personRecord(person, "YYYY-MM-DD", side === "a" ? ERROR_RATE.b : ERROR_RATE.a, noise);
    };
    return [
      entityFile("a", seed, PERSON_COLUMNS, all.subarray(0, listed), describe),
      entityFile("b", seed, PERSON_COLUMNS, all.subarray(count - size), describe),
    ];
  },
};
