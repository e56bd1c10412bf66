import { sequence } from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { cellOf } from "../../engine/columns/dataset.ts";
import { shareKey } from "../../engine/columns/key.ts";
import { withNamesWhole } from "../../engine/columns/split-names.ts";
import type { Explanation } from "../../engine/model/decision-model.ts";
import { joinScored, type ScoredPairs } from "../../engine/model/scored.ts";
import { type Bar, waterfallOf } from "../../engine/model/waterfall.ts";
import { findPair } from "../../engine/space/pair-list.ts";
import { linkageOf } from "../data/linkage.ts";
import { telling } from "../entities/telling.ts";
import { modelOf } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import { truthOf } from "../result/evaluation.ts";
import { resultOf } from "../result/stored.ts";
import { missedPairs } from "./missed.ts";
import { searchRows } from "./search.ts";
import type { Band } from "./weights.ts";

export interface PairQuery {
  /** `false` gives the matches that the truth column contradicts, and `missed` the true pairs that are not linked. */
  show: "all" | "match" | "possible" | "false" | "missed";
  order: "weakest" | "strongest";
  search: string;
  /** From 0. Past the end it gives the last. */
  page: number;
  truth?: string;
}

export interface PairOverview {
  band: Band;
  records: Record<Side, { key: number; values: string[] }>;
  r: number;
  /** Null for a pair that review accepted in a block with no model. */
  p: number | null;
  /** Absent without a truth column. */
  isTrue?: boolean;
  terms: Explanation["terms"];
  /** None under rules. */
  waterfall: Bar[];
}

export interface PairPage {
  variables: string[];
  /** Whether r is the weight of a rule. */
  byRules: boolean;
  total: number;
  page: number;
  pages: number;
  pairs: PairOverview[];
}

const PAGE_SIZE = 20;

/** The matches and then the possible matches, or else the pairs missed of a truth; with their order by rising score. */
function listOf(project: Project, missedOf?: string): Promise<ScoredPairs & { order: Int32Array }> {
  return project.remember(`pair list ${missedOf}`, "result", async () => {
    const { matches, possible } = await resultOf(project);
    const { a, b, r, p } =
      missedOf === undefined ? joinScored(matches, possible) : await missedPairs(project, missedOf);
    const order = sequence(a.length).sort((x, y) => (p[x] || 0) - (p[y] || 0) || r[x] - r[y] || x - y);
    return { a, b, r, p, order };
  });
}

export async function pairPage(project: Project, query: PairQuery): Promise<PairPage | null> {
  if (!project.has("result")) return null;
  const linkage = await linkageOf(project);
  const { a, b, r, p, order } = await listOf(project, query.show === "missed" ? query.truth : undefined);
  const stored = await resultOf(project);
  const matches = stored.matches.a.length;
  const bandOf = (i: number): Band =>
    findPair(stored.matches, a[i], b[i]) >= 0
      ? "match"
      : findPair(stored.possible, a[i], b[i]) >= 0
        ? "possible"
        : "non-match";
  const common = withNamesWhole(linkage.associations).map(({ name }) => name);
  const variables = [...new Set([...telling(project), ...common])];
  const truth = query.truth === undefined ? undefined : [await truthOf(project, query.truth)];
  const isTrue = (i: number): boolean | undefined => truth && shareKey(truth, a[i], b[i]);
  const shown = {
    all: () => true,
    match: (i: number) => i < matches,
    possible: (i: number) => i >= matches,
    false: (i: number) => i < matches && isTrue(i) === false,
    missed: () => truth !== undefined,
  }[query.show];
  const words = searchRows(linkage, query.search);
  const found = order.filter((i) => shown(i) && words.every((rows) => rows.a[a[i]] || rows.b[b[i]]));
  if (query.order === "strongest") found.reverse();
  const pages = Math.max(1, Math.ceil(found.length / PAGE_SIZE));
  const page = Math.min(query.page, pages - 1);

  // A result that was read back from a backup has no model.
  const model = project.has("model") ? await modelOf(project) : undefined;
  const record = (side: Side, row: number): PairOverview["records"][Side] => ({
    key: linkage[side].keys[row],
    values: variables.map((name) => cellOf(linkage.column(side, name), row)),
  });
  const pairs = Array.from(found.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE), (i): PairOverview => {
    const explanation = model?.explain(a[i], b[i]);
    return {
      band: bandOf(i),
      records: { a: record("a", a[i]), b: record("b", b[i]) },
      r: r[i],
      p: Number.isNaN(p[i]) ? null : p[i],
      isTrue: isTrue(i),
      terms: explanation?.terms ?? [],
      waterfall: explanation && model?.probabilistic && p[i] >= 0 ? waterfallOf(explanation, p[i]) : [],
    };
  });
  return {
    variables,
    byRules: model?.probabilistic === false,
    total: found.length,
    page,
    pages,
    pairs,
  };
}
