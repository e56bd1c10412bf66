import { sequence } from "../../../src/engine/columns/arrays.ts";
import { groupRows } from "../../../src/engine/columns/key.ts";
import type { Random } from "../../../src/engine/random.ts";
import { GIVEN_NAMES, STREET_PARTS, SURNAME_PARTS } from "../census-names.ts";
import { headsOfHousehold } from "../families.ts";
import { typo } from "../noise.ts";
import { type GeneratedFile, type Shape, type Side, streams } from "../shape.ts";
import { between, compounds, madeUpWords, words, zipf } from "../vocabulary.ts";

const INITIALS = "AAAABCCDDEEEFGHIJJKLLLLMMMNOPRRSTVW";

/** The people, with each household's members together and the households in a random order. */
function byHousehold(people: Int32Array, heads: Int32Array, random: Random): Int32Array {
  const places = random.shuffle(sequence(heads.length));
  return groupRows(
    heads.map((head) => places[head]),
    heads.length,
    random.shuffle(people.slice()),
  ).rows;
}

/** Leaves a word alone, or gives it one slip, or now and then two. */
function misheard(text: string, rate: number, random: Random): string {
  if (!random.chance(rate)) return text;
  return typo(random.chance(0.25) ? typo(text, random) : text, random);
}

/**
 * A census (A) and its coverage survey (B), after the pattern of Winkler's test files. An interviewer writes the
 * surname and address once for a household, so its members share those errors.
 */
export const census: Shape = {
  name: "census",
  overlap: 327 / 449,
  files({ size, seed, overlap }) {
    const common = Math.round(size * overlap);
    const sizeB = Math.max(common, Math.round((size * 392) / 449));
    const count = size + sizeB - common;
    const heads = headsOfHousehold(seed, count);

    // Mostly whole households are missed by a file, but some lose a member.
    const random = streams(seed, "census")(0);
    const all = byHousehold(sequence(count), heads, random);
    for (let swaps = Math.round(count / 20); swaps > 0; swaps--) {
      const [i, j] = [random.below(count), random.below(count)];
      [all[i], all[j]] = [all[j], all[i]];
    }

    const more = (perRecord: number): string[] =>
      madeUpWords(random, Math.min(150_000, Math.floor(size * perRecord)), 2, 4);
    const drawGiven = zipf(words(GIVEN_NAMES), 40);
    const drawSurname = zipf([...compounds(random, ...SURNAME_PARTS), ...more(0.1)], 200);
    const streets = [...compounds(random, ...STREET_PARTS), ...more(0.06)];
    const drawStreet = zipf(streets.slice(0, 3 + Math.floor(size * 0.06)), 6);
    const [homes, persons] = [streams(seed, "homes"), streams(seed, "persons")];

    const file = (side: Side, people: Int32Array): GeneratedFile => ({
      name: `census_${side}.txt`,
      separator: ";",
      columns: words("DS IDENTIFIER SURNAME NAME LASTCODE NUMCODE STREET"),
      *rows() {
        const [visits, answers] = [streams(seed, `visits of ${side}`), streams(seed, `answers in ${side}`)];
        const rate = side === "a" ? 0.25 : 1;
        for (const id of byHousehold(people, heads, streams(seed, `order of ${side}`)(0))) {
          const [home, person, visit, answer] = [
            homes(heads[id]),
            persons(id),
            visits(heads[id]),
            answers(id),
          ];
          const [given, short = given] = drawGiven(person).split(":");
          const initial = person.chance(0.1) ? "" : person.pick(INITIALS);
          const nobodyHome = visit.chance(side === "a" ? 0.06 : 0);
          const nameless = nobodyHome || answer.chance(side === "a" ? 0.1 : 0);
          const name = answer.chance(0.2 * rate) ? short : misheard(given, 0.45 * rate, answer);
          const number = String(between(home, 1, home.pick([99, 999, 999, 4999])));
          yield [
            side.toUpperCase(),
            `ID${String(heads[id]).padStart(8, "0")}0${id - heads[id] + 1}`,
            misheard(drawSurname(home), 0.55 * rate, visit),
            nameless ? "" : name,
            nobodyHome || answer.chance(0.1 * rate)
              ? ""
              : answer.chance(0.04)
                ? answer.pick(INITIALS)
                : initial,
            visit.chance(0.01 * rate) ? "" : misheard(number, 0.05 * rate, visit),
            misheard(drawStreet(home), 0.12 * rate, visit),
          ];
        }
      },
    });
    return [file("a", all.subarray(0, size)), file("b", all.subarray(count - sizeB))];
  },
};
