import * as z from "zod";
import { InputError } from "../engine/errors.ts";
import { describeIssue } from "../store/format.ts";
import { CLUSTER_ORDERS, clusterPage, clusterSizes } from "../workflow/entities/browse.ts";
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
  show: z.enum(["all", "match", "possible", "false", "missed"]).default("all"),
  order: z.enum(["weakest", "strongest"]).default("weakest"),
  search: z.string().max(200).default(""),
  page: z.coerce.number().int().min(0).default(0),
  truth: z.string().optional(),
});

const clustersQuery = pairsQuery
  .pick({ search: true, page: true })
  .extend({ order: z.enum(CLUSTER_ORDERS).default("size") });

/** The clusters on a page, and the records that are sent of each. */
const [CLUSTERS_SENT, RECORDS_SENT] = [10, 200];

async function clusters(
  project: Project,
  { page, ...query }: z.infer<typeof clustersQuery>,
): Promise<Answers["clusters"]> {
  if (!project.has("result")) return null;
  const found = await clusterPage(project, query, page * CLUSTERS_SENT, CLUSTERS_SENT, RECORDS_SENT);
  return {
    ...found,
    page: found.from / CLUSTERS_SENT,
    pages: Math.max(1, Math.ceil(found.total / CLUSTERS_SENT)),
  };
}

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
  space: (project) => project.remember("space overview", "result", () => spaceOverview(project, true)),
  sizes: clusterSizes,
  model: modelOverview,
  thresholds: thresholdOverview,
  accuracy: (project, { truth }) =>
    project.remember(`accuracy overview ${truth}`, "result", () => accuracyOverview(project, truth)),
  preview: (project, query) => preview(project, parse(thresholdsQuery, query)),
  pairs: (project, query) => pairPage(project, parse(pairsQuery, query)),
  clusters: (project, query) => clusters(project, parse(clustersQuery, query)),
};

const askQuery = z.object({ ask: z.enum(Object.keys(ANSWERS) as (keyof Answers)[]) });

export const answer = (project: Project, query: Query): Promise<unknown> =>
  ANSWERS[parse(askQuery, query).ask](project, query);
