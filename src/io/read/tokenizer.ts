import { viewOf } from "../../engine/columns/dictionary.ts";
import type { Batch } from "./batch.ts";
import { LineError } from "./faults.ts";
import { longField, MAX_FIELD_BYTES } from "./limits.ts";
import { PlainRows } from "./plain-rows.ts";
import { closingQuote, countLineEnds, CR, LF, QUOTE, readsAsRecords, unescapeQuotes } from "./quotes.ts";

export interface Dialect {
  /** Absent in a file of one column. */
  separator?: string;
  /** "lenient" takes a quote that does not enclose a whole field as data, where "strict" refuses it. */
  quotes: "none" | "lenient" | "strict";
  /** For a project's own tables: nothing is trimmed, and a field may have any length. */
  verbatim?: boolean;
}

const INCOMPLETE = -1;
const NOT_QUOTED = -2;
/** A run of fewer plain rows is not worth a call of the kernel, which then rests for some rows. */
const FEW_PLAIN = 8;
/** The end-of-file mark of DOS counts as padding. */
const PADDING = [9, 11, 12, 26, 32];

/**
 * The first place from `at` on whose byte is that of `separators`, which has it four times, or is no higher than CR. It
 * tests a word at a time: subtracting n from every byte sets the top bit of the first that is below n.
 */
function nextStop(view: DataView, at: number, separators: number): number {
  for (; ; at += 4) {
    const word = view.getInt32(at, true);
    const other = word ^ separators;
    const found = ((((word - 0x0e0e0e0e) | 0) & ~word) | (((other - 0x01010101) | 0) & ~other)) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & (0 - found))) >> 3);
  }
}

/** Splits UTF-8 text into rows and fields: RFC 4180, with any separator and any line end. */
export class Tokenizer {
  /** The first line with a field whose opening quote was taken as data. */
  strayQuoteLine?: number;
  private readonly separator: Buffer;
  /** By byte: 1 where a field may end. */
  private readonly stops = new Uint8Array(256);
  /** By byte: 1 for padding. */
  private readonly pads = new Uint8Array(256);
  /**
   * The row's fields that hold doubled quotes. They are unescaped in place only once the row is complete,
   * because an incomplete row is tokenized again.
   */
  private readonly escaped: number[] = [];
  private breaksInRow = 0;

  constructor(
    readonly dialect: Dialect,
    /** The line on which the next row begins. */
    public line = 1,
  ) {
    this.separator = Buffer.from(dialect.separator ?? "\n");
    if (!dialect.verbatim) for (const byte of PADDING) this.pads[byte] = 1;
    this.pads[this.separator[0]] = 0;
    for (const byte of [LF, CR, this.separator[0]]) this.stops[byte] = 1;
  }

  /**
   * Fills the batch with the complete rows among its first `end` bytes, and gives the bytes that they take.
   */
  split(batch: Batch, end: number, last: boolean): number {
    const { bytes, starts, ends, firsts, lines } = batch;
    const { stops, pads, separator } = this;
    const quote = this.dialect.quotes === "none" ? -1 : QUOTE;
    const step = separator.length;
    const view = viewOf(bytes);
    const separators = Math.imul(separator[0], 0x01010101);
    let count = 0;
    let field = 0;
    let rowStart = 0;
    bytes[end] = LF; // A sentinel, so that the inner loops need no test for the end.
    const plain =
      quote === QUOTE && step === 1 && separator[0] !== LF
        ? PlainRows.of(batch, end, separator[0])
        : undefined;
    let untilPlain = 0;
    rows: while (rowStart < end) {
      if (plain && --untilPlain < 0) {
        const taken = plain.take(rowStart, count);
        for (const next = count + taken; count < next;) lines[count++] = this.line++;
        field = firsts[count];
        if ((rowStart = plain.end) >= end) break;
        if (taken < FEW_PLAIN) untilPlain = 4 * FEW_PLAIN;
      }
      let at = rowStart;
      for (;;) {
        let byte = bytes[at];
        while (pads[byte] !== 0) byte = bytes[++at];
        const after = byte === quote ? this.quoted(batch, field, at, end, last) : NOT_QUOTED;
        if (after === INCOMPLETE) break rows;
        if (after === NOT_QUOTED) {
          const start = at;
          byte = bytes[(at = nextStop(view, at, separators))];
          while (stops[byte] === 0 || (byte > 127 && !this.endsField(bytes, at)))
            byte = bytes[(at = nextStop(view, at + 1, separators))];
          let stop = at;
          while (stop > start && pads[bytes[stop - 1]] !== 0) stop--;
          starts[field] = start;
          ends[field] = stop;
        } else byte = bytes[(at = after)];
        field++;
        if (byte === LF || byte === CR) break;
        at += step;
      }
      if (!last && (at === end || (at + 1 === end && bytes[at] === CR))) break;
      lines[count] = this.line;
      firsts[++count] = field;
      if (this.breaksInRow + this.escaped.length > 0 || at - rowStart > MAX_FIELD_BYTES) {
        this.finishRow(batch, firsts[count - 1], field, rowStart, at);
      }
      this.line++;
      rowStart = at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
    }
    this.breaksInRow = this.escaped.length = 0;
    batch.count = count;
    return Math.min(rowStart, end);
  }

  private endsField(bytes: Buffer, at: number): boolean {
    const { separator } = this;
    if (bytes[at] < 128) return this.stops[bytes[at]] !== 0;
    for (let i = 0; i < separator.length; i++) if (bytes[at + i] !== separator[i]) return false;
    return true;
  }

  /** Records the field that the quote at `open` begins, and gives the position of the separator after it. */
  private quoted(
    { bytes, starts, ends }: Batch,
    field: number,
    open: number,
    end: number,
    last: boolean,
  ): number {
    const { pads } = this;
    let close = open + 1;
    while (bytes[close] > QUOTE || (bytes[close] !== QUOTE && bytes[close] !== LF && bytes[close] !== CR))
      close++;
    const plain = bytes[close] === QUOTE && bytes[close + 1] !== QUOTE;
    if (!plain) close = closingQuote(bytes, open, end);
    const tooLong = close - open > 2 * MAX_FIELD_BYTES && !this.dialect.verbatim;
    if (close === end && !last && !tooLong) return INCOMPLETE;
    if (close === end || tooLong) return this.stray("A quote opens a field and is not closed.");
    let after = close + 1;
    while (pads[bytes[after]] !== 0) after++;
    if (!this.endsField(bytes, after)) return this.stray("A quoted field goes on after its closing quote.");
    let start = open + 1;
    while (start < close && this.isSpace(bytes[start])) start++;
    while (close > start && this.isSpace(bytes[close - 1])) close--;
    starts[field] = start;
    ends[field] = close;
    if (!plain) {
      this.breaksInRow += countLineEnds(bytes, open, after);
      this.escaped.push(field);
    }
    return after;
  }

  private isSpace(byte: number): boolean {
    return byte <= 32 && (byte === 32 || (byte >= 9 && byte <= CR)) && !this.dialect.verbatim;
  }

  private stray(fault: string): number {
    const line = this.line + this.breaksInRow;
    if (this.dialect.quotes === "strict") {
      const otherwise = this.dialect.verbatim
        ? ""
        : " If the quotes in this file are plain data, turn quoting off.";
      throw new LineError(line, `${fault} A quote inside a quoted field must be doubled.${otherwise}`);
    }
    this.strayQuoteLine ??= line;
    return NOT_QUOTED;
  }

  private finishRow(
    { bytes, starts, ends }: Batch,
    first: number,
    next: number,
    from: number,
    to: number,
  ): void {
    const { separator = "\n", quotes, verbatim } = this.dialect;
    if (
      this.breaksInRow > 0 &&
      quotes === "lenient" &&
      readsAsRecords(bytes.toString("utf8", from, to), separator, next - first)
    ) {
      throw new LineError(
        this.line,
        `A quote opens here and closes on line ${this.line + this.breaksInRow}, yet each of these lines also reads as a whole record. Turn quoting off if the quotes are data, or on if they enclose one field.`,
      );
    }
    for (const field of this.escaped) ends[field] = unescapeQuotes(bytes, starts[field], ends[field]);
    for (let field = first; field < next && !verbatim; field++) {
      if (ends[field] - starts[field] > MAX_FIELD_BYTES) throw longField(this.line);
    }
    this.line += this.breaksInRow;
    this.breaksInRow = this.escaped.length = 0;
  }
}
