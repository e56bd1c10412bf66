import { expect, test } from "vitest";
import { csvOf, generated, link, rowsOf } from "./support.ts";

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
