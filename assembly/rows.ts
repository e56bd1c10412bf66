// Rows of a table as delimited text. src/io/write/row-copier.ts lays out the memory.

/**
 * Memory begins with `COLUMN` bytes for each column of a batch: the address of its cells' places; that of the text in
 * which those lie, or 0 if they are integers to be written; and the bytes that follow each cell, and their number.
 */
const COLUMN: usize = 16;
/** Text is copied so many bytes at a time, so that the usual value takes one turn. */
const STEP: usize = 32;

let written: usize = 0;

/** Where the text of the last call ends. */
export function endOfRows(): usize {
  return written;
}

function writeInteger(value: u32, at: usize): usize {
  let end = at + 1;
  for (let limit: u64 = 10; limit <= <u64>value; limit *= 10) end++;
  for (let digit = end; digit > at; value /= 10) store<u8>(--digit, 48 + (value % 10));
  return end;
}

function copy(from: usize, to: usize, end: usize): void {
  do {
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    from += STEP;
    to += STEP;
  } while (to < end);
}

/** Turns codes into the starts of their values, and gives each value its place after the last. Gives their length, if that is within `most`. */
export function placeValues(codes: usize, count: u32, offsets: usize, places: usize, most: u32): i32 {
  let total: u32 = 0;
  for (let at: usize = 0; at < 4 * <usize>count; at += 4) {
    const entry = offsets + 4 * load<u32>(codes + at);
    store<u32>(codes + at, load<u32>(entry));
    store<u32>(places + at, total);
    total += load<u32>(entry, 4) - load<u32>(entry);
    if (total > most) return -1;
  }
  store<u32>(places + 4 * count, total);
  return total;
}

export function copyValues(starts: usize, count: u32, bytes: usize, places: usize, text: usize): void {
  for (let at: usize = 0; at < 4 * <usize>count; at += 4)
    copy(bytes + load<u32>(starts + at), text + load<u32>(places + at), text + load<u32>(places + at, 4));
}

/** Writes whole rows from `at` on, as far as they stay below `limit`, and gives the first that is left. */
export function writeRows(row: u32, rows: u32, width: u32, at: usize, limit: usize): u32 {
  for (written = at; row < rows; row++, written = at) {
    for (let column: usize = 0; column < <usize>width * COLUMN; column += COLUMN) {
      const place = load<u32>(column) + 4 * row;
      const text = load<u32>(column, 4);
      if (text == 0) at = writeInteger(load<u32>(place), at);
      else {
        const end = at + load<u32>(place, 4) - load<u32>(place);
        if (end > limit) return row;
        copy(text + load<u32>(place), at, end);
        at = end;
      }
      store<u32>(at, load<u32>(column, 8));
      at += load<u32>(column, 12);
      if (at > limit) return row;
    }
  }
  return row;
}
