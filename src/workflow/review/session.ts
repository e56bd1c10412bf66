import { InputError } from "../../engine/errors.ts";
import type { Verdict } from "../../engine/review/apply-review.ts";
import { sampledPrecision, type SampledPrecision, samplePairs } from "../../engine/review/sample.ts";
import type { PairList } from "../../engine/space/pair-list.ts";
import { auditedPairs } from "../audit/sample.ts";
import type { Project } from "../project/project.ts";
import { Teacher, type TeachingView } from "../teach/teacher.ts";
import {
  byFallingScore,
  type PairView,
  type ReviewContext,
  reviewContextOf,
  rivalsOf,
  viewPair,
} from "./context.ts";
import type { Deciding } from "./decision-store.ts";
import { idOf, pairOfKeys, pairsIn } from "./in-force.ts";
import { type Pair, pairListOf } from "./in-force.ts";

/** A sample grows by this many matches. */
export const SAMPLE_STEP = 100;

/**
 * The possible matches, a sample of the matches, the pairs decided so far, one pair named by its keys, the questions that
 * teach the model, or the sample of an audit.
 */
export type ReviewList = "possible" | "sample" | "decided" | "pair" | "teach" | "audit";

export interface ReviewView {
  list: ReviewList;
  position: number;
  length: number;
  pending: number;
  /** The pair at `position`, and then its rivals. Empty if the list is. */
  pairs: PairView[];
  /** The one of `pairs` that a decision is about. */
  focus: number;
  sample?: SampledPrecision;
  teaching?: TeachingView;
  setAside: number;
  /** Whether a record has one match at most, by Linkage 1:1 or by the model. */
  oneToOne: boolean;
  deduplicate: boolean;
  probabilistic: boolean;
}

interface Place {
  list: ReviewList;
  queue: PairList;
  position: number;
  /** The pair at `position`, and then its rivals. */
  pairs: Pair[];
  focus: number;
}

const pairAt = ({ a, b }: PairList, index: number): Pair => ({ a: a[index], b: b[index] });

/**
 * A reviewer's position in a list of pairs, with the undo history. The caller holds the project's lock, and
 * makes the result again at the end.
 */
export class ReviewSession {
  private place: Place = { list: "pair", queue: pairListOf([]), position: 0, pairs: [], focus: 0 };
  private readonly history: { place: Place; before?: Deciding }[] = [];
  private teacher?: Teacher;
  /** Notes on pairs that are not decided yet. */
  private readonly notes = new Map<string, string>();

  private constructor(private readonly context: ReviewContext) {}

  static async open(project: Project): Promise<ReviewSession> {
    return new ReviewSession(await reviewContextOf(project));
  }

  /** Opens a list at its first undecided pair. */
  show(list: "possible" | "sample" | "decided"): void {
    const { possible, decisionStore } = this.context;
    if (list === "sample") this.enter(list, this.sampleSoFar());
    else this.enter(list, list === "possible" ? byFallingScore(possible) : pairListOf(decisionStore.all));
  }

  async showQuestions(): Promise<void> {
    const { project, decisionStore, matches } = this.context;
    this.teacher = await Teacher.open(
      project,
      decisionStore,
      project.data.tables.matchtable?.rows ?? matches.a.length,
    );
    this.enter("teach", pairListOf([]));
    this.askNext();
  }

  async showAudit(): Promise<void> {
    this.enter("audit", pairListOf(await auditedPairs(this.context.project)));
  }

  showPair(keyA: number, keyB: number): void {
    this.enter("pair", pairListOf([pairOfKeys(this.context.linkage, keyA, keyB)]));
  }

  enlargeSample(): void {
    const { list, queue } = this.place;
    if (list === "sample") this.enter(list, samplePairs(this.context.matches, queue.a.length + SAMPLE_STEP));
  }

  move(by: number): void {
    const { list, queue, position } = this.place;
    if (list === "teach" && by === 1 && position === queue.a.length - 1) return this.askNext();
    this.goTo(Math.max(0, Math.min(queue.a.length - 1, position + by)));
  }

  moveFocus(by: number): void {
    const { pairs, focus } = this.place;
    if (pairs.length > 0) this.place = { ...this.place, focus: (focus + by + pairs.length) % pairs.length };
  }

  /** Decides the pair in focus, or takes its decision back. Goes on once the list's own pair is settled. */
  async decide(verdict: Verdict | undefined): Promise<void> {
    const { place, context } = this;
    const pair = place.pairs.at(place.focus);
    if (!pair) return;
    const audit = place.list === "audit" || (place.list === "sample" && place.focus === 0) || undefined;
    if (verdict === "match" && place.list !== "audit") context.decisionStore.checkAcceptable(pair);
    const before = context.decisionStore.decisionOn(pair);
    if (verdict !== before?.verdict) {
      await this.set({
        ...pair,
        verdict,
        audit,
        note: this.notes.get(idOf(pair)),
      });
      this.history.push({ place, before });
    }
    if (!verdict) return;
    if (place.list === "teach" && !this.waits(place.position)) return this.askNext();
    const next = this.waits(place.position) ? -1 : this.nextPending(place.position);
    if (next >= 0) this.goTo(next);
    else if (this.waits(place.position)) this.place = { ...place, focus: 0 };
  }

  /** Takes back the last decision, and returns to its pair. */
  async undo(): Promise<void> {
    const last = this.history.at(-1);
    if (!last) throw new InputError("There is nothing to undo since this review was opened.");
    await this.set(last.before ?? last.place.pairs[last.place.focus]);
    this.history.pop();
    this.place = last.place;
  }

  /** Puts a note on the pair in focus. It is saved with the pair's decision. */
  async annotate(note: string): Promise<void> {
    const pair = this.place.pairs.at(this.place.focus);
    if (!pair) return;
    const verdict = this.context.decisionStore.verdictOn(pair);
    if (verdict) await this.set({ ...pair, verdict, note });
    else this.notes.set(idOf(pair), note);
  }

  view(): ReviewView {
    const { context } = this;
    const { list, queue, position, pairs, focus } = this.place;
    const verdicts = (): (Verdict | undefined)[] =>
      Array.from(queue.a, (_, i) => context.decisionStore.verdictOn(pairAt(queue, i)));
    return {
      list,
      position,
      length: queue.a.length,
      pending: queue.a.reduce((count, _, i) => count + Number(this.waits(i)), 0),
      pairs: pairs.map((pair) => ({ note: this.notes.get(idOf(pair)), ...viewPair(context, pair) })),
      focus,
      sample: list === "sample" ? sampledPrecision(verdicts()) : undefined,
      teaching: list === "teach" ? this.teacher?.view() : undefined,
      setAside: context.decisionStore.setAside,
      oneToOne: context.decisionStore.limits.single.a && context.decisionStore.limits.single.b,
      deduplicate: context.linkage.deduplicate,
      probabilistic: context.model.probabilistic,
    };
  }

  private get isSample(): boolean {
    return this.place.list === "sample" || this.place.list === "audit";
  }

  private async set(decision: Deciding): Promise<void> {
    await this.context.decisionStore.setAll([decision]);
    this.teacher?.learn();
  }

  /** Adds the teacher's next question to the list, and goes to it. */
  private askNext(): void {
    const asked = pairsIn(this.place.queue);
    const next = this.teacher?.nextQuestion(
      asked.filter((pair) => !this.context.decisionStore.verdictOn(pair)),
    );
    if (!next) return;
    this.place = { ...this.place, queue: pairListOf([...asked, next]) };
    this.goTo(asked.length);
  }

  /** The sample as large as it was when last worked on. */
  private sampleSoFar(): PairList {
    const { matches, decisionStore } = this.context;
    const drawn = samplePairs(matches, decisionStore.all.length + 1);
    const gap = drawn.a.findIndex((_, i) => !decisionStore.verdictOn(pairAt(drawn, i)));
    const steps = Math.ceil((gap < 0 ? drawn.a.length : gap) / SAMPLE_STEP);
    return samplePairs(matches, SAMPLE_STEP * Math.max(1, steps));
  }

  /** Every pair of a sample needs a verdict of its own, even one that a rival has displaced. */
  private waits(index: number): boolean {
    const { decisionStore } = this.context;
    const pair = pairAt(this.place.queue, index);
    return this.isSample ? !decisionStore.verdictOn(pair) : decisionStore.isPending(pair);
  }

  /** The next undecided pair, wrapping round at the end of the list, or -1. */
  private nextPending(after: number): number {
    const { length } = this.place.queue.a;
    for (let i = after + 1; i <= after + length; i++) if (this.waits(i % length)) return i % length;
    return -1;
  }

  private enter(list: ReviewList, queue: PairList): void {
    this.place = { list, queue, position: 0, pairs: [], focus: 0 };
    this.goTo(Math.max(0, this.nextPending(-1)));
  }

  private goTo(position: number): void {
    if (this.place.queue.a.length === 0) return;
    const pair = pairAt(this.place.queue, position);
    this.place = { ...this.place, position, pairs: [pair, ...rivalsOf(this.context, pair)], focus: 0 };
  }
}
