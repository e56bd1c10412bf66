export const QUOTE = 34;
export const LF = 10;
export const CR = 13;

/** The position of the quote that closes the one at `open`, or `end` if there is none before it. */
export function closingQuote(bytes: Uint8Array, open: number, end: number): number {
  for (let at = open + 1; at < end; at++) {
    if (bytes[at] !== QUOTE) continue;
    if (at + 1 === end || bytes[at + 1] !== QUOTE) return at;
    at++;
  }
  return end;
}

/** Halves the doubled quotes of a field in place, and gives its new end. */
export function unescapeQuotes(bytes: Uint8Array, start: number, end: number): number {
  let to = start;
  for (let from = start; from < end; from++) {
    if ((bytes[to++] = bytes[from]) === QUOTE) from++;
  }
  return to;
}

export function countLineEnds(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === CR || (bytes[at] === LF && (at === start || bytes[at - 1] !== CR))) count++;
  }
  return count;
}

/** Whether each line of a row with quoted line breaks would be a whole record if the quotes were data. */
export function readsAsRecords(row: string, separator: string, fields: number): boolean {
  return row.split(/[\r\n]+/).every((line) => line.trim() === "" || line.split(separator).length === fields);
}
