// Finds the comparison patterns of a tile of pairs, 32 columns at a time. This is AssemblyScript;
// src/engine/compare/tiles.ts fills the memory. The constants in capitals are byte offsets into it.

const TILE_ROWS: u32 = 1024;
const TILE_COLUMNS: u32 = 4096;
const LIST: usize = 4 * TILE_COLUMNS;

/** One variable's codes in the rows and in the columns. `numberValues` replaces each by its place among the distinct ones. */
const ROWS: usize = 0;
const COLUMNS: usize = LIST;
const DISTINCT_ROWS: usize = 2 * LIST;
const DISTINCT_COLUMNS: usize = 3 * LIST;
/** The places of the columns' values that agree with one value of the rows. */
const HITS: usize = 4 * LIST;
/** For each row, the first column that forms a pair with it. */
const FIRST_OPEN: usize = 5 * LIST;
/**
 * The number of patterns listed; of pairs only counted, which agree on nothing or on the common variable alone; and of the
 * pairs that `listPairs` wrote.
 */
const TOTALS: usize = 6 * LIST;
/** A run is the pairs of one row, one word and one pattern. A row is begun only while each of its columns could add one. */
const MOST_RUNS: u32 = 2 * TILE_COLUMNS;
/** Four numbers for each pattern that has runs: the pattern, the number of its pairs, its last run, and its slot. */
const PATTERNS: usize = 7 * LIST;
/** Four numbers for each run: the one before it with that pattern or -1, the row, the word's first column, and the bits. */
const RUNS: usize = PATTERNS + 16 * MOST_RUNS;
/** The columns that hold each distinct value, as linked lists. */
const FIRST: usize = RUNS + 16 * MOST_RUNS;
const NEXT: usize = FIRST + LIST;
const SLOTS: usize = NEXT + LIST;
/** For each variable, where the bits of the current row lie, and its current word. */
const CURRENT: usize = SLOTS + 4 * LIST;
/** A bit for each pair that is to be compared. */
const OPEN: usize = CURRENT + LIST;
/**
 * For each variable a plane, which has a bit for each pair that agrees on it. Rows with one value share their bits, so
 * a plane begins with the address of each row's.
 */
const PLANES: usize = OPEN + (TILE_ROWS * TILE_COLUMNS) / 8;
const PLANE_BYTES: u32 = 4 * TILE_ROWS + ((TILE_ROWS + 1) * TILE_COLUMNS) / 8;

let rows: u32 = 0;
let columns: u32 = 0;
/** Of the bits of one row. */
let rowBytes: u32 = 0;
let shift: u32 = 0;
/** Of the plane being marked: the bits of the rows' first distinct value. */
let marked: usize = 0;
let patterns: u32 = 0;

function bitsOf(plane: u32, row: u32): usize {
  return load<u32>(plane * PLANE_BYTES + 4 * row, PLANES);
}

export function openTile(rowCount: u32, columnCount: u32): void {
  rows = rowCount;
  columns = columnCount;
  rowBytes = 4 * ((columns + 31) >> 5);
  for (let row: u32 = 0, at = OPEN; row < rows; row++) {
    const from = load<u32>(4 * row, FIRST_OPEN);
    for (let first: u32 = 0; first < columns; first += 32, at += 4) {
      const fromThere = from <= first ? -1 : from < first + 32 ? -1 << from : 0;
      store<u32>(at, fromThere & (-1 >>> (32 - min(32, columns - first))));
    }
  }
}

function slotOf(code: i32, distinct: usize): usize {
  let slot = (<u32>(code * 0x9e3779b1)) >> shift;
  for (let place: i32; (place = load<i32>(4 * slot, SLOTS)) >= 0; slot = (slot + 1) & ((<u32>-1) >> shift))
    if (load<i32>(distinct + 4 * place) == code) break;
  return SLOTS + 4 * slot;
}

/** Gives the number of distinct codes. A missing value stays negative. */
function numberValues(codes: usize, count: u32, distinct: usize): u32 {
  shift = clz(count) - 1;
  memory.fill(SLOTS, 255, 4 << (32 - shift));
  let found: u32 = 0;
  for (let at = codes; at < codes + 4 * count; at += 4) {
    const code = load<i32>(at);
    if (code < 0) continue;
    const slot = slotOf(code, distinct);
    if (load<i32>(slot) < 0) {
      store<i32>(distinct + 4 * found, code);
      store<i32>(slot, found++);
    }
    store<i32>(at, load<i32>(slot));
  }
  return found;
}

/** Begins a variable's plane, with no pair agreeing. Gives the number of distinct values in the rows. */
export function placeRows(plane: u32): u32 {
  const count = numberValues(ROWS, rows, DISTINCT_ROWS);
  const starts = PLANES + plane * PLANE_BYTES;
  // The bits before `marked` stay empty, for missing values.
  marked = starts + 4 * rows + rowBytes;
  memory.fill(marked - rowBytes, 0, (count + 1) * rowBytes);
  for (let row: u32 = 0; row < rows; row++)
    store<u32>(starts + 4 * row, marked + max(-1, load<i32>(4 * row, ROWS)) * rowBytes);
  return count;
}

/** Follows `placeRows`, and gives the number of distinct values in the columns. */
export function placeColumns(): u32 {
  const count = numberValues(COLUMNS, columns, DISTINCT_COLUMNS);
  memory.fill(FIRST, 255, 4 * count);
  for (let column: u32 = 0; column < columns; column++) {
    const place = load<i32>(4 * column, COLUMNS);
    if (place < 0) continue;
    store<i32>(4 * column, load<i32>(4 * place, FIRST), NEXT);
    store<i32>(4 * place, column, FIRST);
  }
  return count;
}

function mark(ofRows: u32, ofColumns: u32): void {
  const bits = marked + ofRows * rowBytes;
  for (let column = load<i32>(4 * ofColumns, FIRST); column >= 0; column = load<i32>(4 * column, NEXT)) {
    const word = bits + 4 * (column >> 5);
    store<u32>(word, load<u32>(word) | (1 << column));
  }
}

/** Marks the pairs of one distinct value of the rows with the first `count` of `HITS`. */
export function markHits(place: u32, count: u32): void {
  for (let hit: u32 = 0; hit < count; hit++) mark(place, load<u32>(4 * hit, HITS));
}

/** Marks the pairs of equal values. `count` is what `placeRows` gave. */
export function markEqual(count: u32): void {
  for (let place: u32 = 0; place < count; place++) {
    const equal = load<i32>(slotOf(load<i32>(4 * place, DISTINCT_ROWS), DISTINCT_COLUMNS));
    if (equal >= 0) mark(place, equal);
  }
}

/** Leaves out the pairs that agree in a plane. */
export function closePairs(plane: u32): void {
  for (let row: u32 = 0, open = OPEN; row < rows; row++, open += rowBytes) {
    const bits = bitsOf(plane, row);
    for (let at: u32 = 0; at < rowBytes; at += 4)
      store<u32>(open + at, load<u32>(open + at) & ~load<u32>(bits + at));
  }
}

/** The address of a pattern in `PATTERNS`, where it is added if new. A slot counts only if its entry names it, so none is cleared. */
function entryOf(pattern: i32): usize {
  let slot = (<u32>(pattern * 0x9e3779b1)) >> 18;
  for (; ; slot = (slot + 1) & (2 * MOST_RUNS - 1)) {
    const place = load<u32>(4 * slot, SLOTS);
    if (place >= patterns || load<u32>(16 * place, PATTERNS + 12) != slot) break;
    if (load<i32>(16 * place, PATTERNS) == pattern) return PATTERNS + 16 * place;
  }
  store<u32>(4 * slot, patterns, SLOTS);
  v128.store(16 * patterns, i32x4(pattern, 0, -1, slot), PATTERNS);
  return PATTERNS + 16 * patterns++;
}

/**
 * Lists the runs of as many rows as there is room for, and gives the next row. It reads the pattern of one pair, and
 * finds the others of its word with that pattern by bit operations. Unless `common` is negative, the pairs that agree
 * on no other variable are only counted.
 */
export function listRuns(row: u32, planes: u32, common: i32): u32 {
  let runs: u32 = 0;
  let unlike: u32 = 0;
  let onCommon: u32 = 0;
  patterns = 0;
  for (; row < rows && runs + columns <= MOST_RUNS; row++) {
    for (let j: u32 = 0; j < planes; j++) store<u32>(8 * j, bitsOf(j, row), CURRENT);
    for (let at: u32 = 0; at < rowBytes; at += 4) {
      let left = load<u32>(row * rowBytes + at, OPEN);
      let agreeing: u32 = 0;
      for (let j: u32 = 0; j < planes; j++) {
        const word = load<u32>(load<u32>(8 * j, CURRENT) + at);
        store<u32>(8 * j, word, CURRENT + 4);
        agreeing |= select<u32>(0, word, j == common);
      }
      if (common >= 0) {
        unlike += popcnt(left & ~agreeing);
        onCommon += popcnt(left & ~agreeing & load<u32>(8 * common, CURRENT + 4));
        left &= agreeing;
      }
      while (left != 0) {
        const place = clz(left);
        let alike = left;
        let pattern = 0;
        for (let j: u32 = 0; j < planes; j++) {
          const word = load<i32>(8 * j, CURRENT + 4);
          const agreed = (word << place) >> 31;
          alike &= ~(word ^ agreed);
          pattern = (pattern << 1) - agreed;
        }
        left ^= alike;
        const entry = entryOf(pattern);
        v128.store(16 * runs, i32x4(load<i32>(entry, 8), row, 8 * at, alike), RUNS);
        store<u32>(entry, load<u32>(entry, 4) + popcnt(alike), 4);
        store<u32>(entry, runs++, 8);
      }
    }
  }
  v128.store(TOTALS, i32x4(patterns, unlike - onCommon, onCommon, 0));
  return row;
}

/**
 * Writes the pairs of a run and of those before it to `ROWS` and `COLUMNS`, as far as there is room, and gives the first
 * run that is left, or -1. `DISTINCT_ROWS` and `DISTINCT_COLUMNS` must now hold the tile's records.
 */
export function listPairs(run: i32): i32 {
  let at: usize = 0;
  for (; run >= 0 && at + 4 * 32 <= LIST; run = load<i32>(16 * run, RUNS)) {
    const record = load<u32>(4 * load<u32>(16 * run, RUNS + 4), DISTINCT_ROWS);
    const first = load<u32>(16 * run, RUNS + 8);
    for (let bits = load<u32>(16 * run, RUNS + 12); bits != 0; bits &= bits - 1, at += 4) {
      store<u32>(at, record, ROWS);
      store<u32>(at, load<u32>(4 * (first + ctz(bits)), DISTINCT_COLUMNS), COLUMNS);
    }
  }
  store<u32>(TOTALS, at >> 2, 12);
  return run;
}
