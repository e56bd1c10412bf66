import * as z from "zod";
import { chooseName } from "../../engine/choose.ts";
import type { Association } from "../../engine/columns/association.ts";
import { associate, Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import { counted } from "../../engine/words.ts";
import { columnNames, linkageOf, saveLinkage } from "../data/linkage.ts";
import { needsData, needsVariables } from "../project/needs.ts";
import type { Project, Step } from "../project/project.ts";
import { checkNewName, chooseInput } from "./target.ts";

// Schema Reconciliation (guide 7.2.5): which columns of A and B hold the same variable.

export const reconciling = { title: "Schema reconciliation", stage: "prepare", adds: true } as const;

export async function setVariables(project: Project, variables: readonly Association[]): Promise<undefined> {
  const { a, b, missing } = await linkageOf(project);
  await saveLinkage(project, new Linkage(a, b, variables, missing), []);
}

/** Goes back to pairing the columns by name. */
export const reconcileByName: Step<Record<string, never>, { variables: number }> = {
  ...reconciling,
  name: "reconcile-by-name",
  schema: z.strictObject({}),
  needs: needsData,
  async run(project) {
    const { a, b } = await linkageOf(project);
    await setVariables(project, associate(columnNames(a), columnNames(b)));
    return { variables: project.variables.length };
  },
  describe: (_, { variables }) => [`${counted(variables, "common variable")}, paired by name`],
};

/** The variable takes the name of A's column unless it is given one. A deduplication needs no `b`. */
const addSchema = z.strictObject({ a: z.string(), b: z.string().optional(), name: z.string().optional() });
type AddVariableParams = z.infer<typeof addSchema>;

export const addVariable: Step<AddVariableParams, undefined> = {
  ...reconciling,
  name: "add-variable",
  schema: addSchema,
  needs: needsData,
  async normalise(project, params) {
    const linkage = await linkageOf(project);
    const a = chooseInput(linkage, "a", params.a);
    const b = chooseInput(linkage, linkage.deduplicate ? "a" : "b", params.b || a);
    if (linkage.deduplicate && a !== b)
      throw new InputError("A deduplication compares a column with itself. Give one column.");
    return { a, b, name: checkNewName(params.name || a, project.variables) };
  },
  run: (project, { a, b = a, name = a }) =>
    setVariables(project, [...project.data.variables, { name, a, b }]),
  describe: ({ a, b, name }) => [`Added ${name}: ${a} of A with ${b} of B`],
};

export const removeVariable: Step<{ variable: string }, undefined> = {
  ...reconciling,
  name: "remove-variable",
  schema: z.strictObject({ variable: z.string() }),
  needs: needsVariables,
  normalise: (project, { variable }) => ({ variable: chooseName("variable", variable, project.variables) }),
  run: (project, { variable }) =>
    setVariables(
      project,
      project.data.variables.filter(({ name }) => name !== variable),
    ),
  describe: ({ variable }) => [`Removed ${variable}`],
};
