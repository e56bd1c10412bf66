import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import { generate } from "../../../bench/generate/index.ts";
import { chooseColumns } from "../../../src/engine/graded/columns/choice.ts";
import { distanceBetween } from "../../../src/engine/graded/columns/coordinates.ts";
import { detectKind } from "../../../src/engine/graded/columns/detect.ts";
import { featureOf, featuresOf, variablesOf } from "../../../src/engine/graded/columns/features.ts";
import { checkGradings } from "../../../src/engine/graded/columns/gradings.ts";
import { detectRoles } from "../../../src/engine/graded/columns/roles.ts";
import { Random } from "../../../src/engine/random.ts";
import { singleThread } from "../../../src/engine/worker-pool.ts";
import { linkageOf, variableOf } from "./support.ts";

test.each([
  ["date", (i: number) => `${1 + (i % 28)}.${1 + (i % 12)}.${1900 + (i % 97)}`],
  ["date", (i: number) => String(19500101 + 10000 * (i % 50) + 100 * (i % 11) + (i % 27))],
  ["code", (i: number) => String(10007 + 83 * i)],
  ["code", (i: number) => `AB${i % 90} ${i % 9}XY`],
  ["phone", (i: number) => `+39 06 ${5550000 + 31 * i}`],
  ["amount", (i: number) => (i * 3.17).toFixed(2)],
  ["coordinate", (i: number) => (41.9 + i / 7919).toFixed(6)],
  ["text", (i: number) => `株式会社${"東西南北"[i % 4]}${"京阪海山川"[i % 5]}${"商工製"[i % 3]}`],
  ["category", (i: number) => ["single", "married", "widowed"][i % 3]],
  ["text", (i: number) => `${i} Orchard Lane`],
  ["name", (i: number) => `Mar${"bcdfghlmnprstv"[i % 14]}${"aeiou"[i % 5]}${"lnrst"[i % 3]}`],
])("a column of kind %s is known by its values", (kind, value) => {
  expect(detectKind(variableOf(Array.from({ length: 400 }, (_, i) => value(i))))).toBe(kind);
});

test("only two names or two texts can be swapped", () => {
  const gradings = [
    { variable: "x", kind: "name", swap: "y" },
    { variable: "y", kind: "date" },
  ];
  expect(() => checkGradings(gradings, ["x", "y"])).toThrow(/cannot be swapped/);
});

test("a value's term frequency is that of the larger file, however short the list", () => {
  // 1 x 3 + 1 x 97 of the 2 x 100 pairs are equal, so u is 1/2. The value "rare" has 3 other records of the 102.
  const register = [...Array(3).fill("rare"), ...Array(97).fill("usual")];
  const { equalByChance, termFrequency } = featureOf(variableOf(["rare", "usual"], register), "name");
  expect(equalByChance).toBe(0.5);
  expect(termFrequency[0]).toBeCloseTo(Math.log2(0.5 / (3 / 102)), 9);
});

test("two coordinates are one distance, whichever comes first", () => {
  // At 60 degrees north, a degree of longitude is half of 111.195 km.
  for (const points of [
    [
      ["60.0", "100.0"],
      ["60.0", "100.01"],
    ],
    [
      ["100.0", "60.0"],
      ["100.01", "60.0"],
    ],
  ]) {
    const gradings = ["x", "y"].map((variable) => ({ variable, kind: "coordinate" }));
    const [{ values }, ...others] = featuresOf(linkageOf(["x", "y"], [points[0]], [points[1]]), gradings);
    expect([values.name, others]).toEqual(["x + y", []]);
    expect(distanceBetween(values.dictionary)(0, 1)).toBeCloseTo(555.97, 1);
  }
});

describe("roles", () => {
  async function rolesIn(names: string[], rows: string[][], other = rows) {
    const linkage = linkageOf(names, rows, other);
    const { gradings } = await chooseColumns(linkage, names, singleThread);
    const { roles } = await detectRoles(variablesOf(linkage, gradings), gradings, rows.length);
    return Object.fromEntries(
      gradings.flatMap(({ variable }, j) => (roles[j] === "other" ? [] : [[variable, roles[j]]])),
    );
  }
  const rowsOf = (shape: string, from: number) =>
    [...generate(shape, { size: 2000 })[0].rows()].map((row) => row.slice(from));
  const people = rowsOf("duplicates", 2);
  const numbered = (count: number) => Array.from({ length: count }, (_, i) => `v${i}`);
  const backwards = (name: string) => `Q${[...name].reverse().join("")}`;

  test("come from the values", async () => {
    expect(await rolesIn(numbered(7), people)).toEqual({
      v0: "given name",
      v1: "surname",
      v2: "sex",
      v3: "birth date",
    });
    const whole = people.map(([given, surname, , , , street]) => [street, `${surname} ${given}`]);
    expect(await rolesIn(numbered(2), whole)).toEqual({ v1: "full name" });
  });

  test("a street is no full name where the records have a likelier name of their own", async () => {
    const roles = await rolesIn(numbered(7), rowsOf("register", 1));
    expect(roles).toEqual({ v0: "title", v2: "birth date", v3: "sex" });
  });

  test("unknown given names are known by their sex, or by their header", async () => {
    const foreign = people.map(([given, surname, sex]) => [surname, backwards(given), sex]);
    expect(await rolesIn(numbered(3), foreign)).toEqual({ v0: "surname", v1: "given name", v2: "sex" });
    const sexless = foreign.map((row) => row.slice(0, 2));
    expect(await rolesIn(["Nachname", "Vorname"], sexless)).toEqual({
      Nachname: "surname",
      Vorname: "given name",
    });
  });

  test("a sex that the files code differently guards nothing", async () => {
    const recoded = people.map((row) => row.with(2, row[2].replace("F", "W")));
    expect(await rolesIn(numbered(7), people, recoded)).not.toHaveProperty("v2");
  });

  test.each([
    ["nome", backwards],
    ["initials", (given: string) => given.charAt(0)],
  ])("beside a surname, the header %s is the given name's", async (header, write) => {
    const rows = people.map(([given, surname]) => [backwards(surname), write(given)]);
    expect(await rolesIn(["cognome", header], rows)).toEqual({ cognome: "surname", [header]: "given name" });
  });

  test("a surname on its own is no title", async () => {
    const rows = people.map(([, surname, , , , street]) => [backwards(surname), street]);
    expect(await rolesIn(["last_name", "v1"], rows)).toEqual({ last_name: "surname" });
  });

  test("people with a sex and no name have a birth date too", async () => {
    const rows = people.map(([, , sex, born, , , postcode]) => [sex, born.slice(0, 4), postcode]);
    expect(await rolesIn(numbered(3), rows)).toMatchObject({ v0: "sex", v1: "birth date" });
  });

  test("a firm has a title, which is not its address", async () => {
    const firms = rowsOf("firms", 1).map(([name, address]) => [address, name]);
    expect(await rolesIn(numbered(2), firms)).toEqual({ v1: "title" });
  });

  const books = rowsOf("books", 1).map(([title, author]) => [title, author]);
  const reversed = (rows: string[][]) => rows.map((row) => row.toReversed());
  /** Two files with no title in common. */
  const halves = (rows: string[][], title: number) =>
    [0, 1].map((half) => rows.filter((row) => row[title].length % 2 === half));

  test("an author is not a book's own name, if the title's header, place or duplicates speak for it", async () => {
    const [a, b] = halves(reversed(books), 1);
    expect(await rolesIn(["author", "title"], a, b)).toEqual({ title: "title" });
    expect(await rolesIn(numbered(2), reversed(a), reversed(b))).toEqual({ v0: "title" });
    const once = [...new Map(books.map((row) => [row[0], row.toReversed()])).values()];
    expect(await rolesIn(numbered(2), once.slice(0, 1000), once.slice(700))).toEqual({ v1: "title" });
    // With none of these, the rows could as well be a donor's gifts, each with a note.
    expect(await rolesIn(numbered(2), a, b)).toEqual({ v0: "full name" });
  });

  test("nor if its own header says that it is one", async () => {
    const [a, b] = halves(books, 0).map(reversed);
    expect(await rolesIn(["author", "work"], a, b)).toEqual({ work: "title" });
  });

  test("a brand is not the title of its goods", async () => {
    const brands = rowsOf("firms", 1).slice(0, 100);
    const goods = books.map(([title], i) => [brands[i % 100][0], title]);
    expect(await rolesIn(numbered(2), goods.slice(0, 1000), goods.slice(700))).toEqual({ v1: "title" });
  });

  test("a person's name is her own beside the name of a firm that is rarer", async () => {
    const staff = people.map(([given, surname], i) => [`${given} ${surname}`, books[i][0]]);
    const moved = staff.slice(700).map(([name, firm], i) => [name, i % 4 ? `${firm} X` : firm]);
    expect(await rolesIn(["contact", "company"], staff.slice(0, 1000), moved)).toEqual({
      contact: "full name",
    });
  });

  test("a parent's name is not the person's own", async () => {
    const fathers = people.filter(([given, , sex]) => given && sex === "M").map(([given]) => given);
    const children = people.map(([given, , sex], i) => [
      fathers[i >> 2],
      i % 4 ? given : backwards(given),
      sex,
    ]);
    expect(await rolesIn(numbered(3), children)).toMatchObject({ v1: "given name" });
    const wards = people.map(([given, surname], i) => [
      `${fathers[i >> 2]} ${fathers[i >> 3]}`,
      `${given} ${surname}`,
    ]);
    expect(await rolesIn(numbered(2), wards)).toEqual({ v1: "full name" });
  });

  const PLACES =
    "Victoria Virginia Georgia Carolina Florence Charlotte Adelaide Sofia Alberta Regina Paris Sydney".split(
      " ",
    );
  test.each([
    ["a dozen places", (i: number) => PLACES[i % 12]],
    ["words after an article", (i: number) => `The ${people[i][1]}`],
  ])("%s are no given names", async (_, value) => {
    const rows = books.map(([title], i) => [title, value(i)]);
    expect(await rolesIn(numbered(2), rows)).toEqual({ v0: "title" });
  });

  test.each([
    ["an initial", ([given, surname]: string[]) => `${given.charAt(0)}. ${surname.slice(0, 5)}`],
    [
      "a form of address",
      ([given, surname, sex]: string[]) => `${sex === "M" ? "Mr" : "Mrs"} ${given} ${surname}`,
    ],
  ])("a name with %s is a person's", async (_, nameOf) => {
    const rows = people.map((row) => [nameOf(row), row[5]]);
    expect(await rolesIn(numbered(2), rows)).toEqual({ v0: "full name" });
  });

  test("a street that is named after a person is known by its header, and an addressee is no street", async () => {
    const rows = people.map(([given, surname]) => [`${given} ${surname}`]);
    expect(await rolesIn(["street"], rows)).toEqual({ street: "title" });
    expect(await rolesIn(["addressee"], rows)).toEqual({ addressee: "full name" });
  });

  test.each([16, 64])(
    "names and dates that are hashed to %i digits are known by their headers",
    async (digits) => {
      const hashed = (value: string) => createHash("sha256").update(value).digest("hex").slice(0, digits);
      const rows = people.map(([given, surname, , born]) => [given, surname, born].map(hashed));
      expect(await rolesIn(["first_name", "last_name", "dob"], rows)).toEqual({
        first_name: "given name",
        last_name: "surname",
        dob: "birth date",
      });
    },
  );

  test("surnames that are given names too are known by their header", async () => {
    const rows = people.map(([given, , , born]) => [given, born]);
    expect(Object.values(await rolesIn(["surname", "dob"], rows))).not.toContain("given name");
  });
});

test("running numbers are left out, and other columns that are nearly unique are not", async () => {
  const random = new Random(4);
  const [a, b] = generate("households", { size: 1000, overlap: 0.05 }).map((file) =>
    [...file.rows()].map((row, i) => [
      row[2],
      row[3],
      String(i + 1),
      `555${1_000_000 + random.below(9_000_000)}`,
      (10_000 + 60_000 * random.next()).toFixed(0),
      (45 + random.next()).toFixed(5),
      i % 200 ? "" : `note${"abcde"[i / 200]}`,
    ]),
  );
  const names = ["given", "surname", "row", "phone", "income", "latitude", "note"];
  const { leftOut } = await chooseColumns(linkageOf(names, a, b), names, singleThread);
  expect(leftOut.map(({ variable }) => variable)).toEqual(["row"]);
});
