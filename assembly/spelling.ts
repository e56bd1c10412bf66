// Jaro-Winkler and the edit distance of two values of 1 to 32 bytes. The methods are those of BitJaro and Edits in
// src/engine/compare, but one vector comparison finds the places of a symbol, so no table of masks is filled or cleared.
// They read `LONGEST` bytes past the end of a value at most.

export const LONGEST: u32 = 32;

/** Memory begins with the codes of the first values of some pairs, and then of the second. These are for the results. */
const EDITS: usize = 8 * 1024;
const LONGER: usize = 16 * 1024;
const SCORES: usize = 24 * 1024;
const LONGEST_PREFIX: u32 = 6;

/** The places of a symbol among the first `length` at `low` and `high`. Bits beyond those may be set too. */
function placesOf(low: v128, high: v128, length: u32, symbol: v128): u32 {
  const places = <u32>i8x16.bitmask(i8x16.eq(low, symbol));
  return length > 16 ? places | (i8x16.bitmask(i8x16.eq(high, symbol)) << 16) : places;
}

function lowBits(count: u32): u32 {
  return <u32>(((<u64>1) << count) - 1);
}

/** The places, of the first 32, at which two values differ. */
function differences(x: usize, y: usize): u32 {
  const low = i8x16.bitmask(i8x16.ne(v128.load(x), v128.load(y)));
  return low | (i8x16.bitmask(i8x16.ne(v128.load(x, 16), v128.load(y, 16))) << 16);
}

/** `boost` is the weight of each symbol of the common prefix. A score that cannot reach `least` may be given as 0. */
export function jaroWinkler(x: usize, lengthX: u32, y: usize, lengthY: u32, boost: f64, least: f64): f64 {
  const shorter = min(lengthX, lengthY);
  // The symbols of the common prefix match each other, in order, so only the rest is searched.
  const prefix = min(ctz(differences(x, y)), shorter);
  x += prefix;
  y += prefix;
  const low = v128.load(x);
  const high = v128.load(x, 16);
  const window = (shorter + 1) >> 1;
  const all = lowBits(lengthX - prefix);
  let reach = lowBits(window + 1);
  let open = all;
  let takenY: u32 = 0;
  for (let j: u32 = 0; j < lengthY - prefix; j++) {
    const free = placesOf(low, high, lengthX - prefix, v128.load8_splat(y + j)) & reach & open;
    open ^= free & (0 - free);
    takenY |= (<u32>(free != 0)) << j;
    reach = (reach << 1) | (<u32>(j < window));
  }
  const common = <f64>(prefix + popcnt(takenY));
  if (common == 0) return 0;
  const bonus = boost * <f64>min(prefix, LONGEST_PREFIX);
  const shares = common / <f64>lengthX + common / <f64>lengthY;
  if ((shares + 1) * (1 - bonus) + 3 * bonus < 3 * least - 1e-6) return 0;
  let misplaced: u32 = 0;
  for (let takenX = all ^ open; takenY != 0; takenX &= takenX - 1, takenY &= takenY - 1)
    misplaced += <u32>(load<u8>(x + ctz(takenX)) != load<u8>(y + ctz(takenY)));
  const jaro = (shares + (common - <f64>(misplaced >> 1)) / common) / 3;
  return jaro + bonus * (1 - jaro);
}

/** The edits, or -1 if the values differ by one exchange alone. */
function editsBetween(x: usize, lengthX: u32, y: usize, lengthY: u32): i32 {
  const differing = differences(x, y);
  // A common prefix takes no edit.
  const prefix = min(ctz(differing), min(lengthX, lengthY));
  const restX = lengthX - prefix;
  if (restX == 0) return lengthY - prefix;
  const low = v128.load(x + prefix);
  const high = v128.load(x + prefix, 16);
  const last = restX - 1;
  let up = ~(<u32>0);
  let down: u32 = 0;
  let diagonal: u32 = 0;
  let equalBefore: u32 = 0;
  let edits = <i32>restX;
  for (let j = prefix; j < lengthY; j++) {
    const equal = placesOf(low, high, restX, v128.load8_splat(y + j));
    const exchanged = ((~diagonal & equal) << 1) & equalBefore;
    diagonal = (((equal & up) + up) ^ up) | equal | down | exchanged;
    const plus = down | ~(diagonal | up);
    edits += ((plus >> last) & 1) - (((up & diagonal) >> last) & 1);
    const shifted = (plus << 1) | 1;
    up = ((up & diagonal) << 1) | ~(diagonal | shifted);
    down = shifted & diagonal;
    equalBefore = equal;
  }
  const exchange = edits == 1 && lengthX == lengthY && popcnt(differing & lowBits(lengthX)) == 2;
  return exchange ? -1 : edits;
}

/** Takes the values from a dictionary. It passes over the pairs with one that is too long, and gives their number. */
export function compareSpellings(count: u32, offsets: usize, symbols: usize): u32 {
  // A first reading of all the values lets their cache misses overlap.
  let fetched: u32 = 0;
  for (let i: u32 = 0; i < 2 * count; i++)
    fetched ^= load<u8>(symbols + load<u32>(offsets + 4 * load<u32>(4 * i)));
  store<u32>(EDITS, fetched);
  let tooLong: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const first = offsets + 4 * load<u32>(4 * i);
    const second = offsets + 4 * load<u32>(4 * (count + i));
    const lengthX = load<u32>(first, 4) - load<u32>(first);
    const lengthY = load<u32>(second, 4) - load<u32>(second);
    store<f64>(8 * i, <f64>max(lengthX, lengthY), LONGER);
    if (max(lengthX, lengthY) > LONGEST) {
      tooLong++;
      continue;
    }
    const x = symbols + load<u32>(first);
    const y = symbols + load<u32>(second);
    store<f64>(8 * i, <f64>editsBetween(x, lengthX, y, lengthY), EDITS);
    store<f64>(8 * i, jaroWinkler(x, lengthX, y, lengthY, 0.1, 0), SCORES);
  }
  return tooLong;
}
