import { describe, expect, test } from "vitest";
import { generate } from "../../../bench/generate/index.ts";
import { sequence } from "../../../src/engine/columns/arrays.ts";
import { featuresOf } from "../../../src/engine/graded/columns/features.ts";
import type { Grading } from "../../../src/engine/graded/columns/gradings.ts";
import { bandOf } from "../../../src/engine/graded/fit/guard.ts";
import { type Overlap, overlapsOf } from "../../../src/engine/graded/fit/overlaps.ts";
import { ALIKE, DIFFERENT, EXACT, LEVELS, MISSING } from "../../../src/engine/graded/levels/levels.ts";
import { Weights } from "../../../src/engine/graded/weights.ts";
import { linkageOf } from "./support.ts";

describe("a variable that repeats a name", () => {
  const people = [...generate("customers", { size: 400 })[0].rows()].map((row) => row.slice(1));
  type Make = (person: string[], i: number) => string;

  function found(kind: string, inA: Make, inB = inA) {
    const gradings: Grading[] = [
      { variable: "given", kind: "name", role: "given name" },
      { variable: "surname", kind: "name", role: "surname" },
      { variable: "x", kind },
    ];
    const [a, b] = [inA, inB].map((make) => people.map((one, i) => [one[0], one[1], make(one, i)]));
    const rows = sequence(people.length);
    return overlapsOf(featuresOf(linkageOf(["given", "surname", "x"], a, b), gradings), { a: rows, b: rows });
  }
  const email: Make = (person) => person[2];
  const strangers: Make = (_, i) => people[(i + 7) % people.length][2];

  test("is found in e-mail addresses, which are identifiers", () => {
    expect(found("text", email)).toEqual([{ whole: 2, parts: [0, 1], alsoEqual: false, share: 1 }]);
  });

  test("is found in a code of the surname's consonants", () => {
    const code: Make = ([, surname], i) => `${surname.replace(/[aeiou ]/gi, "").slice(0, 3)}${1000 + i}`;
    expect(found("code", code)).toMatchObject([{ parts: [1], alsoEqual: false }]);
  });

  test("may be a name itself", () => {
    expect(found("text", ([, surname]) => `Dear Ms ${surname}`)).toMatchObject([
      { parts: [1], alsoEqual: true },
    ]);
  });

  test("keeps some of its weight if it says much more", () => {
    expect(found("text", ([, surname], i) => `${surname}${` ${i}`.repeat(20)}`)).toMatchObject([
      { parts: [1], share: 0.8 },
    ]);
  });

  test("must be the record's own, in both files", () => {
    expect(found("text", strangers)).toEqual([]);
    expect(found("text", email, strangers)).toEqual([]);
  });
});

describe("names and what repeats them", () => {
  /** The weights are 6 and 8 for equal names, and -3 for different ones. The others weigh 20, 12 if alike, or -2. */
  function weighed(levels: number[], ...overlaps: Partial<Overlap>[]) {
    const bits = [
      { [EXACT]: 6, [DIFFERENT]: -3 },
      { [EXACT]: 8, [DIFFERENT]: -3 },
      { [EXACT]: 20, [ALIKE]: 12, [DIFFERENT]: -2 },
      { [EXACT]: 20, [ALIKE]: 12, [DIFFERENT]: -2 },
    ].slice(0, levels.length);
    const weights = new Weights(
      levels.map((level) => ({
        ...{ kind: "name", role: "other", present: 1 },
        levels: Uint8Array.of(level),
        adjustments: Float64Array.of(0),
      })),
    );
    weights.weigh({
      variables: bits.map((own: Record<number, number>) => ({
        ...{ name: "x", cutoffs: {}, m: Array(LEVELS).fill(1) },
        u: Array.from({ length: LEVELS }, (_, level) => 2 ** -(own[level] ?? 0)),
      })),
      dependences: [],
      overlaps: overlaps.map((given) => ({ whole: 2, parts: [0, 1], alsoEqual: false, share: 1, ...given })),
      errors: Array(levels.length + 1).fill(0),
    });
    return weights;
  }
  const total = (...given: Parameters<typeof weighed>) => weighed(...given).weights[0];

  test("count as much as the stronger of the two", () => {
    expect(total([EXACT, EXACT, ALIKE])).toBe(26);
    expect(total([EXACT, EXACT, ALIKE], {})).toBe(14);
    expect(total([MISSING, EXACT, ALIKE], {})).toBe(12);
    expect(total([EXACT, EXACT, ALIKE], { share: 0.75 })).toBe(17);
  });

  test("keep their disagreements", () => {
    expect(total([DIFFERENT, EXACT, ALIKE], {})).toBe(12 - 3);
    expect(total([EXACT, EXACT, DIFFERENT], {})).toBe(14 - 2);
  });

  test("add up where an identifier is equal, but not where a name is", () => {
    expect(total([EXACT, EXACT, EXACT], {})).toBe(34);
    expect(total([EXACT, EXACT, EXACT], { alsoEqual: true })).toBe(20);
  });

  test("count once where two variables repeat one name", () => {
    expect(total([MISSING, EXACT, ALIKE, ALIKE], {}, { whole: 3 })).toBe(12);
  });

  test("lie in one band of the guard, whether they agree or differ together", () => {
    const band = (level: number) =>
      weighed([level, EXACT, level === EXACT ? MISSING : level], { parts: [0] }).bandsWithout(0)[0];
    expect([EXACT, DIFFERENT].map(band)).toEqual([bandOf(8, 0), bandOf(8, 0)]);
  });
});
