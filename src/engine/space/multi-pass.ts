import { combineKeys, type Key } from "../columns/key.ts";
import { convertVariable, type Linkage, type Variable } from "../columns/linkage.ts";
import { soundexCode } from "../compare/functions/soundex.ts";
import { itemTask, mapItems, type Team } from "../team.ts";
import { blockSpace, passOf } from "./blocks.ts";
import type { Pass } from "./layout.ts";
import type { KeyPart, SpaceMethod } from "./method.ts";

export function keyPartOf(variable: Variable, { prefix, soundex }: KeyPart): Variable {
  if (soundex) return convertVariable(variable, (value) => soundexCode(value) ?? value);
  if (prefix) return convertVariable(variable, (value) => [...value].slice(0, prefix).join(""));
  return variable;
}

export function passVariables(linkage: Linkage, pass: readonly KeyPart[]): Variable[] {
  return pass.map((part) => keyPartOf(linkage.variable(part.variable), part));
}

export const layPassTask = itemTask("lay pass", (pass: { parts: Key[]; deduplicate: boolean }, advance) => {
  const laid = passOf(combineKeys(pass.parts), pass.deduplicate);
  advance(1);
  return laid;
});

export function layPasses(keys: readonly Key[][], deduplicate: boolean, team: Team): Promise<Pass[]> {
  const job = {
    label: "Forming blocks",
    total: keys.length,
    large: keys.some(([key]) => key.a.length > 100_000),
  };
  const passes = keys.map((parts) => ({ parts, deduplicate }));
  return mapItems(team, layPassTask, passes, job);
}

export const multiPass: SpaceMethod<"passes"> = {
  name: "Multi-pass Blocking",
  about: "Pairs equal on any of several keys",
  uses: ["passes"],
  async lay(linkage, { passes }, team) {
    const keys = passes.map((pass) => passVariables(linkage, pass));
    return blockSpace(await layPasses(keys, linkage.deduplicate, team), linkage.deduplicate);
  },
};
