import type { Association, Side } from "../../engine/columns/association.ts";
import { valueOf } from "../../engine/columns/dictionary.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { chooseColumns } from "../../engine/graded/columns/choice.ts";
import { detectKind } from "../../engine/graded/columns/detect.ts";
import type { KindName } from "../../engine/graded/columns/kinds.ts";
import { LARGE_FILE } from "../../engine/graded/constants.ts";
import { extractRows } from "../../engine/prepare/rows.ts";
import { linkageOf } from "../data/linkage.ts";
import { Project } from "../project/project.ts";
import { pairingOf } from "./proposal.ts";

/** One variable on the screen of Schema Reconciliation. */
export interface VariablePreview {
  /** A value from each file, converted; of one person, where a sure match shows it. */
  a: string;
  b: string;
  /** The kind that its values have. */
  kind: KindName;
  /** Why automatic linkage would leave it out. Not worked out for large files. */
  useless?: string;
}

/** The examples and kinds come from a sample, so that they are quick on any file. */
export async function previewPairing(
  project: Project,
  variables: readonly Association[],
): Promise<VariablePreview[]> {
  const { a, b, missing, deduplicate } = await linkageOf(project);
  const rows = (await pairingOf(project)).sampleRows();
  const inA = extractRows(a, rows.a);
  const sample = new Linkage(inA, deduplicate ? inA : extractRows(b, rows.b), variables, missing);
  const joined = variables.map(({ name }) => sample.variable(name));
  const equalIn = (row: number): number =>
    joined.filter(({ a, b }) => a[row] >= 0 && a[row] === b[row]).length;
  const candidates = [...Array(Math.min(rows.a.length, rows.b.length, EXAMPLES)).keys()];
  const [clearest] = candidates.sort((x, y) => equalIn(y) - equalIn(x));
  const compared = variables.map(({ leftOut, ...variable }) => variable);
  const names = Math.max(a.keys.length, b.keys.length) > LARGE_FILE ? [] : variables.map(({ name }) => name);
  const { leftOut } = await chooseColumns(new Linkage(a, b, compared, missing), names, project.pool);
  return joined.map((variable) => {
    const example = (side: Side): string => {
      const code = [variable[side][clearest], ...variable[side]].find((one) => one >= 0);
      return code === undefined ? "" : valueOf(variable.dictionary, code);
    };
    return {
      a: example("a"),
      b: example("b"),
      kind: detectKind(variable),
      useless: leftOut.find((one) => one.variable === variable.name)?.reason,
    };
  });
}

/** The sure matches among which the one that agrees best is shown. */
const EXAMPLES = 10;
