import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { generate } from "../../../bench/generate/index.ts";
import { layoutOf, LINKING_SETS } from "../../../bench/required.ts";
import { datasetOf, DEFAULT_MISSING } from "../../../src/engine/columns/dataset.ts";
import { Linkage } from "../../../src/engine/columns/linkage.ts";
import { markersThatAreValues } from "../../../src/engine/pairing/markers.ts";
import { Pairing, type PairingOptions } from "../../../src/engine/pairing/pairing.ts";
import { Random } from "../../../src/engine/random.ts";
import { hasShared, shared } from "../../support/shared.ts";

type Row = Record<string, string>;

const dataset = (rows: Row[]) => datasetOf(Object.keys(rows[0]), rows.map(Object.values));

/** For each variable, its origins in A and B. */
function pairs(a: Row[], b: Row[], options: PairingOptions = {}) {
  const variables = new Pairing(new Linkage(dataset(a), dataset(b), [], DEFAULT_MISSING), options).propose();
  return Object.fromEntries(variables.map(({ name, a, b, leftOut }) => [name, leftOut ?? [a, b]]));
}

const people = (size: number, overlap?: number) =>
  generate("households", { size, overlap, seed: 11 }).map((file) =>
    [...file.rows()].map(([entity, , given, surname, sex, born, nation, street, postcode]) => ({
      entity,
      given,
      surname,
      sex,
      born,
      nation,
      street,
      postcode,
    })),
  );

const [A, B] = people(1500);
const pick = (rows: Row[], ...names: string[]) =>
  rows.map((row) => Object.fromEntries(names.map((name) => [name, row[name]])));
const a = pick(A, "given", "surname", "sex", "born", "street");

/** B writes its dates as DD/MM/YYYY. */
const ageOn = (day: string, born: string) =>
  /^\d\d\/\d\d\/\d{4}$/.test(born)
    ? String(Math.floor((Number(day) - Number(born.split("/").reverse().join(""))) / 1e4))
    : "";

test("the values outweigh the headers", () => {
  expect(
    pairs(
      a,
      B.map((row) => ({ surname: row.given, given: row.surname, street: row.born, born: row.street })),
    ),
  ).toEqual({
    given: ["given", "surname"],
    surname: ["surname", "given"],
    born: ["born", "street"],
    street: ["street", "born"],
  });
});

test("of two columns with the same kind of values, the one that the matches agree on is taken", () => {
  const random = new Random(1);
  const b = B.map((row) => ({
    c1: random.pick(B).given,
    c2: row.given,
    c3: random.pick(B).born,
    c4: row.born,
    c5: row.surname,
    c6: row.street,
  }));
  expect(pairs(a, b)).toMatchObject({ given: ["given", "c2"], born: ["born", "c4"] });
});

test("a whole name, a split date, coded sexes and a whole address", () => {
  const b = B.map((row) => {
    const [d = "", m = "", y = ""] = row.born.split("/");
    return {
      c1: m,
      c2: `${row.postcode} ${row.street}`,
      c3: y,
      c4: `${row.surname} ${row.given}`,
      c5: d,
      c6: { M: "2", F: "1" }[row.sex] ?? "",
    };
  });
  const part = (name: string) => [
    name,
    { as: "part", columns: ["c4"], like: ["surname", "given"], part: name },
  ];
  expect(pairs(pick(A, "given", "surname", "sex", "born", "street", "postcode"), b)).toEqual({
    given: part("given"),
    surname: part("surname"),
    sex: [
      "sex",
      {
        as: "recoded",
        columns: ["c6"],
        codes: [
          ["1", "F"],
          ["2", "M"],
        ],
      },
    ],
    born: ["born", { as: "date", columns: ["c3", "c1", "c5"] }],
    c2: [{ as: "text", columns: ["postcode", "street"] }, "c2"],
  });
});

test("initials stand for given names, and serial numbers for dates", () => {
  const serial = (born: string) =>
    String(Date.parse(born.split("/").reverse().join("-")) / 864e5 + 25_569).replace("NaN", "");
  const b = B.map((row) => ({
    c1: `${row.surname}, ${row.given.slice(0, 1)}.`,
    c2: serial(row.born),
    c3: row.street,
  }));
  expect(pairs(a, b)).toMatchObject({
    given: ["given", { as: "part", columns: ["c1"] }],
    born: ["born", { as: "date", columns: ["c2"] }],
  });
});

test("codes are learned where few people are in both files", () => {
  const [one, other] = people(2500, 0.012);
  const b = other.map(({ given, surname, born, street, sex }) => ({
    given,
    surname,
    born,
    street,
    s: { M: "1", F: "2" }[sex] ?? "",
  }));
  expect(pairs(pick(one, "given", "surname", "sex", "born", "street"), b).sex).toEqual([
    "sex",
    {
      as: "recoded",
      columns: ["s"],
      codes: [
        ["1", "M"],
        ["2", "F"],
      ],
    },
  ]);
});

test("a given pair takes in the other parts of a whole name", () => {
  const b = B.map((row) => ({ name: `${row.given} ${row.surname}`, born: row.born, street: row.street }));
  expect(pairs(a, b, { given: [{ a: ["given"], b: ["name"] }] })).toMatchObject({
    given: ["given", { part: "given" }],
    surname: ["surname", { part: "surname" }],
  });
});

test("an age against a birth date, with the day on which it was taken", () => {
  const { age } = pairs(
    a,
    B.map(({ given, surname, street, born }) => ({ given, surname, street, years: ageOn("20250630", born) })),
  );
  expect(age).toEqual([
    { as: "age", columns: ["born"], on: expect.stringMatching(/^2025-(06-2|06-30|07-0)/) },
    "years",
  ]);
});

test("ages taken ten years apart", () => {
  const [first, second] = ["20250630", "20350630"].map((day) =>
    B.map(({ given, surname, street, born }) => ({ given, surname, street, age: ageOn(day, born) })),
  );
  expect(pairs(first, second).age).toEqual([{ as: "shifted", columns: ["age"], by: 10 }, "age"]);
});

test("codes of one header that the files have the other way round", () => {
  const coded = (rows: Row[], codes: Row) =>
    pick(rows, "given", "surname", "born", "sex").map((row) => ({ ...row, sex: codes[row.sex] ?? "" }));
  expect(pairs(coded(A, { M: "1", F: "2" }), coded(B, { M: "2", F: "1" })).sex).toEqual([
    "sex",
    {
      as: "recoded",
      columns: ["sex"],
      codes: [
        ["1", "2"],
        ["2", "1"],
      ],
    },
  ]);
});

test("phone columns become one list only if they share their numbers", () => {
  const random = new Random(2);
  const withPhones = (rows: Row[], crossed: number) =>
    rows.map(({ entity, given, surname }) => {
      const numbers = [21, 34].map(
        (prefix) => `${prefix}${new Random(prefix * 1e5 + Number(entity)).below(9e7) + 1e7}`,
      );
      const [home, mobile] = random.chance(crossed) ? numbers.reverse() : numbers;
      return { given, surname, home, mobile };
    });
  const list = { as: "list", columns: ["home", "mobile"] };
  expect(pairs(withPhones(A, 0), withPhones(B, 0.05)).phones).toEqual([list, list]);
  expect(pairs(withPhones(A, 0), withPhones(B, 0))).toMatchObject({
    home: ["home", "home"],
    mobile: ["mobile", "mobile"],
  });
});

test("with nobody in common, the columns that tell housemates apart are still paired", () => {
  const [one, other] = people(1500, 0);
  const b = other.map((row) => ({
    c1: row.street,
    c2: row.born,
    c3: `${row.given} ${row.surname}`,
    c4: row.sex,
  }));
  expect(Object.keys(pairs(pick(one, "given", "surname", "sex", "born", "street"), b))).toEqual([
    "given",
    "surname",
    "sex",
    "born",
    "street",
  ]);
});

test("answers of yes and no are not paired for having the same values", () => {
  const random = new Random(3);
  const answering = (rows: Row[], prefix: string) =>
    pick(rows, "given", "surname", "born").map((row) => ({
      ...row,
      ...Object.fromEntries([...Array(12).keys()].map((k) => [prefix + k, random.pick(["yes", "no"])])),
    }));
  expect(Object.keys(pairs(answering(A, "p"), answering(B, "q")))).toEqual(["given", "surname", "born"]);
});

test("an excluded column shows nothing, and pairs by name alone", () => {
  expect(
    pairs(
      pick(A, "entity", "given"),
      B.map((row) => ({ key: row.entity, given: row.given })),
      { excluded: ["entity"] },
    ),
  ).toEqual({ given: ["given", "given"] });
});

test("the order of the rows does not matter", () => {
  const b = B.map(({ given, surname, nation, born }) => ({
    name: `${given} ${surname}`,
    age: ageOn("20250630", born),
    code: String(nation.charCodeAt(0)),
  }));
  const first = pick(A, "given", "surname", "nation", "born");
  expect(pairs(first.toReversed(), b.toReversed())).toEqual(pairs(first, b));
});

describe("a missing-value marker", () => {
  const judged = (rows: Row[]) => Object.fromEntries(markersThatAreValues(dataset(rows), DEFAULT_MISSING));
  const cycle = (values: string[], more: (i: number) => Row = () => ({})) =>
    Array.from({ length: 300 }, (_, i) => ({ x: values[i % values.length], ...more(i) }));
  const surnames = A.slice(0, 200)
    .map(({ surname }) => surname)
    .filter((name) => name !== "NA");
  const incomes = (i: number) => ({ income: i % 9 ? String(i) : "NA" });

  test("is Naples among provinces, even where the file has it for a missing number too", () => {
    expect(judged(cycle(["NA", "NA", "NA", "SA", "CE", "AV"], incomes))).toEqual({ x: ["NA"] });
  });

  test("is a value among other codes, or among surnames, unless the file has it for a missing one", () => {
    expect(judged(cycle(["ZA", "BW", "ZW", "NA"]))).toEqual({ x: ["NA"] });
    expect(judged(cycle([...surnames, "NULL", "NA"]))).toEqual({ x: ["NA", "NULL"] });
    expect(judged(cycle(["ZA", "BW", "ZW", "NA"], incomes))).toEqual({});
    expect(judged(cycle([...surnames, "NULL", "NA"], incomes))).toEqual({ x: ["NULL"] });
  });

  test("is missing where it is too common for a surname, or is not written like the others", () => {
    expect(judged(cycle([...surnames.slice(0, 30), "NULL"]))).toEqual({});
    expect(judged(cycle([...surnames.map((name) => name.toLowerCase()), "NULL"]))).toEqual({});
  });
});

describe.skipIf(!hasShared)("the public data", () => {
  test.each(LINKING_SETS)(
    "no column of %s is mispaired when B has other headers, in another order",
    (set) => {
      const { files, truth } = layoutOf(set);
      const [a, b]: Row[][] = files.map((file) =>
        parse(readFileSync(shared("data", set, file)), {
          columns: true,
          delimiter: set === "census" ? ";" : ",",
        }),
      );
      const names = new Random(3).shuffle(Object.keys(b[0]).filter((name) => name !== truth));
      const renamed = b.map((row) => Object.fromEntries(names.map((name, i) => [`c${i}`, row[name]])));
      const found = Object.values(pairs(a, renamed, { excluded: [truth] })).map((pair) =>
        JSON.stringify(pair).replace(/"c(\d+)"/g, (_, i) => `"${names[i]}"`),
      );
      for (const [inA, inB] of found.map((pair) => JSON.parse(pair))) expect(inB).toEqual(inA);
      // The census has a constant that names the file, and the Japanese files write the capital in different numerals.
      const unpaired = names.filter((name) => !found.some((pair) => pair.includes(`"${name}"`)));
      expect(unpaired).toEqual({ census: ["DS"], japan_firms: ["capital"] }[set] ?? []);
    },
  );
});
