import { TEACHING } from "../../engine/graded/constants.ts";
import { Lesson } from "../../engine/graded/teaching/lesson.ts";
import { thresholdsOf } from "../model/scores.ts";
import { Project } from "../project/project.ts";
import { DecisionStore } from "../review/decision-store.ts";
import { type Pair, pairsIn } from "../review/in-force.ts";
import { hasSettled, type Movement } from "./learn.ts";
import { askableAfter, settledIn } from "./questions.ts";
import { answersIn, lessonOf } from "./taught.ts";

/** How the result has moved, as far as can be told without making it again. */
export interface TeachingView {
  /** Since the screen was opened. */
  movement: Movement;
  settled: boolean;
}

/** Learns from each answer as it is given, and chooses the next question. */
export class Teacher {
  /** For each number of answers since the start, which pairs of the pool were then matches. Only the first and the recent are kept. */
  private readonly history = new Map<number, Uint8Array>();
  private lesson: Lesson;
  private readonly start: number;
  private count: number;

  private constructor(
    first: Lesson,
    private readonly store: DecisionStore,
    private readonly ruled: (a: number, b: number) => boolean,
    private readonly threshold: number,
    private readonly matches: number,
  ) {
    this.lesson = first;
    this.count = this.start = answersIn(store.all).length;
    this.history.set(this.start, first.reaching(threshold));
  }

  /** `matches` is how many there are now. */
  static async open(project: Project, store: DecisionStore, matches: number): Promise<Teacher> {
    const lesson = await lessonOf(project, answersIn(store.all));
    return new Teacher(lesson, store, await settledIn(project), (await thresholdsOf(project)).match, matches);
  }

  /** Fits again on the decisions as they now are. */
  learn(): void {
    const answers = answersIn(this.store.all);
    this.count = answers.length;
    this.lesson = new Lesson(this.lesson.pool, answers);
    if (this.count !== this.start) this.history.set(this.count, this.lesson.reaching(this.threshold));
    if (this.count - TEACHING.recent - 1 !== this.start)
      this.history.delete(this.count - TEACHING.recent - 1);
  }

  /** `skipped` are pairs that were shown, and left open. */
  nextQuestion(skipped: readonly Pair[]): Pair | undefined {
    const askable = askableAfter(this.store.all, this.store.limits, this.ruled);
    for (const { a, b } of skipped) askable.note(a, b);
    return pairsIn(this.lesson.questions(askable, 1)).at(0);
  }

  view(): TeachingView {
    const movement = this.since(this.start);
    const recent = this.since(Math.max(this.start, this.count - TEACHING.recent));
    return { movement, settled: hasSettled({ ...recent, matches: movement.matches }, this.count) };
  }

  private since(count: number): Movement {
    const now = this.history.get(this.count) ?? new Uint8Array();
    const then = this.history.get(count) ?? now;
    let [won, lost] = [0, 0];
    for (let i = 0; i < now.length; i++) {
      if (now[i] > then[i]) won++;
      else if (now[i] < then[i]) lost++;
    }
    return { answers: Math.abs(this.count - count), won, lost, matches: this.matches + won - lost };
  }
}
