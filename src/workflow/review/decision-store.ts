import type { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import type { Verdict } from "../../engine/review/apply-review.ts";
import type { MatchLimits } from "../../engine/review/record-use.ts";
import type { Project } from "../project/project.ts";
import { dependents } from "../project/stages.ts";
import { type PairDecision, saveDecisions } from "./decisions.ts";
import { type DecidedPair, type Pair, pairDigester, type SortedDecisions } from "./in-force.ts";

export const idOf = ({ a, b }: Pair): string => `${a} ${b}`;

/** The decisions while a review is open. Each change is on disk before it returns. */
export class DecisionStore {
  readonly setAside: number;
  /** The decisions that are not in force, which are written back as they are. */
  private readonly others: PairDecision[];
  private decided = new Map<string, DecidedPair>();
  /** The accepted pairs of each record that can have one match only. */
  private holders = new Map<string, Pair[]>();

  constructor(
    private readonly project: Project,
    private readonly linkage: Linkage,
    private readonly cardinality: MatchLimits,
    { inForce, setAside, spent }: SortedDecisions,
  ) {
    this.setAside = setAside.length;
    this.others = [...setAside, ...spent];
    this.index(inForce);
  }

  get all(): DecidedPair[] {
    return [...this.decided.values()];
  }

  verdictOn(pair: Pair): Verdict | undefined {
    return this.decided.get(idOf(pair))?.verdict;
  }

  /** Another accepted pair that takes one of this pair's records. */
  displacerOf(pair: Pair): Pair | undefined {
    return this.recordsOf(pair)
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

  /** Saves the decision and drops the result in one change, so that a crash cannot leave a result that ignores it. */
  async set(pair: Pair, verdict: Verdict | undefined): Promise<void> {
    const { project, linkage } = this;
    const next = this.all.filter(({ a, b }) => a !== pair.a || b !== pair.b);
    const [keyA, keyB] = [linkage.a.keys[pair.a], linkage.b.keys[pair.b]];
    if (verdict)
      next.push({ a: pair.a, b: pair.b, keyA, keyB, verdict, digest: pairDigester(project, linkage)(pair) });
    const exported = project.has("export");
    await project.transact(() => {
      project.clear(dependents("review"));
      return saveDecisions(project, [...next, ...this.others]);
    });
    if (exported) project.notice("The files saved earlier are now out of date. Save them again.");
    this.index(next);
  }

  private index(decisions: readonly DecidedPair[]): void {
    this.decided = new Map(decisions.map((decision) => [idOf(decision), decision]));
    this.holders = new Map();
    for (const pair of decisions.filter(({ verdict }) => verdict === "match")) {
      for (const record of this.recordsOf(pair))
        this.holders.set(record, [...(this.holders.get(record) ?? []), pair]);
    }
  }

  private recordsOf({ a, b }: Pair): string[] {
    const { single, deduplicate } = this.cardinality;
    if (deduplicate) return single.a || single.b ? [`a${a}`, `a${b}`] : [];
    return [...(single.a ? [`a${a}`] : []), ...(single.b ? [`b${b}`] : [])];
  }
}
