import { valueOf } from "../../engine/columns/dictionary.ts";
import type { Variable } from "../../engine/columns/variable.ts";
import { findPlaceholders } from "../../engine/prepare/placeholders.ts";
import { counted, quoted } from "../../engine/words.ts";
import type { Project } from "../project/project.ts";
import { linkageOf } from "./linkage.ts";

export interface NamedPlaceholder {
  variable: string;
  value: string;
  records: number;
}

/** The placeholders of a variable, or of its standard form, each as the first record that has it spells it. */
export function placeholdersIn(variable: Variable, formed = variable): NamedPlaceholder[] {
  return findPlaceholders(formed).map(({ code, records }) => {
    const side = formed.a.includes(code) ? "a" : "b";
    const value = valueOf(variable.dictionary, variable[side][formed[side].indexOf(code)]);
    return { variable: variable.name, value, records };
  });
}

export const describePlaceholder = ({ variable, value, records }: NamedPlaceholder): string =>
  `${variable}: ${quoted(value)} in ${counted(records, "record")}`;

/** The models of RELAIS know no placeholders, so the records that share one count as agreeing. */
export async function warnOfPlaceholders(project: Project, variables: readonly string[]): Promise<void> {
  const linkage = await linkageOf(project);
  for (const placeholder of [...new Set(variables)].flatMap((name) =>
    placeholdersIn(linkage.variable(name)),
  )) {
    project.notice(
      `${describePlaceholder(placeholder)} looks like a placeholder. Those records all agree on it, which can make ` +
        'false links that the estimates do not show. If it means "not known", make it a missing marker (Missing in a parameter file).',
    );
  }
}
