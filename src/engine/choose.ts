import { editDistance } from "./compare/edit-distance.ts";
import { codePoints } from "./compare/letters.ts";
import { InputError } from "./errors.ts";
import { quoted } from "./words.ts";

const loose = (name: string): string =>
  name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[\s_-]/g, "");

/** The error for a name that is not among the known ones, offering the nearest. */
export function unknownName(what: string, name: string, known: readonly string[]): InputError {
  const typed = codePoints(loose(name.slice(0, 100)));
  const distances = known.map((other) => editDistance(typed, codePoints(loose(other.slice(0, 100)))));
  const nearest = known[distances.indexOf(Math.min(...distances))];
  const list = known.slice(0, 30).join(", ") + (known.length > 30 ? ", ..." : "");
  const help =
    known.length > 0 ? `Did you mean ${nearest}? Choose from: ${list}.` : "There is none to choose.";
  return new InputError(`Unknown ${what} ${quoted(name)}. ${help}`);
}

/** The known name that was meant: the same one, or the only one that differs by case, spaces or hyphens. */
export function chooseName<T extends string>(what: string, name: string, known: readonly T[]): T {
  const exact = known.find((other) => other === name);
  const alike = known.filter((other) => loose(other) === loose(name));
  if (exact === undefined && alike.length !== 1) throw unknownName(what, name, known);
  return exact ?? alike[0];
}

export function choose<T extends { name: string }>(what: string, name: string, known: readonly T[]): T {
  const names = known.map((item) => item.name);
  return known[names.indexOf(chooseName(what, name, names))];
}
