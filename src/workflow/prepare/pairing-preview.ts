import type { Association, Side } from "../../engine/columns/association.ts";
import { valueOf } from "../../engine/columns/dictionary.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { detectKind } from "../../engine/graded/columns/detect.ts";
import type { KindName } from "../../engine/graded/columns/kinds.ts";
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
}

/** Worked out on a sample, so that it is quick on any file. */
export async function previewPairing(
  project: Project,
  variables: readonly Association[],
): Promise<VariablePreview[]> {
  const { a, b, missing, deduplicate } = await linkageOf(project);
  const rows = (await pairingOf(project)).sampleRows();
  const inA = extractRows(a, rows.a);
  const sample = new Linkage(inA, deduplicate ? inA : extractRows(b, rows.b), variables, missing);
  const joined = variables.map(({ name }) => sample.variable(name));
  const filled = (row: number): number =>
    joined.filter((variable) => (variable.a[row] | variable.b[row]) >= 0).length;
  const candidates = [...Array(Math.min(rows.a.length, rows.b.length, EXAMPLES)).keys()];
  const [fullest] = candidates.sort((x, y) => filled(y) - filled(x));
  return joined.map((variable) => {
    const example = (side: Side): string => {
      const code = [variable[side][fullest], ...variable[side]].find((one) => one >= 0);
      return code === undefined ? "" : valueOf(variable.dictionary, code);
    };
    return { a: example("a"), b: example("b"), kind: detectKind(variable) };
  });
}

/** The records among which the fullest is shown. */
const EXAMPLES = 10;
