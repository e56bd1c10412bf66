import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { cellsOf, CENSUS, linkCensus, tablesOf } from "./census.ts";
import { parquetOf } from "./parquet.ts";
import { fileOf } from "./support.ts";

type Content = string | Uint8Array;
const rewrite = (text: string, row: (cells: string[]) => string, end = "\n") =>
  cellsOf(text)
    .map((cells) => row(cells) + end)
    .join("");

/** Accents in a column that is not compared, so that the encodings differ. */
const TEXTS = CENSUS.map((text) => text.replace(/^[AB];/gm, "Città’$&"));

const FORMS: Record<string, [save: (text: string) => Content | Promise<Content>, keys?: object]> = {
  "quoted commas with a mark and CRLF": [
    (text) => `\ufeff${rewrite(text, (cells) => cells.map((cell) => `"${cell}"`).join(), "\r\n")}`,
  ],
  "tabs in UTF-16": [(text) => iconv.encode(text.replaceAll(";", "\t"), "utf-16")],
  "Windows-1252 with CR and a sep= line": [
    (text) => iconv.encode(`sep=|\r${rewrite(text, (cells) => cells.join("|"), "\r")}`, "cp1252"),
  ],
  "a named encoding, unquoted": [
    (text) => iconv.encode(text, "macintosh"),
    { dsaEncoding: "macintosh", dsbEncoding: "macintosh", Quoting: "N" },
  ],
  spaces: [
    (text) =>
      rewrite(text, (cells) => cells.map((cell) => (cell.includes(" ") ? `"${cell}"` : cell)).join(" ")),
  ],
  "a title, blank rows, padding and trailing separators": [
    (text) => `Census, 1990\n\n${rewrite(text, (cells) => ` ${cells.join(" ; ")} ;`, "\n;;\n")}`,
  ],
  gzip: [(text) => gzipSync(text)],
  xlsx: [
    (text) =>
      writeXlsx(
        cellsOf(text).map((cells) =>
          cells.map((cell) => (/^[1-9]\d*$/.test(cell) ? Number(cell) : cell || null)),
        ),
      ).toBuffer(),
  ],
  Parquet: [(text) => parquetOf(`FROM read_csv('${fileOf(text)}', delim = ';', all_varchar = true)`)],
};

let clean: string[] | undefined;

test.each(Object.entries(FORMS))("the census gives the same links as %s", async (_, [save, keys]) => {
  clean ??= tablesOf(linkCensus(TEXTS[0], TEXTS[1]));
  expect(clean[2].split("\n").length).toBeGreaterThan(150);
  expect(tablesOf(linkCensus(await save(TEXTS[0]), await save(TEXTS[1]), keys))).toEqual(clean);
});
