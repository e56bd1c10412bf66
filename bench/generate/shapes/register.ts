import { formatDate } from "../../../src/engine/prepare/dates.ts";
import { ERROR_RATE, spoil } from "../noise.ts";
import { type Shape, streams, twoFiles } from "../shape.ts";
import { between, madeUpWords, words, zipf } from "../vocabulary.ts";

/** Unrelated people with Zipf-distributed names, and about a hundred records to a postcode: the speed workload. */
export const register: Shape = {
  name: "register",
  overlap: 0.8,
  files(options) {
    const vocabulary = streams(options.seed, "vocabulary")(0);
    const name = zipf(madeUpWords(vocabulary, 6000, 2, 3), 8);
    const surname = zipf(madeUpWords(vocabulary, 150_000, 2, 4), 60);
    const street = zipf(madeUpWords(vocabulary, 40_000, 2, 4), 30);
    const towns = madeUpWords(vocabulary, 8000, 2, 4);
    const postcodes = Math.max(50, Math.floor(options.size / 100));
    const people = streams(options.seed, "people");
    return twoFiles(options, words("name surname dob sex street town postcode"), (entity, noise, side) => {
      const random = people(entity);
      const postcode = 10_000 + random.below(postcodes);
      const born = {
        year: between(random, 1930, 2020),
        month: between(random, 1, 12),
        day: between(random, 1, 28),
      };
      return [
        name(random),
        surname(random),
        formatDate(born, "YYYY-MM-DD"),
        random.pick("MF"),
        `VIA ${street(random)}`,
        towns[(postcode >> 2) % towns.length],
        String(postcode),
      ].map((value) => spoil(value, ERROR_RATE[side], noise));
    });
  },
};
