import { chooseName } from "../choose.ts";
import { InputError } from "../errors.ts";
import { quoted } from "../words.ts";
import type { KeyPart } from "./method.ts";

/** Reads `surname, Prefix3[name]; Soundex[surname], dob`: passes between semicolons, parts between commas. */
export function parsePasses(text: string, variables: readonly string[]): KeyPart[][] {
  const passes = text.split(";").filter((pass) => pass.trim() !== "");
  if (passes.length === 0)
    throw new InputError("Give at least one pass, such as: SURNAME; Prefix3[NAME],STREET");
  return passes.map((pass) => pass.split(",").map((part) => parsePart(part.trim(), variables)));
}

function parsePart(text: string, variables: readonly string[]): KeyPart {
  const call = variables.includes(text) ? null : /^(?:soundex|prefix ?(\d{1,4}))\s*\[(.*)\]$/is.exec(text);
  const variable = chooseName("variable", call ? call[2].trim() : text, variables);
  if (!call) return { variable };
  if (call[1] === undefined) return { variable, soundex: true };
  if (Number(call[1]) === 0) throw new InputError(`${quoted(text)} keeps no character. Use Prefix1 or more.`);
  return { variable, prefix: Number(call[1]) };
}

export function formatPass(pass: readonly KeyPart[]): string {
  const formatPart = ({ variable, prefix, soundex }: KeyPart): string =>
    soundex ? `Soundex[${variable}]` : prefix ? `Prefix${prefix}[${variable}]` : variable;
  return pass.map(formatPart).join(",");
}

export const formatPasses = (passes: readonly KeyPart[][]): string => passes.map(formatPass).join("; ");
