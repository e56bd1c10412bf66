import { chooseName } from "../choose.ts";
import { InputError } from "../errors.ts";
import { FORMS } from "../prepare/forms.ts";
import { quoted } from "../words.ts";
import type { KeyPart } from "./method.ts";

/** Reads `surname, Prefix3[name]; Soundex[surname], dob`: passes between semicolons, parts between commas. */
export function parsePasses(text: string, variables: readonly string[]): KeyPart[][] {
  const passes = text.split(";").filter((pass) => pass.trim() !== "");
  if (passes.length === 0)
    throw new InputError("Give at least one pass, such as: SURNAME; Prefix3[NAME],STREET");
  return passes.map((pass) => pass.split(",").map((part) => parsePart(part.trim(), variables)));
}

const CALL = new RegExp(
  String.raw`^(?:(soundex|keyword)|prefix ?(\d{1,4})|(${FORMS.join("|")}))\s*\[(.*)\]$`,
  "is",
);

/**
 * A variable, perhaps inside a form such as `Letters[]`, perhaps inside `Soundex[]`, `Keyword[]` or
 * `Prefix3[]`.
 */
function parsePart(text: string, variables: readonly string[], outermost = true): KeyPart {
  const call = variables.includes(text) ? null : CALL.exec(text);
  if (!call || !(outermost || call[3])) return { variable: chooseName("variable", text, variables) };
  const [, reduction, prefix, form, inner] = call;
  if (form)
    return {
      variable: chooseName("variable", inner.trim(), variables),
      form: chooseName("form", form, FORMS),
    };
  if (Number(prefix) === 0) throw new InputError(`${quoted(text)} keeps no character. Use Prefix1 or more.`);
  return {
    ...parsePart(inner.trim(), variables, false),
    ...(reduction ? { [reduction.toLowerCase()]: true } : { prefix: Number(prefix) }),
  };
}

function formatPart({ variable, form, prefix, soundex, keyword }: KeyPart): string {
  const value = form ? `${form[0].toUpperCase()}${form.slice(1)}[${variable}]` : variable;
  if (keyword) return `Keyword[${value}]`;
  return soundex ? `Soundex[${value}]` : prefix ? `Prefix${prefix}[${value}]` : value;
}

export const formatPass = (pass: readonly KeyPart[]): string => pass.map(formatPart).join(",");

export const formatPasses = (passes: readonly KeyPart[][]): string => passes.map(formatPass).join("; ");
