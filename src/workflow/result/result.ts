import * as z from "zod";
import type { Cells } from "../../engine/columns/frame.ts";
import type { HeldTable } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import type { ResultCounts } from "../../engine/review/error-rates.ts";
import { bySide, counted, formatCount } from "../../engine/words.ts";
import { describeFindings, type Findings, findingsFor } from "../audit/findings.ts";
import { refitIfOutdated } from "../automatic/earlier-model.ts";
import { linkageOf, sidesOf } from "../data/linkage.ts";
import { modelOf, thresholdsOf } from "../model/scores.ts";
import { needsModel } from "../project/needs.ts";
import type { Step } from "../project/project.ts";
import { saveTables } from "../project/storage.ts";
import { describeReview, type ReviewOutcome, reviewWarnings } from "../review/outcome.ts";
import { isTaught, lessonTables, taughtOf } from "../teach/taught.ts";
import { type Clustering, decidePairs, refusalOf } from "./classify.ts";
import { linksOf, methodOf, ONE_TO_ONE_FLOOR } from "./links.ts";
import { clusterTable, keyTable, residualRows } from "./stored.ts";

/** The 1:1 result, or the cluster (N:M) result. */
const schema = z.strictObject({ oneToOne: z.boolean() });

interface ResultOutcome extends ResultCounts {
  /** Absent under rules. */
  thresholds?: Thresholds;
  /** The true pairs expected outside the search space, where the model counts them as missed. */
  missedOutside?: number;
  residuals: number[];
  /** The records of A and of B that the matches join, where some record is in several. */
  matched?: number[];
  clusters?: number;
  /** Absent where clustering changed no pair. */
  clustering?: Clustering;
  review?: ReviewOutcome;
  /** The answers that the model has learned from. */
  taught?: number;
  audit?: Findings;
}

const tableOfCells = (columns: string[], length: number, cells: Cells[]): HeldTable => ({
  columns,
  frame: { length, cells },
});

const describeClustering = ({ promoted, parted, settled }: Clustering): string =>
  settled
    ? `  Clustering moved ${counted(promoted, "pair")} up to the matches, and ${formatCount(parted)} down to the possible ones`
    : `  The records of ${counted(parted, "match", "matches")} lie in different clusters. The table linked leaves those out.`;

export const result: Step<z.infer<typeof schema>, ResultOutcome> = {
  name: "result",
  title: "Linkage result",
  stage: "result",
  schema,
  needs: needsModel,
  async normalise(project, params) {
    await refitIfOutdated(project);
    return params;
  },
  async run(project, { oneToOne }) {
    if (oneToOne && !project.has("assign")) throw new InputError("The 1:1 result needs Linkage 1:1 first.");
    const linkage = await linkageOf(project);
    const thresholds = await thresholdsOf(project);
    const { probabilistic, single, outside } = await modelOf(project);
    const refusal = refusalOf(single, oneToOne, thresholds);
    if (refusal) throw new InputError(refusal);
    const decision = project.keep("result", "result", await decidePairs(project, oneToOne, thresholds));
    const { matches, possible, review, clusters: rows, clustering } = decision;
    const method = methodOf(project, oneToOne);
    if (method && thresholds.unmatch < ONE_TO_ONE_FLOOR) {
      const { pairs, tied } = await linksOf(project, method, thresholds.unmatch);
      project.notice(
        `TU is below ${ONE_TO_ONE_FLOOR}, so Linkage 1:1 took in the pairs from TU up: ` +
          `${counted(pairs.a.length, "link")}, ${formatCount(tied)} of them tied.`,
      );
    }
    for (const warning of review ? reviewWarnings(review) : []) project.notice(warning);
    const tables: Record<string, HeldTable> = {
      matchtable: keyTable(linkage, matches),
      possiblematchtable: keyTable(linkage, possible),
    };
    const residuals = sidesOf(linkage.deduplicate).map((side) => {
      const rows = residualRows(linkage, matches, side);
      tables[`residual_ds${side}`] = tableOfCells([`key_ds${side}`], rows.length, [
        { values: linkage[side].keys, rows },
      ]);
      return rows.length;
    });
    const matched = sidesOf(linkage.deduplicate).map((side, i) => linkage[side].keys.length - residuals[i]);
    const shared = !linkage.deduplicate && matched.some((count) => count < matches.a.length);
    const { keys } = linkage.a;
    if (rows) tables.clusters = clusterTable(keys, rows);
    await saveTables(project, { ...tables, ...(await lessonTables(project)) });
    return {
      thresholds: probabilistic ? thresholds : undefined,
      ...decision.counts,
      missedOutside: outside,
      review,
      taught: (isTaught(project) && (await taughtOf(project)).lesson?.answers.length) || undefined,
      audit: await findingsFor(project, oneToOne, { matches, clusters: rows }),
      residuals,
      matched: shared ? matched : undefined,
      clusters: rows?.reduce((count, lowest, row) => count + (lowest === row ? 1 : 0), 0),
      clustering: clustering && clustering.promoted + clustering.parted > 0 ? clustering : undefined,
    };
  },
  describe: (_, outcome) => {
    const { thresholds, matches, possible, residuals, clusters, falseMatchRate, missedMatchRate } = outcome;
    const percent = (rate: number): string => `${(100 * rate).toFixed(2)}%`;
    const found = counted(matches, "match", "matches");
    return [
      ...(thresholds
        ? [
            `${found} (p_post >= ${thresholds.match}), ${formatCount(possible)} possible (>= ${thresholds.unmatch})`,
            `Estimated by the model: ${percent(falseMatchRate)} false matches, ${percent(missedMatchRate)} missed`,
            ...(outcome.missedOutside === undefined
              ? []
              : [
                  "  False: the share of the matches that are expected to be wrong",
                  `  Missed: true pairs that are not matches, with ${formatCount(outcome.missedOutside)} outside the search space`,
                ]),
          ]
        : [found]),
      ...(outcome.matched ? [`Not 1:1. Records with a match: ${bySide(outcome.matched)}`] : []),
      `Residuals: ${bySide(residuals)}`,
      ...(clusters === undefined ? [] : [`${counted(clusters, "cluster")}, single records included`]),
      ...(outcome.clustering ? [describeClustering(outcome.clustering)] : []),
      ...(outcome.review ? describeReview(outcome.review) : []),
      ...(outcome.taught
        ? [`The model has learned from ${counted(outcome.taught, "answer")}: see the table graded_answers`]
        : []),
      ...(outcome.audit ? describeFindings(outcome.audit) : []),
    ];
  },
};
