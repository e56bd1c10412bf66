import { expect, test } from "vitest";
import { generate } from "../../../bench/generate/index.ts";
import { datasetOf, DEFAULT_MISSING } from "../../../src/engine/columns/dataset.ts";
import { Linkage } from "../../../src/engine/columns/linkage.ts";
import { Pairing } from "../../../src/engine/pairing/pairing.ts";

type Writing = (given: string, surname: string, row: number) => string;

const straight: Writing = (given, surname) => `${given} ${surname}`;
const reversed: Writing = (given, surname) => `${surname} ${given}`;
const withComma: Writing = (given, surname) => `${surname}, ${given}`;
const mixed: Writing = (given, surname, row) => (row % 2 ? straight : reversed)(given, surname, row);

const FILES = generate("households", { size: 600, seed: 11 }).map((file) => [...file.rows()]);

/** The variables of two files whose last column is the name. */
function variables(
  writings: Writing[],
  headers = ["sex", "born", "street", "name"],
  excluded: string[] = [],
) {
  const [a, b] = FILES.map((rows, side) =>
    datasetOf(
      headers,
      rows.map(([, , given, surname, sex, born, , street], row) => [
        sex,
        born,
        street,
        writings[side](given, surname, row).trim(),
      ]),
    ),
  );
  const pairing = new Pairing(new Linkage(a, b, [], DEFAULT_MISSING), { excluded });
  return pairing.withNamesSplit(pairing.propose());
}

const isPlain = ({ a, b, leftOut }: { a: unknown; b: unknown; leftOut?: string }) =>
  typeof a === "string" && typeof b === "string" && !leftOut;

test.each([
  ["the given name first", [straight, straight], [false, false]],
  ["the surname first", [reversed, reversed], [true, true]],
  ["an order for each file", [straight, reversed], [false, true]],
  ["commas in one file", [withComma, straight], [false, false]],
])("a name with %s is split, and the whole is not compared", async (_, writings, orders) => {
  const found = await variables(writings, ["v0", "v1", "v2", "v3"]);
  expect(found.find(({ name }) => name === "v3")?.leftOut).toBe("split into its parts");
  for (const part of ["given_name", "surname"]) {
    const [a, b] = orders.map((surnameFirst) => ({ as: "name", columns: ["v3"], part, surnameFirst }));
    expect(found).toContainEqual({ name: part, a, b });
  }
});

test("a part that no name has is no variable", async () => {
  expect((await variables([straight, straight])).map(({ name }) => name)).not.toContain("suffix");
});

test("a part does not take the name of a column", async () => {
  const names = (await variables([straight, straight], ["middle_name", "born", "street", "name"])).map(
    ({ name }) => name,
  );
  expect(new Set(names).size).toBe(names.length);
  expect(names).toContain("given_name");
});

test("names in both orders within a file stay whole", async () => {
  expect((await variables([straight, mixed])).map(isPlain)).toEqual([true, true, true, true]);
});

test("an ignored name is not split", async () => {
  const found = await variables([straight, straight], undefined, ["name"]);
  expect(found.map(({ name }) => name).sort()).toEqual(["born", "name", "sex", "street"]);
});
