import { dirname, resolve } from "node:path";
import { chooseName } from "../../engine/choose.ts";
import { readNumber } from "../../engine/compare/functions/numeric.ts";
import { at, InputError } from "../../engine/errors.ts";
import { quoted } from "../../engine/words.ts";

// prettier-ignore
export const KEYS = [
  // Guide section 15
  "dsaFile", "dsaSep", "dsbFile", "dsbSep", "dedup", "Method", "BKey", "SKey", "WSize", "SHParam",
  "MVar", "MMet", "MThr", "Model", "1to1", "TU", "TM", "Folder", "Residuals",
  // Beyond the original
  "Rule", "Weights", "Marginals", "Pairs", "Block", "Pooled",
  "dsaEncoding", "dsbEncoding", "dsaSheet", "dsbSheet", "Quoting", "Missing", "OutSep", "Verbatim",
] as const;

export type ParameterKey = (typeof KEYS)[number];

/** The `key=value` lines of a parameter file. An error in a value is reported with that value's line. */
export class Parameters {
  private readonly entries = new Map<ParameterKey, { line: number; value: string }>();

  constructor(
    readonly path: string,
    lines: readonly string[],
  ) {
    lines.forEach((text, index) => at(`${path}:${index + 1}`, () => this.add(text, index + 1)));
  }

  has(key: ParameterKey): boolean {
    return Boolean(this.entries.get(key)?.value);
  }

  /** Runs `action`, and puts the key's file and line before any input error. */
  at<T>(key: ParameterKey, action: () => T): T {
    const line = this.entries.get(key)?.line;
    return at(line ? `${this.path}:${line}: ${key}` : this.path, action);
  }

  async atAsync<T>(key: ParameterKey, action: () => Promise<T>): Promise<T> {
    return action().catch((error: unknown) =>
      this.at(key, () => {
        throw error;
      }),
    );
  }

  refuse(key: ParameterKey, message: string): never {
    return this.at(key, () => {
      throw new InputError(message);
    });
  }

  /** Nothing for a key that is absent or empty. */
  read<T>(key: ParameterKey, convert: (value: string) => T): T | undefined {
    const value = this.entries.get(key)?.value;
    return value ? this.at(key, () => convert(value)) : undefined;
  }

  /** `by` is the key that makes this one necessary. */
  require<T>(key: ParameterKey, by: ParameterKey, what: string, convert: (value: string) => T): T {
    if (!this.has(key)) this.refuse(this.entries.has(key) ? key : by, `${key} is missing. Give ${what}.`);
    return this.read(key, convert) as T;
  }

  flag(key: ParameterKey): boolean | undefined {
    return this.read(key, (value) => {
      if (/^(y|yes|n|no)$/i.test(value)) return /^y/i.test(value);
      throw new InputError(`${quoted(value)} is neither Y nor N. Give one of them, or leave it empty.`);
    });
  }

  readonly resolve = (value: string): string => resolve(dirname(this.path), value.replace(/^"(.*)"$/, "$1"));

  private add(text: string, line: number): void {
    if (text.trim() === "" || text.trim().startsWith("#")) return;
    const equals = text.indexOf("=");
    if (equals < 0)
      throw new InputError(`${quoted(text.trim())} is not a key=value line. Begin a comment with #.`);
    const key = chooseName("key", text.slice(0, equals).trim(), KEYS);
    const earlier = this.entries.get(key);
    if (earlier)
      throw new InputError(`${key} is given on line ${earlier.line} already. Keep one of the two.`);
    const raw = text.slice(equals + 1);
    this.entries.set(key, {
      line,
      value: key.endsWith("Sep") && raw.trim() === "" && raw.includes("\t") ? "tab" : raw.trim(),
    });
  }
}

export const listOf = (value: string): string[] => value.split(",").map((item) => item.trim());

export function numberOf(value: string): number {
  const number = readNumber(value);
  if (Number.isNaN(number)) throw new InputError(`${quoted(value)} is not a number. Write it like 0.9.`);
  return number;
}
