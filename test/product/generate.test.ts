import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { generate, SHAPES, textOf, writeFiles } from "../../bench/generate/index.ts";
import type { GeneratedFile } from "../../bench/generate/shape.ts";
import { InputError } from "../../src/engine/errors.ts";
import { detectDateFormats } from "../../src/engine/prepare/dates.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const text = (file: GeneratedFile) => [...textOf(file)].join("");
const values = (file: GeneratedFile, ...names: string[]) =>
  Array.from(file.rows(), (row) => names.map((name) => row[file.columns.indexOf(name)]).join());
function inBoth([a, b]: GeneratedFile[], ...names: string[]) {
  const inA = new Set(values(a, ...names));
  return values(b, ...names).filter((value) => inA.has(value)).length;
}

test("the training files are the generator's, with 327 true matches", () => {
  const files = generate("census", { size: 449 });
  for (const file of files)
    expect(readFileSync(join(ROOT, "training_data", file.name), "utf8")).toBe(text(file));
  expect(files.map((file) => new Set(values(file, "IDENTIFIER")).size)).toEqual([449, 392]);
  expect(files.map((file) => [...file.rows()].length)).toEqual([449, 392]);
  expect(inBoth(files, "IDENTIFIER")).toBe(327);
});

test.each(SHAPES.map((shape) => shape.name))(
  "%s is written as its rows, which the seed decides",
  async (shape) => {
    const [file] = generate(shape, { size: 1500, seed: 5 }).reverse();
    const [path] = await writeFiles([file], scratch());
    expect(parse(readFileSync(path), { delimiter: file.separator })).toEqual([file.columns, ...file.rows()]);
    expect(text(generate(shape, { size: 1500, seed: 5 }).at(-1)!)).toBe(text(file));
    expect(text(generate(shape, { size: 1500, seed: 6 }).at(-1)!)).not.toBe(text(file));
  },
);

test.each(["households", "weak", "firms", "payments"])("%s has exactly the overlap asked for", (shape) => {
  const common = [0, 0.05, 1].map((overlap) => inBoth(generate(shape, { size: 400, overlap }), "entity"));
  expect(common).toEqual([0, 20, 400]);
});

test("households with nobody in common still share families, and spell dates differently", () => {
  const files = generate("households", { size: 1000, overlap: 0 });
  expect(inBoth(files, "surname", "street")).toBeGreaterThan(400);
  expect(inBoth(files, "record_id")).toBe(0);
  expect(files.map((file) => detectDateFormats(values(file, "birth_date")))).toEqual([
    ["YYYY-MM-DD"],
    ["DD/MM/YYYY"],
  ]);
});

test("duplicates has the share of repeats asked for", () => {
  const people = (overlap: number) =>
    new Set(values(generate("duplicates", { size: 1000, overlap })[0], "entity")).size;
  expect([0, 0.02, 0.5].map(people)).toEqual([1000, 980, 500]);
});

test.each([{ size: 0 }, { size: NaN }, { size: 9, overlap: 2 }, { size: 9, seed: 0.5 }])(
  "%j is refused",
  (options) => {
    expect(() => generate("weak", options)).toThrow(InputError);
  },
);
