import { InputError } from "../../engine/errors.ts";
import { beginsWith, type Chunks, gunzip, peek } from "./chunks.ts";
import { openDelimited } from "./delimited.ts";
import { refuseStatisticalFile } from "./statistical-files.ts";
import type { HeadedRows, ReadOptions, Source } from "./table.ts";

const UNPACK = "Unpack it first, or compress it with gzip.";
const UNREADABLE = [
  [
    "\xd0\xcf\x11\xe0",
    "an .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV.",
  ],
  ["\xfd7zXZ\0", `compressed with xz. ${UNPACK}`],
  ["\x28\xb5\x2f\xfd", `compressed with zstd. ${UNPACK}`],
  ["BZh91AY&SY", `compressed with bzip2. ${UNPACK}`],
  ["7z\xbc\xaf", `a 7-Zip archive. ${UNPACK}`],
  ["%PDF-", "a PDF document. Give the table as delimited text, .xlsx or Parquet."],
  ["SQLite format 3\0", "an SQLite database. Export it as CSV or Parquet."],
];

const isZip = (start: Buffer): boolean => beginsWith(start, "PK\x03\x04");
/**
 * A text file may begin with "PAR1" too, so the binary bytes that follow it in Parquet are required as well.
 */
const isParquet = (start: Buffer): boolean =>
  beginsWith(start, "PAR1") && (start[4] === 0x15 || start.includes(0));

/** Opens a file as what its first bytes say it is, whatever its name. */
export async function openSource(
  path: string,
  file: Chunks,
  options: ReadOptions,
  header: boolean,
): Promise<Source | HeadedRows> {
  const [start, chunks] = await peek(file);
  if (isZip(start)) return (await import("./xlsx/xlsx.ts")).openWorkbook(path, options);
  if (isParquet(start)) return (await import("./parquet/parquet.ts")).openParquet(path);
  const unreadable = UNREADABLE.find(([mark]) => beginsWith(start, mark));
  if (unreadable) throw new InputError(`This is ${unreadable[1]}`);
  refuseStatisticalFile(path, start, false);
  if (!beginsWith(start, "\x1f\x8b")) return openDelimited(chunks, options, header);

  const [inner, unpacked] = await peek(gunzip(chunks));
  if (isZip(inner) || isParquet(inner))
    throw new InputError("Only delimited text is read from a .gz file. Unpack it first.");
  refuseStatisticalFile(path, inner, true);
  const source = await openDelimited(unpacked, options, header);
  return {
    ...source,
    detected() {
      const detected = source.detected();
      return { ...detected, description: `gzip-compressed ${detected.description}` };
    },
  };
}
