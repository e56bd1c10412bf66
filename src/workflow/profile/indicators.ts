import { chooseName } from "../../engine/choose.ts";
import type { Side } from "../../engine/columns/association.ts";
import { countCodes } from "../../engine/columns/key.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import type { ValueCount } from "../../engine/prepare/check.ts";
import { DEFAULT_BLOCK_LIMIT } from "../../engine/profile/blocks.ts";
import { frequenciesOf } from "../../engine/profile/distribution.ts";
import {
  correlate,
  type Correlation,
  profileVariable,
  type VariableProfile,
} from "../../engine/profile/profile.ts";
import { accuracyOf, consistencyOf, type Shares } from "../../engine/profile/reference.ts";
import { bitsOf, suggestBlocking, type Suggestion, suggestMatching } from "../../engine/profile/suggest.ts";
import { readValuePairs, readValues } from "../prepare/lists.ts";
import { sameName } from "../prepare/target.ts";

// Data profiling (guide 8) as plain data, for any front to show. Nothing here changes a project.

export interface ProfileOptions {
  /** Absent or empty for all the common variables. */
  variables?: readonly string[];
  /** Blocks with fewer pairs than this are adequate. */
  blockLimit?: number;
}

export interface Profile {
  deduplicate: boolean;
  blockLimit: number;
  variables: VariableProfile[];
  correlations: Correlation[];
  /** Best first. */
  blocking: Suggestion[];
  matching: Suggestion[];
}

/** Correlations cost the square of the variables, so unless some are chosen only the strongest take part. */
const MOST_CORRELATED = 10;

const variableName = ({ associations }: Linkage, given: string): string =>
  chooseName(
    "variable",
    given,
    associations.map(({ name }) => name),
  );

export function profileOf(linkage: Linkage, options: ProfileOptions = {}): Profile {
  const { blockLimit = DEFAULT_BLOCK_LIMIT } = options;
  const chosen = [...new Set(options.variables?.map((given) => variableName(linkage, given)))];
  const names = chosen.length > 0 ? chosen : linkage.associations.map(({ name }) => name);
  const variables = names.map((name) => profileVariable(linkage, name, blockLimit));
  const strongest = variables
    .toSorted((x, y) => bitsOf(y) - bitsOf(x))
    .slice(0, Math.max(MOST_CORRELATED, chosen.length));
  const correlations = correlate(
    variables.filter((variable) => strongest.includes(variable)).map(({ name }) => linkage.variable(name)),
  );
  return {
    deduplicate: linkage.deduplicate,
    blockLimit,
    variables,
    correlations,
    blocking: suggestBlocking(variables),
    matching: suggestMatching(variables, correlations),
  };
}

/** A variable's values in one file, commonest first. */
export function frequencyDistribution(
  linkage: Linkage,
  given: string,
  side: Side,
  most?: number,
): ValueCount[] {
  const variable = linkage.variable(variableName(linkage, given));
  return frequenciesOf(countCodes(variable[side], variable.size), variable.dictionary, most);
}

interface ReferenceFile {
  file: string;
  separator?: string;
}

export async function measureAccuracy(
  linkage: Linkage,
  given: string,
  { file, separator }: ReferenceFile,
): Promise<Shares> {
  const variable = linkage.variable(variableName(linkage, given));
  return accuracyOf(variable, await readValues(file, variable.name, separator));
}

/** The file's columns are in the order of the variables, unless its header names them the other way round. */
export async function measureConsistency(
  linkage: Linkage,
  given: readonly [string, string],
  { file, separator }: ReferenceFile,
): Promise<Shares> {
  const [x, y] = given.map((name) => linkage.variable(variableName(linkage, name)));
  const allowed = await readValuePairs(file, separator);
  const turned = sameName(allowed[0][0], y.name) && sameName(allowed[0][1], x.name);
  return turned ? consistencyOf(y, x, allowed) : consistencyOf(x, y, allowed);
}
