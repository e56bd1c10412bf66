import { addresses, families, PERSON_COLUMNS, personRecord } from "../people.ts";
import { entityFile, type Shape, withRepeats } from "../shape.ts";

const MOVERS = 0.03;
const ERROR_RATE = 0.05;

/** One file of families, in which some people were entered again, now and then more than once. */
export const duplicates: Shape = {
  name: "duplicates",
  overlap: 0.1,
  files(options) {
    const { seed } = options;
    const { count, entities } = withRepeats(options);
    const drawAddress = addresses(seed, count);
    const personOf = families(seed, count, drawAddress);
    return [
      entityFile("a", seed, ["record_id", ...PERSON_COLUMNS], entities, (entity, noise, _, row) => {
        const person = { ...personOf(entity), ...(noise.chance(MOVERS) && drawAddress(noise)) };
        return [String(row + 1), ...personRecord(person, "YYYY-MM-DD", ERROR_RATE, noise)];
      }),
    ];
  },
};
