import { userInfo } from "node:os";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import type { Verdict } from "../../engine/review/apply-review.ts";
import type { MatchLimits } from "../../engine/review/record-use.ts";
import { printable } from "../../engine/words.ts";
import { auditedPairs } from "../audit/sample.ts";
import { linkageOf } from "../data/linkage.ts";
import { singleFilesOf } from "../data/stacked-files.ts";
import type { Project } from "../project/project.ts";
import { dependents } from "../project/stages.ts";
import { matchLimitsOf } from "./apply.ts";
import { type PairDecision, saveDecisions } from "./decisions.ts";
import { DecisionPlacer } from "./follow.ts";
import {
  type DecidedPair,
  idOf,
  type Pair,
  pairDigester,
  sortDecisions,
  type SortedDecisions,
} from "./in-force.ts";

/** The records of a pair that can have one match only. */
export function limitedRecords({ single, deduplicate }: MatchLimits, { a, b }: Pair): string[] {
  if (deduplicate) return single.a || single.b ? [`a${a}`, `a${b}`] : [];
  return [...(single.a ? [`a${a}`] : []), ...(single.b ? [`b${b}`] : [])];
}

/** A container's user may have no name. */
function login(): string {
  try {
    return userInfo().username;
  } catch {
    return process.env.USER ?? "";
  }
}

/** A decision to make, or with no verdict to take back. An earlier note stays unless there is a new one. */
export type Deciding = Pair & Pick<PairDecision, "note" | "audit" | "regrouping"> & { verdict?: Verdict };

/** The decisions while a review is open. Each change is on disk before it returns. */
export class DecisionStore {
  readonly setAside: number;
  /** The decisions that are not in force, which are written back as they are. */
  private readonly others: PairDecision[];
  private decided = new Map<string, DecidedPair>();
  /** The accepted pairs of each record that can have one match only. */
  private holders = new Map<string, Pair[]>();

  private constructor(
    private readonly project: Project,
    private readonly linkage: Linkage,
    readonly limits: MatchLimits,
    /** The pairs of the audit. */
    private readonly sampled: ReadonlySet<string>,
    { inForce, setAside, spent }: SortedDecisions,
  ) {
    this.setAside = setAside.length;
    this.others = [...setAside, ...spent];
    this.index(inForce);
  }

  static async open(project: Project, oneToOne: boolean): Promise<DecisionStore> {
    const sampled = new Set((await auditedPairs(project)).map(idOf));
    return new DecisionStore(
      project,
      await linkageOf(project),
      await matchLimitsOf(project, oneToOne),
      sampled,
      await sortDecisions(project),
    );
  }

  get all(): DecidedPair[] {
    return [...this.decided.values()];
  }

  decisionOn(pair: Pair): DecidedPair | undefined {
    return this.decided.get(idOf(pair));
  }

  verdictOn(pair: Pair): Verdict | undefined {
    return this.decisionOn(pair)?.verdict;
  }

  /** Whether a decision on the pair is, or would be, one of an audit. `asked` says for what it was asked, if that is known. */
  isAudited(pair: Pair, asked?: boolean): boolean {
    const decision = this.decisionOn(pair);
    return decision ? Boolean(decision.audit) : (asked ?? this.sampled.has(idOf(pair)));
  }

  /** Another accepted pair that takes one of this pair's records. */
  displacerOf(pair: Pair): Pair | undefined {
    return limitedRecords(this.limits, pair)
      .flatMap((record) => this.holders.get(record) ?? [])
      .find((other) => idOf(other) !== idOf(pair));
  }

  /** Whether a pair still needs a decision. */
  isPending(pair: Pair): boolean {
    const verdict = this.verdictOn(pair);
    return this.displacerOf(pair) ? verdict === "match" : verdict === undefined;
  }

  checkAcceptable(pair: Pair): void {
    const holder = this.displacerOf(pair);
    if (!holder) return;
    const keys = `${this.linkage.a.keys[holder.a]} with ${this.linkage.b.keys[holder.b]}`;
    throw new InputError(`A record has one match only, and you accepted ${keys}. Change that first.`);
  }

  /** Saves the decisions and drops the result in one change, so that a crash cannot leave a result that ignores them. */
  async setAll(changes: readonly Deciding[]): Promise<void> {
    const { project, linkage } = this;
    const next = new Map(this.decided);
    const digestOf = pairDigester(project, linkage);
    const placer = new DecisionPlacer(project, linkage);
    const files = singleFilesOf(project, linkage);
    let changesSample = false;
    for (const { a, b, verdict, ...given } of changes) {
      const pair = { a, b };
      const before = this.decisionOn(pair);
      const audit = !given.regrouping && this.isAudited(pair, given.audit);
      if (verdict === "match" && !audit && files && files[a] & files[b])
        throw new InputError(
          `Records ${linkage.a.keys[a]} and ${linkage.a.keys[b]} are of one file, which holds each entity once. To allow that, link with N for it in --cardinality.`,
        );
      const note = printable(given.note ?? "") || before?.note;
      changesSample ||= !audit && verdict !== before?.verdict;
      if (!verdict) next.delete(idOf(pair));
      else if (verdict !== before?.verdict || note !== before.note)
        next.set(idOf(pair), {
          a,
          b,
          keyA: linkage.a.keys[a],
          keyB: linkage.b.keys[b],
          verdict,
          digest: digestOf(pair),
          reviewer: login(),
          note,
          audit,
          regrouping: given.regrouping ?? (verdict === before?.verdict && before.regrouping),
          records: placer.marksOf(pair),
        });
    }
    const [exported, audited] = [project.has("export"), project.has("audit")];
    await project.transact(() => {
      project.clear([...dependents("review"), ...(changesSample ? ["audit"] : [])]);
      return saveDecisions(project, [...next.values(), ...this.others]);
    });
    if (exported) project.notice("The files saved earlier are now out of date. Save them again.");
    if (audited && changesSample)
      project.notice(
        "The audit was of the result as it stood. Ask for it again: its answers are kept, and most will serve.",
      );
    this.index([...next.values()]);
  }

  private index(decisions: readonly DecidedPair[]): void {
    this.decided = new Map(decisions.map((decision) => [idOf(decision), decision]));
    this.holders = new Map();
    for (const pair of decisions.filter(({ verdict }) => verdict === "match")) {
      for (const record of limitedRecords(this.limits, pair))
        this.holders.set(record, [...(this.holders.get(record) ?? []), pair]);
    }
  }
}
