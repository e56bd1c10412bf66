import { ERROR_RATE, spoil } from "../noise.ts";
import { addresses, families } from "../people.ts";
import { entityFile, type Shape, streams, withRepeats } from "../shape.ts";
import { between, madeUpWords, words, zipf } from "../vocabulary.ts";

const BOOKS_PER_AUTHOR = 5;

/** One catalogue, in which some books were entered again. An author has several, of one time and mostly of one publisher. */
export const books: Shape = {
  name: "books",
  overlap: 0.1,
  files(options) {
    const { seed } = options;
    const { count, entities } = withRepeats(options);
    const vocabulary = streams(seed, "vocabulary")(0);
    const word = zipf(madeUpWords(vocabulary, 5000, 1, 3), 20);
    const publisher = zipf(madeUpWords(vocabulary, 100, 2, 3), 5);
    const authors = Math.ceil(count / BOOKS_PER_AUTHOR);
    const personOf = families(seed, authors, addresses(seed, authors));
    const [works, careers] = [streams(seed, "books"), streams(seed, "careers")];
    return [
      entityFile("a", seed, words("title author year publisher pages"), entities, (entity, noise) => {
        const random = works(entity);
        const author = random.below(authors);
        const { given, surname, born } = personOf(author);
        return [
          Array.from({ length: between(random, 2, 6) }, () => word(random)).join(" "),
          `${given} ${surname}`,
          String(born.year + between(random, 25, 35)),
          publisher(random.chance(0.7) ? careers(author) : random),
          String(between(random, 100, 700)),
        ].map((value) => spoil(value, ERROR_RATE.b, noise));
      }),
    ];
  },
};
