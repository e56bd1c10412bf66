import * as z from "zod";
import { InputError } from "../engine/errors.ts";
import { describeIssue } from "../store/format.ts";
import { accuracyOverview } from "../workflow/overview/accuracy.ts";
import { spaceOverview } from "../workflow/overview/blocks.ts";
import { pairPage } from "../workflow/overview/pairs.ts";
import { versionOf } from "../workflow/overview/project-reader.ts";
import { summarise } from "../workflow/overview/summary.ts";
import { preview, thresholdOverview } from "../workflow/overview/thresholds.ts";
import { variablesOverview } from "../workflow/overview/variables.ts";
import { modelOverview } from "../workflow/overview/weights.ts";
import type { Project } from "../workflow/project/project.ts";
import type { Answers } from "./questions.ts";

type Query = Record<string, string | undefined>;

const thresholdsQuery = z.object({ unmatch: z.coerce.number(), match: z.coerce.number() });
const pairsQuery = z.object({
  show: z.enum(["all", "match", "possible", "false"]).default("all"),
  order: z.enum(["weakest", "strongest"]).default("weakest"),
  search: z.string().max(200).default(""),
  page: z.coerce.number().int().min(0).default(0),
  truth: z.string().optional(),
});

function parse<T>(schema: z.ZodType<T>, query: Query): T {
  const parsed = schema.safeParse(query);
  if (parsed.success) return parsed.data;
  throw new InputError(`The request has a wrong parameter. ${describeIssue(parsed.error)}`);
}

const ANSWERS: { [Name in keyof Answers]: (project: Project, query: Query) => Promise<Answers[Name]> } = {
  version: async (project) => versionOf(project.data),
  summary: async (project, { truth }) => summarise(project, true, truth),
  variables: (project) =>
    project.remember("variables overview", "dataset", () => variablesOverview(project, true)),
  space: (project) => project.remember("space overview", "space", () => spaceOverview(project, true)),
  model: modelOverview,
  thresholds: thresholdOverview,
  accuracy: (project, { truth }) =>
    project.remember(`accuracy overview ${truth}`, "result", () => accuracyOverview(project, truth)),
  preview: (project, query) => preview(project, parse(thresholdsQuery, query)),
  pairs: (project, query) => pairPage(project, parse(pairsQuery, query)),
};

const askQuery = z.object({ ask: z.enum(Object.keys(ANSWERS) as (keyof Answers)[]) });

export const answer = (project: Project, query: Query): Promise<unknown> =>
  ANSWERS[parse(askQuery, query).ask](project, query);
