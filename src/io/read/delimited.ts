import type { Row } from "./batch.ts";
import type { Chunks } from "./chunks.ts";
import { detectSeparators, type Sample, sampleRows } from "./dialect.ts";
import { Decoder } from "./encoding.ts";
import { LineError } from "./faults.ts";
import { findHeader, SAMPLE_ROWS } from "./header.ts";
import { longRow, MAX_ROW_BYTES } from "./limits.ts";
import { describeSeparator, parseSeparator } from "./separator.ts";
import { sideFileBatches } from "./side-file.ts";
import type { Detected, ReadOptions, Source } from "./table.ts";
import { TextWindow } from "./text-window.ts";
import { type Dialect, Tokenizer } from "./tokenizer.ts";

/**
 * The `sep=;` line by which Excel is told the separator. Excel pads it with separators when it saves the
 * file.
 */
const SEP_LINE = /^\s*"?sep=([^\r\n"])"?(?:\1|[ \t])*(?:\r\n|\r|\n|$)/iu;
const SAMPLE_BYTES = 32 * 1024;

export async function openDelimited(chunks: Chunks, options: ReadOptions, header: boolean): Promise<Source> {
  const decoder = new Decoder(options.encoding);
  const window = new TextWindow(decoder.decodeText(chunks));
  await window.fill(SAMPLE_BYTES);
  const [sepLine = "", declared] = SEP_LINE.exec(window.text.toString("utf8", 0, 1024)) ?? [];
  window.skip(Buffer.byteLength(sepLine));
  const sample = await takeSample(window, sepLine.split(/\r\n|\r|\n/).length);

  const given = parseSeparator(options.separator ?? "");
  const known = given ?? declared;
  const [separator, rival]: (string | undefined)[] = known
    ? [known]
    : detectSeparators(sample, options.quoting !== false, header);
  const dialect: Dialect = {
    separator,
    quotes: options.quoting ? "strict" : options.quoting === false ? "none" : "lenient",
  };
  const rows = sampleRows(sample, dialect);
  if (dialect.quotes === "lenient" && header && hasQuotedHeader(sample, dialect, rows))
    dialect.quotes = "strict";
  if (given && rows.every(({ cells }) => cells.length === 1)) refuseOtherSeparator(sample, given, header);
  const tokenizer = new Tokenizer(dialect, sample.line);

  const layout = separator ? `separated by ${describeSeparator(separator)}` : "in one column";
  function detected(): Detected {
    const notes: string[] = [];
    if (decoder.guessed) {
      notes.push(
        "The text is not UTF-8 and was read as Windows-1252. If accented letters look wrong, name the encoding.",
      );
    }
    if (rival)
      notes.push(
        `The rows could also be separated by ${describeSeparator(rival)}. If they are, give that separator.`,
      );
    if (tokenizer.strayQuoteLine) {
      notes.push(
        `A quote that begins a field but does not enclose it was kept as data, first on line ${tokenizer.strayQuoteLine}.`,
      );
    }
    return { description: `${decoder.encoding} text, ${layout}`, separator, notes };
  }
  return {
    sample: sampleRows(sample, dialect),
    batches: options.sideFile ? sideFileBatches(window, tokenizer) : window.batches(tokenizer),
    advice: `The file was read as ${layout}. Mend the row, put quotes around a value that holds the separator, or set the separator or quoting.`,
    detected,
  };
}

/** Enough of the start to hold the header and some records, however long they are. */
async function takeSample(window: TextWindow, line: number): Promise<Sample> {
  for (let size = SAMPLE_BYTES; ; size *= 4) {
    await window.fill(size + 1, line);
    const text = window.text.subarray(0, size);
    const sample = { text, line, last: window.last && text.length === window.text.length };
    const rows = sampleRows(sample, { separator: ",", quotes: "lenient" }).length;
    if (sample.last || rows >= SAMPLE_ROWS / 4 || (size > MAX_ROW_BYTES / 16 && rows > 1)) return sample;
    if (size > MAX_ROW_BYTES) throw longRow(line + rows);
  }
}

/**
 * Whether every column name is quoted. A program that writes such a header can be assumed to follow RFC 4180,
 * so a stray quote in its file is damage and not data.
 */
function hasQuotedHeader(sample: Sample, dialect: Dialect, rows: Row[]): boolean {
  const line = rows[findHeader(rows)]?.line;
  const raw = sampleRows(sample, { ...dialect, quotes: "none" }).find((row) => row.line === line);
  return raw !== undefined && raw.cells.every((cell) => /^(".*")?$/.test(cell));
}

function refuseOtherSeparator(sample: Sample, given: string, header: boolean): void {
  const [other] = header ? detectSeparators(sample, true, header) : [];
  if (other === undefined || other === " ") return;
  throw new LineError(
    sample.line,
    `The file is not separated by ${describeSeparator(given)}; it seems to be separated by ${describeSeparator(other)}. Give that separator, or leave it empty to have it detected.`,
  );
}
