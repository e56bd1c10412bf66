import { ERROR_RATE, spoil } from "../noise.ts";
import { type Shape, streams, twoFiles } from "../shape.ts";
import { between, madeUpWords, zipf } from "../vocabulary.ts";

/** Three columns of which none, nor any two, tells people apart. Past a few thousand records, not even all three do. */
export const weak: Shape = {
  name: "weak",
  overlap: 0.8,
  files(options) {
    const vocabulary = streams(options.seed, "vocabulary")(0);
    const name = zipf(madeUpWords(vocabulary, 300, 2, 3), 15);
    const town = zipf(madeUpWords(vocabulary, 120, 2, 4), 10);
    const people = streams(options.seed, "people");
    return twoFiles(options, ["given_name", "birth_year", "town"], (entity, noise, side) => {
      const random = people(entity);
      const values = [name(random), String(between(random, 1935, 2015)), town(random)];
      return values.map((value) => spoil(value, ERROR_RATE[side], noise));
    });
  },
};
