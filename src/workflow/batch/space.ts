import { chooseName } from "../../engine/choose.ts";
import { InputError } from "../../engine/errors.ts";
import { crossProduct } from "../../engine/space/cross-product.ts";
import { external } from "../../engine/space/external.ts";
import type { SimHashSettings } from "../../engine/space/method.ts";
import { parsePasses } from "../../engine/space/pass-text.ts";
import { findOfferedMethod } from "../../engine/space/registry.ts";
import { quoted } from "../../engine/words.ts";
import { checkSpace, SIMHASH_CHOICES, simHashSchema, type SpaceParams } from "../space/params.ts";
import { listOf, numberOf, type ParameterKey, type Parameters } from "./parameters.ts";

export const variableList = (value: string, variables: readonly string[]): string[] =>
  (variables.includes(value) ? [value] : listOf(value).filter(Boolean)).map((name) =>
    chooseName("variable", name, variables),
  );

/** The search space that a parameter file asks for. Keys that its method does not use are named in `notices`. */
export function spaceFrom(file: Parameters, variables: readonly string[], notices: string[]): SpaceParams {
  const { name, uses } =
    file.read("Method", findOfferedMethod) ?? (file.has("Pairs") ? external : crossProduct);
  const unused = new Set<ParameterKey>(["BKey", "SKey", "WSize", "SHParam", "Pairs"]);
  const need = <T>(key: ParameterKey, what: string, convert: (value: string) => T): T => {
    unused.delete(key);
    return file.require(key, "Method", `${what} for ${name}`, convert);
  };
  const key = (value: string): string[] => {
    const names = variableList(value, variables);
    if (names.length === 0) throw new InputError("Name at least one variable.");
    return names;
  };
  const readers = {
    blockKey: () => need("BKey", "the blocking key", key),
    sortKey: () => need("SKey", "the sorting key", key),
    window: () => need("WSize", "the window size", windowOf),
    simHash: () => (file.has("SHParam") ? need("SHParam", "the parameters", simHashOf) : undefined),
    passes: () => need("BKey", "the passes, between semicolons,", (value) => parsePasses(value, variables)),
    pairs: () => need("Pairs", "the file of pairs", file.resolve),
  };
  const settings = Object.fromEntries(uses.map((setting) => [setting, readers[setting]()]));
  if (unused.has("Pairs") && file.has("Pairs"))
    file.refuse("Pairs", `A file of pairs replaces ${name}. Keep one.`);
  for (const idle of unused) if (file.has(idle)) notices.push(`${idle} is not used by ${name}.`);
  return checkSpace({ method: name, ...settings }, variables);
}

function windowOf(value: string): number {
  const window = numberOf(value);
  if (Number.isSafeInteger(window) && window >= 2) return window;
  throw new InputError(`The window size is ${quoted(value)}. Give a whole number, 2 or more.`);
}

function simHashOf(value: string): SimHashSettings {
  const [gramSize, threshold, rotations, weighted, ...more] = listOf(value).map(numberOf);
  const parsed = simHashSchema.safeParse({
    gramSize,
    threshold,
    rotations,
    weights: ["linear", "tf-idf"][weighted],
  });
  if (parsed.success && more.length === 0) return parsed.data;
  const [sizes, thresholds, turns] = Object.values(SIMHASH_CHOICES).map((choices) => choices.join(", "));
  throw new InputError(
    `Give four numbers, like 2,45,2,0: gram size (${sizes}), threshold (${thresholds}), rotations (${turns}) ` +
      "and use of weights (0, 1).",
  );
}
