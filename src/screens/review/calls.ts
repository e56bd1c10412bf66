import { InputError } from "../../engine/errors.ts";
import type { Verdict } from "../../engine/review/apply-review.ts";
import { auditQuestions } from "../../workflow/audit/ask.ts";
import { linkRatesBy } from "../../workflow/audit/link-rates.ts";
import type { Project } from "../../workflow/project/project.ts";
import { ReviewSession, type ReviewView } from "../../workflow/review/session.ts";

const sessions = new WeakMap<Project, ReviewSession>();

/** A call that acts on the open review, and answers with what it then shows. */
const action =
  <Args extends unknown[]>(act: (session: ReviewSession, ...args: Args) => unknown) =>
  async (project: Project, ...args: Args): Promise<ReviewView> => {
    const session = sessions.get(project);
    if (!session) throw new InputError("The review was interrupted. Its decisions are saved: open it again.");
    await act(session, ...args);
    return session.view();
  };

export const reviewCalls = {
  openReview: async (project: Project): Promise<void> =>
    void sessions.set(project, await ReviewSession.open(project)),
  closeReview: (project: Project): void => void sessions.delete(project),
  reviewList: action((session, list: Parameters<ReviewSession["show"]>[0]) => session.show(list)),
  reviewQuestions: action((session) => session.showQuestions()),
  reviewAudit: action((session) => session.showAudit()),
  reviewNote: action((session, note: string) => session.annotate(note)),
  auditQuestions,
  linkRatesBy,
  reviewPair: action((session, keyA: number, keyB: number) => session.showPair(keyA, keyB)),
  reviewMove: action((session, by: number) => session.move(by)),
  reviewFocus: action((session, by: number) => session.moveFocus(by)),
  reviewDecide: action((session, verdict: Verdict | undefined) => session.decide(verdict)),
  reviewUndo: action((session) => session.undo()),
  reviewMore: action((session) => session.enlargeSample()),
};
