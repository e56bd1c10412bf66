import { foldAccents } from "../words.ts";
import type { Convert } from "./convert.ts";
import { formatDate, parseDate } from "./dates.ts";

/** The tasks of Field Standardization (guide 7.2.1). They are done in this order. */
interface Standardization {
  /** Rewrites dates. A value that is no date in the `from` format becomes missing. */
  date?: { from: string; to: string };
  /** Each of these characters is removed. */
  removeCharacters?: string;
  foldAccents?: boolean;
  /** Removes all but letters of any script with their marks, digits and spaces. */
  removeSpecial?: boolean;
  removeSpaces?: boolean;
  letterCase?: "upper" | "lower";
}

export function standardizer(tasks: Standardization): Convert {
  const { date, letterCase } = tasks;
  const unwanted = new Set(tasks.removeCharacters?.normalize("NFC"));
  return (value) => {
    let text = value;
    if (date) {
      const day = parseDate(text, date.from);
      text = day ? formatDate(day, date.to) : "";
    }
    if (unwanted.size > 0)
      text = Array.from(text, (character) => (unwanted.has(character) ? "" : character)).join("");
    if (tasks.foldAccents) text = foldAccents(text);
    if (tasks.removeSpecial) text = text.replace(/[^\p{L}\p{M}\p{N}\s]/gu, "");
    if (tasks.removeSpaces) text = text.replace(/\s/g, "");
    if (letterCase) text = letterCase === "upper" ? text.toUpperCase() : text.toLowerCase();
    return text;
  };
}
