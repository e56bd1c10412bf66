import { countCodes, groupRows, pairsInBlock } from "../columns/key.ts";
import type { Linkage } from "../columns/linkage.ts";
import type { Variable } from "../columns/variable.ts";
import type { ValueCount } from "../prepare/check.ts";
import { type BlockProfile, blockProfileOf } from "./blocks.ts";
import { type Dependence, dependenceOf } from "./correlation.ts";
import { type Distribution, distributionOf, frequenciesOf } from "./distribution.ts";

export interface SideProfile extends Distribution {
  commonest: ValueCount[];
}

/** In deduplication `b` is `a`. */
export interface VariableProfile {
  name: string;
  a: SideProfile;
  b: SideProfile;
  blocking: BlockProfile;
  /** The chance that two records taken at random agree, when both have a value. */
  chance: number;
}

export interface Correlation {
  x: string;
  y: string;
  a: Dependence;
  b: Dependence;
}

const COMMONEST = 10;

export function profileVariable(linkage: Linkage, name: string, blockLimit: number): VariableProfile {
  const { deduplicate } = linkage;
  const variable = linkage.variable(name);
  const side = (counts: Int32Array, records: number): SideProfile => ({
    ...distributionOf(counts, records),
    commonest: frequenciesOf(counts, variable.dictionary, COMMONEST),
  });
  const inA = countCodes(variable.a, variable.size);
  const inB = deduplicate ? inA : countCodes(variable.b, variable.size);
  const a = side(inA, variable.a.length);
  const b = deduplicate ? a : side(inB, variable.b.length);
  const blocking = blockProfileOf(inA, inB, deduplicate, blockLimit);
  const chance = blocking.pairs && blocking.pairs / pairsInBlock(a.present, b.present, deduplicate);
  return { name, a, b, blocking, chance };
}

/** The correlation of every two of the variables, in the order given. */
export function correlate(variables: readonly Variable[]): Correlation[] {
  // Grouping by the variable with more values keeps the counts of the other in the processor's cache.
  const bySize = variables.toSorted((x, y) => y.size - x.size);
  const place = (name: string): number => variables.findIndex((variable) => variable.name === name);
  return bySize
    .slice(0, -1)
    .flatMap((x, index) => {
      const within = (side: "a" | "b"): Dependence[] => {
        const groups = groupRows(x[side], x.size);
        return bySize.slice(index + 1).map((y) => dependenceOf(groups, y[side], y.size));
      };
      const inA = within("a");
      const inB = x.b === x.a ? inA : within("b");
      return inA.map((a, other) => ({ x: x.name, y: bySize[index + 1 + other].name, a, b: inB[other] }));
    })
    .map((pair) => (place(pair.x) < place(pair.y) ? pair : reversed(pair)))
    .sort((p, q) => place(p.x) - place(q.x) || place(p.y) - place(q.y));
}

export function reversed({ x, y, a, b }: Correlation): Correlation {
  const turn = (side: Dependence): Dependence => ({
    ...side,
    xImpliesY: side.yImpliesX,
    yImpliesX: side.xImpliesY,
  });
  return { x: y, y: x, a: turn(a), b: turn(b) };
}
