// Splits plain rows into fields, sixteen bytes at a time. src/io/read/plain-rows.ts lays out the memory, which begins
// with the text.

const LF: u8 = 10;
const CR: u8 = 13;
const SPACE: u8 = 32;
const QUOTE: u8 = 34;

let reached: u32 = 0;

/** Where the rows of the last call end. */
export function endOfPlainRows(): u32 {
  return reached;
}

/**
 * Takes the rows from `at` on, up to the first that is incomplete, or has a control character, or
 * a field that begins or ends with a space, or a quote other than two around a whole field. It writes each field's start
 * and end, and for each row the number of fields so far, counted from `field`. Gives the number of rows.
 */
// prettier-ignore
export function splitPlainRows(
  at: u32, end: u32, separator: u8, field: u32, starts: usize, ends: usize, firsts: usize,
): u32 {
  let rows: u32 = 0;
  let start = at;
  let quotes: u32 = 0;
  for (reached = at; at < end; at += 16) {
    const bytes = v128.load(at);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(separator)), i8x16.eq(bytes, i8x16.splat(QUOTE)));
    let stops = <u32>i8x16.bitmask(v128.or(marks, i8x16.lt_u(bytes, i8x16.splat(SPACE))));
    for (; stops != 0; stops &= stops - 1) {
      const stop = at + ctz(stops);
      const byte = load<u8>(stop);
      // A line end in the last byte may be half of one.
      if (stop + 1 >= end) return rows;
      if (byte == QUOTE) quotes++;
      if (byte == QUOTE || stop < start) continue;
      const endsRow = byte == LF || byte == CR;
      if (byte != separator && !endsRow) return rows;
      let last = stop;
      if (quotes != 0) {
        if (quotes != 2 || load<u8>(start++) != QUOTE || load<u8>(--last) != QUOTE) return rows;
        quotes = 0;
      }
      if (last > start && (load<u8>(start) == SPACE || load<u8>(last - 1) == SPACE)) return rows;
      store<u32>(starts + 4 * field, start);
      store<u32>(ends + 4 * field++, last);
      start = stop + 1;
      if (!endsRow) continue;
      if (byte == CR && load<u8>(start) == LF) start++;
      store<u32>(firsts + 4 * rows++, field);
      reached = start;
    }
  }
  return rows;
}
