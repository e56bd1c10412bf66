import { expect, test } from "vitest";
import { Random } from "../../../src/engine/random.ts";
import { csvOf, generated, link, type Row, rowsOf } from "./support.ts";

test("the books of one author are not taken for one", () => {
  const { f1, stdout } = link(generated("books", 3000));
  expect(f1).toBeGreaterThan(0.97);
  expect(stdout).toContain("title (title), author (text)");
  expect(stdout).not.toContain("Doubtful fit");
});

test("nor in a catalogue with no duplicates and no headers to go by", () => {
  const [books] = rowsOf("books", 3000, 0);
  const rows = books.map(({ entity, title, author, publisher }) => ({
    entity,
    v0: title,
    v1: author,
    v2: publisher,
  }));
  expect(link({ "a.csv": csvOf(rows) }).links).toBeLessThanOrEqual(20);
});

test("where nothing speaks for the title, an author's books are merged with a doubt, whose advice mends it", () => {
  const [books] = rowsOf("books", 3000, 0);
  const rows = books.map(({ entity, title }, i) => ({
    entity,
    v0: books[i % 150].author,
    v1: title,
    v2: books[i % 150].publisher,
  }));
  expect(link({ "a.csv": csvOf(rows) }).stdout).toMatch(/Doubtful fit: the entities are large/);
  expect(link({ "a.csv": csvOf(rows) }, "--ignore", "v0").links).toBeLessThanOrEqual(20);
});

test("the cars of one owner are not merged without a doubt", () => {
  const [people] = rowsOf("duplicates", 3000, 0.4);
  const rows = people.map(({ entity, given_name, surname, street }, i) => {
    const car = 7919 * (i % 4 ? 100_000 + i : Number(entity));
    return { entity: String(car), plate: `X${car.toString(36)}`, owner: `${given_name} ${surname}`, street };
  });
  const { precision, stdout } = link({ "a.csv": csvOf(rows) });
  expect(precision).toBeLessThan(0.9);
  expect(stdout).toMatch(/Doubtful fit: most matches differ on plate.*role title/);
});

/** F1 on one text of firms, alone and beside a useless column whose values recur. */
function besideNotes(textOf: (firm: Row) => string): number[] {
  const random = new Random(3);
  const notes = ["paid", "letter", "sent", "back", "closed", "moved", "old", "file"];
  const rows = rowsOf("firms", 1000)
    .flat()
    .map((firm) => ({ entity: firm.entity, v0: textOf(firm) }));
  const noted = rows.map((row) => ({ ...row, v1: [0, 1, 2].map(() => random.pick(notes)).join(" ") }));
  return [rows, noted].map((some) => link({ "a.csv": csvOf(some) }).f1);
}

test("a useless column whose values recur does not hide the matches of a single text", () => {
  const [alone, beside] = besideNotes(
    ({ name, address, town }) => `${name} ${address.replace(/\d/g, "")} ${town}`,
  );
  expect(alone).toBeGreaterThan(0.5);
  expect(beside).toBeCloseTo(alone, 2);
});

// A known failure: the text passes for an address, so the useless column is taken for the title.
test.fails("nor those of a single text that holds numbers", () => {
  const [alone, beside] = besideNotes(({ name, address }) => `${name} ${address}`);
  expect(beside).toBeCloseTo(alone, 2);
});

test("the houses of one street are not merged for want of duplicates", () => {
  const streets = rowsOf("books", 100, 0)[0].map(({ title }) => `${title.split(" ", 2).join("")} Road`);
  const rows = [...new Set(streets)].flatMap((street, i) =>
    Array.from({ length: 20 }, (_, k) => ({
      entity: `${i}-${k}`,
      address: `${k + 1} ${street}`,
      postcode: `${20_000 + (i % 30)}`,
    })),
  );
  expect(link({ "a.csv": csvOf(rows) }).links).toBeLessThanOrEqual(20);
});
