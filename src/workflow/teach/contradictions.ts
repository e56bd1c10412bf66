import { Forest } from "../../engine/assign/forest.ts";
import { InputError } from "../../engine/errors.ts";
import type { Verdict } from "../../engine/review/apply-review.ts";
import type { MatchLimits } from "../../engine/review/record-use.ts";
import { limitedRecords } from "../review/decision-store.ts";
import { idOf, type Pair } from "../review/in-force.ts";

/** An answer of the file, or with no line an earlier decision. */
type Said = Pair & { verdict: Verdict; line?: number; audit?: boolean };

const placeOf = ({ line }: Said): string => (line === undefined ? "an earlier decision" : `line ${line}`);

/** Throws at the first answer that cannot hold together with those before it. An audit must be answered as it is drawn, so its answers may share a record. */
export function checkAnswers(
  path: string,
  given: readonly Said[],
  earlier: readonly Said[],
  limits: MatchLimits,
): void {
  const refuse = ({ line }: Said, fault: string): InputError =>
    new InputError(`${path}:${line}: ${fault} Nothing was taken.`);
  const byPair = new Map<string, Said>();
  for (const answer of given) {
    const before = byPair.get(idOf(answer)) ?? answer;
    if (before.verdict !== answer.verdict)
      throw refuse(
        answer,
        `This pair is answered ${answer.verdict} here, and ${before.verdict} on line ${before.line}. Keep one.`,
      );
    byPair.set(idOf(answer), before);
  }
  const all = [
    ...earlier.filter((pair) => !byPair.has(idOf(pair))),
    ...[...byPair.values()].filter(({ audit }) => !audit),
  ];
  const matches = all.filter(({ verdict }) => verdict === "match");
  const holders = new Map<string, Said>();
  for (const answer of matches) {
    for (const record of limitedRecords(limits, answer)) {
      const holder = holders.get(record);
      if (holder && answer.line)
        throw refuse(
          answer,
          `A record has one match at most, and ${placeOf(holder)} gives one of these two another. Change either answer.`,
        );
      holders.set(record, answer);
    }
  }
  if (!limits.deduplicate) return;
  const apart = all.filter(({ verdict }) => verdict === "non-match");
  const entities = new Forest(limits.records.a);
  const isJoined = ({ a, b }: Said): boolean => entities.root(a) === entities.root(b);
  for (const { a, b, line } of matches) if (!line) entities.join(a, b);
  const open = apart.filter((pair) => pair.line || !isJoined(pair));
  for (const { a, b } of matches) entities.join(a, b);
  const broken = open.find(isJoined);
  const blamed = broken?.line
    ? broken
    : matches.find((pair) => pair.line && broken && entities.root(pair.a) === entities.root(broken.a));
  if (broken && blamed)
    throw refuse(
      blamed,
      `The matches make one entity of two records that ${placeOf(broken)} keeps apart. Change one of those answers.`,
    );
}
