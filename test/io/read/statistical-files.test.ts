import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { relais } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { grid, read } from "./support.ts";

const bytes = (text: string) => Buffer.from(text.padEnd(600, "\0"), "latin1");
const transport = (name: string) =>
  bytes(`HEADER RECORD*******${name} HEADER RECORD!!!!!!!000000000000000000000000000000  SAS     SAS     `);
const system = (mark: string, layout: string) => bytes(`${mark}@(#) SPSS DATA FILE`.padEnd(64) + layout);
const PORTABLE = `${"ASCII SPSS PORT FILE".padEnd(40).repeat(5)}${`${"0".repeat(64)}0123456789ABCDEFGHIJ`.padEnd(256, "0")}SPSSPORTA8/20200101`;
const STATA = /Stata file[^]*use "in.txt"\n +export delimited using "in.csv"/;

test.each([
  [
    "sas7bdat",
    Buffer.from(`${"00".repeat(12)}c2ea8160b31411cfbd92080009c7318c181f1011`, "hex"),
    /proc export data="in.txt" outfile="in.csv" dbms=csv; run;/,
  ],
  ["xpt 5", transport("LIBRARY"), /libname xp xport "in.txt";.*proc export/],
  ["xpt 8", transport("LIBV8  "), /%xpt2loc.*proc export/],
  ["sav", system("$FL2", "\x02\0\0\0"), /GET FILE="in.txt"\.\n +SAVE TRANSLATE/],
  ["big-endian sav", system("$FL2", "\0\0\0\x02"), /SAVE TRANSLATE/],
  ["zsav", system("$FL3", "\x02\0\0\0"), /SAVE TRANSLATE/],
  ["por", Buffer.from(PORTABLE.replace(/.{80}/g, "$&\r\n")), /IMPORT FILE="in.txt"/],
  ["dta 118", bytes("<stata_dta><header><release>118</release><byteorder>LSF"), STATA],
  ["dta 114", bytes("\x72\x02\x01\0\x03\0\x09\0\0\0"), STATA],
  ["big-endian dta 105", bytes("\x69\x01\x01\0\0\x03\0\0\0\x09"), STATA],
])("%s is refused with the commands that export it", async (_, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
  await expect(read(gzipSync(content))).rejects.toThrow(message);
});

test.each([
  "$FL2@(#)",
  "$FL3",
  "<stata_dta>",
  "HEADER RECORD*******LIBRARY",
  "SPSSPORT",
  "ASCII SPSS PORT FILE",
  "r",
  "f",
])("text that begins with %s is read", async (name) => {
  const text = `${name},b\n${"x,y\n".repeat(200)}`;
  for (const content of [text, gzipSync(text), iconv.encode(text, "utf-16le")])
    expect((await grid(content))[0]).toEqual([name, "b"]);
});

test("the command ends with 2", () => {
  const folder = scratch({ "people.dta": bytes("\x72\x02\x01\0\x03\0") });
  const { status, stderr } = relais(folder, ["profile", "people.dta"]);
  expect(status).toBe(2);
  expect(stderr).toContain('\n  export delimited using "people.csv"');
});
