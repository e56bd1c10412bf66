import { InputError } from "../../engine/errors.ts";
import { printable, quoted } from "../../engine/words.ts";

const NAMED = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
  ["comma", ","],
  ["semicolon", ";"],
  ["pipe", "|"],
]);

/** The separator that the user typed or named, or undefined for "detect it". */
export function parseSeparator(text: string): string | undefined {
  if (text === "") return undefined;
  const bare = text.trim().replace(/^(["'])(.+)\1$/, "$2") || text;
  const separator = NAMED.get(bare.toLowerCase()) ?? bare;
  if (/^[^"\r\n\0\p{Cs}]$/u.test(separator)) return separator;
  throw new InputError(
    `${quoted(printable(text))} cannot be a separator. Give one character other than a quote, or "tab" or "space", or leave it empty to have it detected.`,
  );
}

export function describeSeparator(separator: string): string {
  if (separator === "\t") return "tabs";
  if (separator === " ") return "spaces";
  const code = separator.charCodeAt(0);
  return printable(separator) === separator ? `"${separator}"` : `character ${code}`;
}
