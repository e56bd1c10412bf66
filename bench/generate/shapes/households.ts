import { ERROR_RATE } from "../noise.ts";
import { addresses, families, PERSON_COLUMNS, personRecord } from "../people.ts";
import { entityCount, type Shape, twoFiles } from "../shape.ts";

const MOVERS = 0.06;
const DATE_FORMAT = { a: "YYYY-MM-DD", b: "DD/MM/YYYY" };

/** Families whose members agree on much, and may be parted between the files. Record ids say nothing. */
export const households: Shape = {
  name: "households",
  overlap: 0.8,
  files(options) {
    const count = entityCount(options);
    const drawAddress = addresses(options.seed, count);
    const personOf = families(options.seed, count, drawAddress);
    return twoFiles(options, ["record_id", ...PERSON_COLUMNS], (entity, noise, side, row) => {
      const person = { ...personOf(entity), ...(side === "b" && noise.chance(MOVERS) && drawAddress(noise)) };
      const id = side.toUpperCase() + String(row + 1).padStart(8, "0");
      return [id, ...personRecord(person, DATE_FORMAT[side], ERROR_RATE[side], noise)];
    });
  },
};
