import { addresses, families, PERSON_COLUMNS, personRecord } from "../people.ts";
import { entityFile, type Shape, streams } from "../shape.ts";

const MOVERS = 0.03;
const ERROR_RATE = 0.05;

/** One file of families, in which some people were entered again, now and then more than once. */
export const duplicates: Shape = {
  name: "duplicates",
  overlap: 0.1,
  files({ size, seed, overlap }) {
    const count = Math.max(1, size - Math.round(size * overlap));
    const drawAddress = addresses(seed, count);
    const personOf = families(seed, count, drawAddress);
    const random = streams(seed, "repeats")(0);
    const entities = new Int32Array(size).map((_, index) => (index < count ? index : random.below(count)));
    return [
      entityFile("a", seed, ["record_id", ...PERSON_COLUMNS], entities, (entity, noise, _, row) => {
        const person = { ...personOf(entity), ...(noise.chance(MOVERS) && drawAddress(noise)) };
        return [String(row + 1), ...personRecord(person, "YYYY-MM-DD", ERROR_RATE, noise)];
      }),
    ];
  },
};
