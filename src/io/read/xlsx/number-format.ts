import { getFormatFromId, tokenize } from "numfmt";

/** What a number format says about the value. How it decorates the value is left out. */
type NumberFormat =
  | { kind: "plain" }
  /** `decimals` is the number of digits shown after the seconds. */
  | { kind: "date" | "clock" | "elapsed" | "date or clock"; decimals: number }
  /** Leading or trailing zeros, which are part of the value as its author sees it. */
  | { kind: "padded"; pattern: string };

type Token = ReturnType<typeof tokenize>[number];

const PLAIN: NumberFormat = { kind: "plain" };
const MAX_LENGTH = 255;

/** The East Asian and Thai built-in formats (ECMA-376, part 1, 18.8.30), each as a Western one of its kind. */
const REGIONAL: [pattern: string, ids: number[]][] = [
  ["yyyy-mm-dd", [27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81]],
  ["h:mm:ss", [32, 33, 75, 76, 78]],
  ["[h]:mm:ss", [79]],
  ["mm:ss.0", [80]],
];
/** These are dates in Japanese and Korean, but times in Chinese, and the file does not name its language. */
const DATE_OR_CLOCK = [34, 35, 52, 53, 55, 56];

const THAI_CODES: Record<string, string> = { ว: "d", ด: "m", ป: "y", ช: "h", น: "m", ท: "s" };
/** A word for a pattern, such as "Standard", "Text" or "G/標準". Some of its letters would pass for date codes. */
const NAMED = /^(\[.*\])?(G\/|\p{L}*[cilorux]\p{L}*$)/iu;
const CURRENCY = /\p{Sc}|\b(EUR|USD|GBP|CHF|JPY|CNY|CAD|AUD|SEK|NOK|DKK|PLN|kr)\b/u;
const DECORATIONS = ["LOCALE", "CURRENCY", "COLOR", "MODIFIER", "DBNUM", "NATNUM", "SKIP", "FILL"];
/** A format with one of these shows a quantity, never a code. */
const OF_QUANTITIES = ["GENERAL", "GROUP", "SCALE", "PERCENT", "EXP", "QMARK"];

const isPlaceholder = ({ type }: Token): boolean => type === "ZERO" || type === "HASH";
const textOf = (tokens: readonly Token[]): string => tokens.map(({ raw }) => raw).join("");

/** `custom` is the pattern that the workbook gives for the id, if any. */
export function parseNumberFormat(id: number, custom: string | undefined): NumberFormat {
  if (custom === undefined && DATE_OR_CLOCK.includes(id)) return { kind: "date or clock", decimals: 0 };
  const pattern = custom ?? REGIONAL.find(([, ids]) => ids.includes(id))?.[0] ?? getFormatFromId(id);
  if (!pattern || pattern.length > MAX_LENGTH || NAMED.test(pattern)) return PLAIN;
  const sections = sectionsOf(pattern);
  if (sections.flat().some(({ raw }) => raw === '"')) return PLAIN;
  // Without conditions, the later sections are for negative numbers, zero and text.
  const conditional = sections[0].some(({ type }) => type === "CONDITION");
  const used = conditional ? sections : sections.slice(0, 1);
  return used.map(temporal).find(Boolean) ?? padded(used) ?? PLAIN;
}

/** The tokenizer also accepts the patterns of other programs, which the library would refuse to apply. */
function sectionsOf(pattern: string): Token[][] {
  const sections: Token[][] = [[]];
  for (const token of tokenize(pattern)) {
    if (token.type === "BREAK") sections.push([]);
    else if (!DECORATIONS.includes(token.type)) sections[sections.length - 1].push(token);
  }
  return sections;
}

function temporal(section: readonly Token[]): NumberFormat | undefined {
  const codes = section
    .map((token) => {
      if (token.type === "CHAR") return THAI_CODES[token.raw] ?? "";
      const counts = isPlaceholder(token) || ["DATETIME", "DURATION", "POINT"].includes(token.type);
      return counts ? token.raw.toLowerCase() : token.type === "GENERAL" ? "#" : "";
    })
    .join("");
  const fraction = /(?<=s\]?)\.(0+|s{3,})/;
  if (/[0#]/.test(codes.replace(fraction, "")) || !/[a-z]/.test(codes)) return undefined;
  const decimals = fraction.exec(codes)?.[1].length ?? 0;
  if (codes.includes("[")) return { kind: "elapsed", decimals };
  // An "m" is a minute only beside hours or seconds.
  return { kind: /[ydebg]|mmm/.test(codes) || !/[hs]/.test(codes) ? "date" : "clock", decimals };
}

function padded(sections: readonly Token[][]): NumberFormat | undefined {
  if (sections.flat().some(({ type }) => OF_QUANTITIES.includes(type))) return undefined;
  if (!sections.some(hasLeadingZeros) && !/^0\.0+$/.test(textOf(sections[0]))) return undefined;
  const bare = sections.map((section) => textOf(section.filter(({ raw }) => !CURRENCY.test(raw))));
  return { kind: "padded", pattern: bare.join(";") };
}

/** Whether a zero, as a placeholder or in a literal, comes before the last digit of the whole part. */
function hasLeadingZeros(section: readonly Token[]): boolean {
  const point = section.findIndex(({ type }) => type === "POINT");
  const whole = point < 0 ? section : section.slice(0, point);
  return whole
    .slice(0, Math.max(0, whole.findLastIndex(isPlaceholder)))
    .some(({ type, raw }) => type !== "CONDITION" && /^["\\]?0/.test(raw));
}
