import { writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { valuesOf } from "../../../src/engine/columns/dictionary.ts";
import { InputError } from "../../../src/engine/errors.ts";
import { rowAt } from "../../../src/io/read/batch.ts";
import { readDataset } from "../../../src/io/read/files.ts";
import { batchFor } from "../../../src/io/read/text-window.ts";
import { type Dialect, Tokenizer } from "../../../src/io/read/tokenizer.ts";
import { fileOf, gridOf } from "./support.ts";

const SETTINGS = { seed: 3, numRuns: 1000 };
const textOf = (pieces: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: "max" });
const PIECES = ["a", "1", "é", "¦", "§", "😀", " ", "\t", ",", ";", '"', "\n", "\r", "\r\n"];

/** Feeds the tokenizer `step` more bytes at a time, as the scanner does with larger steps. */
function tokenize(text: string, dialect: Dialect, step = Infinity) {
  const bytes = Buffer.from(text);
  const tokenizer = new Tokenizer(dialect);
  const batch = batchFor(bytes.length);
  const rows = [];
  for (let from = 0, to = 0; to < bytes.length;) {
    to = Math.min(to + step, bytes.length);
    while ((bytes[to] & 0xc0) === 0x80) to++;
    from += tokenizer.split(batch, bytes.copy(batch.bytes, 0, from, to), to === bytes.length);
    for (let row = 0; row < batch.count; row++) rows.push(rowAt(batch, row, (cell) => cell));
  }
  return { rows, stray: tokenizer.strayQuoteLine };
}

const tables = fc
  .record({
    width: fc.integer({ min: 2, max: 4 }),
    separator: fc.constantFrom(",", ";", "\t", " ", "§"),
    end: fc.constantFrom("\n", "\r\n", "\r"),
    always: fc.boolean(),
  })
  .chain(({ width, separator, end, always }) =>
    fc.array(fc.array(textOf(PIECES, 5), { minLength: width, maxLength: width })).map((rows) => {
      const write = (cell: string) =>
        always || /["\r\n]/.test(cell) || cell.includes(separator) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const names = ["w", "x", "y", "z"].slice(0, width);
      return {
        separator,
        text: [names, ...rows].map((row) => row.map(write).join(separator) + end).join(""),
      };
    }),
  );

test("the tokenizer agrees with csv-parse, wherever the chunks end", () => {
  fc.assert(
    fc.property(tables, fc.integer({ min: 1, max: 30 }), ({ text, separator }, step) => {
      const { rows } = tokenize(text, { separator, quotes: "strict", verbatim: true }, step);
      expect(rows.map(({ cells }) => cells)).toEqual(parse(text, { delimiter: separator }));
    }),
    SETTINGS,
  );
});

test("a whole reading agrees with csv-parse, trimmed and without blank rows", async () => {
  const path = fileOf("");
  await fc.assert(
    fc.asyncProperty(tables, async ({ text, separator }) => {
      writeFileSync(path, text);
      const expected = parse(text, { delimiter: separator }).map((row) => row.map((cell) => cell.trim()));
      const { dataset } = await readDataset(path, { separator, quoting: true });
      expect(gridOf(dataset)).toEqual(expected.filter((row) => row.some(Boolean)));
    }),
    { ...SETTINGS, numRuns: 300 },
  );
});

test("without quoting, the tokenizer is a plain split", () => {
  fc.assert(
    fc.property(textOf(PIECES, 40), (text) => {
      const { rows } = tokenize(`${text}x`, { separator: "§", quotes: "none" }, 3);
      const lines = `${text}x`.split(/\r\n|\r|\n/);
      expect(rows).toEqual(
        lines.map((line, i) => ({ line: i + 1, cells: line.split("§").map((cell) => cell.trim()) })),
      );
    }),
    SETTINGS,
  );
});

test("malformed text splits the same wherever the chunks end", () => {
  const outcome = (text: string, step?: number) => {
    try {
      return tokenize(text, { separator: ",", quotes: "lenient" }, step);
    } catch (error) {
      return error;
    }
  };
  fc.assert(
    fc.property(textOf([...PIECES, '"', '"', ","], 30), fc.integer({ min: 1, max: 5 }), (text, step) => {
      expect(outcome(text, step)).toEqual(outcome(text));
    }),
    { ...SETTINGS, numRuns: 5000 },
  );
});

test("a long text, whose plain rows go to the kernel, splits as it does in short pieces", () => {
  const plain = fc.constantFrom("ab", "", "a b", "é", '"a"', '""', "0123456789abcdefghij");
  const field = fc.oneof({ weight: 40, arbitrary: plain }, { weight: 1, arbitrary: textOf(PIECES, 4) });
  const row = fc.tuple(fc.array(field, { minLength: 1, maxLength: 5 }), fc.constantFrom("\n", "\r\n", "\r"));
  const outcome = (text: string, dialect: Dialect, step?: number) => {
    try {
      return JSON.stringify(tokenize(text, dialect, step));
    } catch (error) {
      return String(error);
    }
  };
  fc.assert(
    fc.property(
      fc.array(row, { minLength: 40, maxLength: 60 }),
      fc.constantFrom(",", "\t", " "),
      fc.boolean(),
      (rows, separator, verbatim) => {
        const some = rows.map(([fields, end]) => fields.join(separator) + end).join("");
        const text = some.repeat(Math.ceil(70_000 / some.length));
        const dialect: Dialect = { separator, quotes: "lenient", verbatim };
        expect(outcome(text, dialect) === outcome(text, dialect, 5000)).toBe(true);
      },
    ),
    { ...SETTINGS, numRuns: 30 },
  );
});

test("a large file, whose recent values the kernel remembers, keeps every value and numbers them as they come", async () => {
  // They differ only in length, or only in the last byte, on both sides of the longest that is remembered.
  const values = Array.from({ length: 40 }, (_, length) =>
    ["a", "b", "é"].map((last) => "a".repeat(length) + last),
  );
  const alike = ["", ...values.flat()];
  const rows = Array.from({ length: 90_000 }, (_, i) => [
    `id${i}`,
    alike[(i * 37) % (i < 50_000 ? 50 : alike.length)],
    String((i * i) % Math.ceil(1 + i / 5)),
  ]);
  const { dataset } = await readDataset(fileOf(["x,y,z", ...rows].join("\n")), {});
  expect(gridOf(dataset).slice(1).join("\n") === rows.join("\n")).toBe(true);
  dataset.columns.forEach(({ dictionary }, c) =>
    expect(valuesOf(dictionary).join() === [...new Set(rows.map((row) => row[c]))].join()).toBe(true),
  );
});

test("any bytes give a result or an input error", async () => {
  const path = fileOf("");
  const marks = [
    "\xef\xbb\xbf",
    "\xff\xfe",
    "\x1f\x8b",
    "PK\x03\x04",
    "PAR1\x15",
    "sep=;\n",
    "key_dsa,",
    "",
    "",
    "",
    "",
    "",
  ];
  const pieces = [...'aa11,,;; \t""\n\n\r#\xe9\x81\0', "\xc3\xa9", "\xc2\xa0"];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...marks), textOf(pieces, 40), async (mark, text) => {
      writeFileSync(path, mark + text, "latin1");
      const result = await readDataset(path, {}).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
      else expect(new Set(gridOf(result.dataset)[0]).size).toBe(result.dataset.columns.length);
    }),
    SETTINGS,
  );
});
