/** Rounded, with thousands separators, whatever the machine's locale. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 pair", "1,250 pairs". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${Math.round(count) === 1 ? one : many}`;
}

/** A user's text inside a message: in quotes, and cut short if it is long. */
export function quoted(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}

/** Replaces what a terminal would obey (control and direction characters) by a visible mark. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (c) => (/\s/.test(c) ? " " : "?"));
}

/**
 * Drops accents from Latin, Greek and Cyrillic letters; the marks of other scripts are spelling, and stay.
 */
export function foldAccents(text: string): string {
  return text
    .normalize("NFD")
    .replace(/([\p{sc=Latin}\p{sc=Greek}\u0415\u0435])\p{Mn}+/gu, "$1")
    .replace(/[ßẞÆæŒœØøĐđÐðŁłÞþıĦħ]/g, (letter) => UNDECOMPOSED[letter])
    .normalize("NFC");
}

// prettier-ignore
const UNDECOMPOSED: Record<string, string> = {
  ß: "ss", ẞ: "SS", Æ: "AE", æ: "ae", Œ: "OE", œ: "oe", Ø: "O", ø: "o", Đ: "D", đ: "d",
  Ð: "D", ð: "d", Ł: "L", ł: "l", Þ: "TH", þ: "th", ı: "i", Ħ: "H", ħ: "h",
};

/** Orders by code point, which `<` does not do beyond the Basic Multilingual Plane. */
export function byCodePoint(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return (a.codePointAt(i) ?? 0) - (b.codePointAt(i) ?? 0);
  }
  return a.length - b.length;
}

/** Makes the names distinct by numbering the later ones: `name`, `name_2`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const seen = new Set<string>();
  return names.map((name) => {
    let unique = name;
    if (seen.has(name)) for (let n = 2; taken.has(unique); n++) unique = `${name}_${n}`;
    seen.add(name);
    taken.add(unique);
    return unique;
  });
}

/** `3 in A, 2 in B`; with one count, only A. */
export const bySide = (counts: readonly number[]): string =>
  counts.map((count, i) => `${formatCount(count)} in ${"AB"[i]}`).join(", ");
