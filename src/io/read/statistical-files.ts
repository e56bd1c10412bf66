import { basename } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { printable } from "../../engine/words.ts";
import { beginsWith } from "./chunks.ts";

// The files of SAS, SPSS and Stata. Each test asks for more than a word that a text file could begin with.

interface Format {
  name: string;
  program: string;
  recognises(start: Buffer): boolean;
  /** The commands that export `file` as `csv`. None overwrites a file. */
  commands(file: string, csv: string): string;
}

const SAS_MAGIC = `${"\0".repeat(12)}\xc2\xea\x81\x60\xb3\x14\x11\xcf\xbd\x92\x08\0\x09\xc7\x31\x8c`;

/** The first two records of 80 bytes, which have no line end between them. */
const transportHeader = (library: string): string =>
  `HEADER RECORD*******${library.padEnd(8)}HEADER RECORD!!!!!!!${"0".repeat(30)}  SAS     `;

const sasExport = (data: string, csv: string): string =>
  `proc export data=${data} outfile="${csv}" dbms=csv; run;`;
const spssExport = (csv: string): string =>
  `SAVE TRANSLATE /OUTFILE="${csv}" /TYPE=CSV /ENCODING="UTF8" /FIELDNAMES.`;

/** After the mark and the product's name comes a layout code, 2 or 3, in either byte order. */
const isSpssSystem = (start: Buffer): boolean =>
  (beginsWith(start, "$FL2") || beginsWith(start, "$FL3")) &&
  /^(0[23]000000|0000000[23])$/.test(start.toString("hex", 64, 68));

/** In lines of 80 characters: 200 of greeting, a table of the 256 characters, and the signature. */
function isSpssPortable(start: Buffer): boolean {
  const lines = start.toString("latin1", 0, 512).split(/\r\n|\r|\n/);
  const text = lines.map((line) => line.padEnd(80)).join("");
  return text.startsWith("0123456789ABCDEF", 264) && text.startsWith("SPSSPORT", 456);
}

/** Up to Stata 12: the release, the byte order, the file type 1, and counts and a label with zero bytes. */
const isOldStata = (start: Buffer): boolean =>
  start[0] >= 102 &&
  start[0] <= 115 &&
  start[1] <= 2 &&
  start[2] === 1 &&
  start[3] <= 1 &&
  start.subarray(4, 109).includes(0) &&
  // Zero is the byte order of release 102 alone; otherwise it is half of a UTF-16 character.
  (start[1] > 0 || start[0] === 102);

const isNewStata = (start: Buffer): boolean =>
  /^<stata_dta><header><release>\d+<\/release><byteorder>/.test(start.toString("latin1", 0, 64));

const FORMATS: Format[] = [
  {
    name: "a SAS data set (.sas7bdat)",
    program: "SAS",
    recognises: (start) => beginsWith(start, SAS_MAGIC),
    commands: (file, csv) => sasExport(`"${file}"`, csv),
  },
  {
    name: "a SAS transport file (.xpt)",
    program: "SAS",
    recognises: (start) => beginsWith(start, transportHeader("LIBRARY")),
    commands: (file, csv) =>
      `libname xp xport "${file}"; proc copy in=xp out=work; run; ${sasExport("_last_", csv)}`,
  },
  {
    name: "a SAS transport file (.xpt) of version 8",
    program: "SAS",
    recognises: (start) => beginsWith(start, transportHeader("LIBV8")),
    commands: (file, csv) => `%xpt2loc(filespec="${file}"); ${sasExport("_last_", csv)}`,
  },
  {
    name: "a SAS transport file made by PROC CPORT",
    program: "SAS",
    recognises: (start) => beginsWith(start, `${"**COMPRESSED** ".repeat(4)}**COMPRESSED********`),
    commands: (file, csv) => `proc cimport infile="${file}" library=work; run; ${sasExport("_last_", csv)}`,
  },
  {
    name: "an SPSS file (.sav or .zsav)",
    program: "SPSS",
    recognises: isSpssSystem,
    commands: (file, csv) => `GET FILE="${file}".\n${spssExport(csv)}`,
  },
  {
    name: "an SPSS portable file (.por)",
    program: "SPSS",
    recognises: isSpssPortable,
    commands: (file, csv) => `IMPORT FILE="${file}".\n${spssExport(csv)}`,
  },
  {
    name: "a Stata file (.dta)",
    program: "Stata",
    recognises: (start) => isNewStata(start) || isOldStata(start),
    commands: (file, csv) => `use "${file}"\nexport delimited using "${csv}"`,
  },
];

/** Refuses such a file with the commands that export it. `start` is its first bytes, unpacked if `gzipped`. */
export function refuseStatisticalFile(path: string, start: Buffer, gzipped: boolean): void {
  const format = FORMATS.find(({ recognises }) => recognises(start));
  if (!format) return;
  const file = printable(basename(path)).replace(/\.gz$/i, "");
  const stem = file.replace(/\.[^.]*$/, "");
  const commands = format.commands(file, /\.csv$/i.test(file) ? `${stem}_export.csv` : `${stem}.csv`);
  const remedy = gzipped ? ", compressed with gzip. Unpack it, and export" : ". Export";
  throw new InputError(
    `This is ${format.name}${remedy} it as CSV. In ${format.program}:\n${commands.replace(/^/gm, "  ")}`,
  );
}
