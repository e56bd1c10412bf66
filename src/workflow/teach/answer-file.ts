import { cleanValue } from "../../engine/columns/dataset.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { at, InputError } from "../../engine/errors.ts";
import { asTyped } from "../../engine/prepare/cells.ts";
import { lettersIn } from "../../engine/prepare/folding.ts";
import { type Verdict, VERDICTS } from "../../engine/review/apply-review.ts";
import { quoted } from "../../engine/words.ts";
import { readRows } from "../../io/read/files.ts";
import { type Pair, pairOfKeys } from "../review/in-force.ts";
import { askedRecords } from "./asked-records.ts";

/** One line of a file of answers. */
interface GivenAnswer extends Pair {
  verdict: Verdict;
  note: string;
  /** Whether it was asked for an audit, if the file says. */
  audit?: boolean;
  line: number;
}

const PURPOSES = new Map([
  ["audit", true],
  ["teach", false],
]);

const verdictOf = (text: string): Verdict | undefined =>
  VERDICTS.find((verdict) => lettersIn(verdict) === lettersIn(text));

/** Reads the first three columns, and those headed "note" and "purpose". With no header, a fourth and last column is the note. */
export async function readAnswers(
  path: string,
  linkage: Linkage,
  notice: (text: string) => void,
): Promise<GivenAnswer[]> {
  const { rows } = await readRows(path, {}, false);
  const [first] = rows;
  const headed =
    first.cells.slice(0, 2).every((cell) => /^\D/.test(cell)) && !verdictOf(first.cells[2] ?? "");
  const columnOf = (name: string): number =>
    headed ? first.cells.findLastIndex((cell) => cell.toLowerCase() === name) : -1;
  const noteAt = headed || rows.some(({ cells }) => cells.length > 4) ? columnOf("note") : 3;
  const purposeAt = columnOf("purpose");
  const finders = (["a", "b"] as const).map((side) => askedRecords(headed ? first.cells : [], linkage, side));
  const unanswered = rows.slice(Number(headed)).filter(({ cells }) => !cells[2] && cells[noteAt]);
  if (unanswered.length > 0)
    notice(
      `A note is kept only with an answer, which line ${unanswered
        .map(({ line }) => line)
        .slice(0, 10)
        .join(", ")} lacks. "unsure" would keep it.`,
    );
  return rows.slice(Number(headed)).flatMap(({ line, cells }) =>
    at(`${path}:${line}`, () => {
      const [inA, inB = "", answer = ""] = cells.map(cleanValue);
      if (cells.length < 2 || (answer === "" && cells.slice(1).every((cell) => cell === "")))
        throw new InputError("A line needs two keys and an answer, in its first three columns.");
      if (answer === "") return [];
      const verdict = verdictOf(answer);
      if (!verdict)
        throw new InputError(`${quoted(answer)} is no answer. Write ${VERDICTS.join(", ")}, or nothing.`);
      const [keyA, keyB] = [inA, inB].map((text, i) => {
        // A spreadsheet may have grouped the digits, or added decimals.
        const digits = asTyped(text).replace(/[,.' \u00a0](?=\d{3}(\D|$))/g, "");
        if (/^\d+$/.test(digits)) return finders[i](Number(digits), cells);
        throw new InputError(
          `${quoted(text)} is no record's key. Keep the numbers in key_dsa and key_dsb as they were.`,
        );
      });
      return {
        ...pairOfKeys(linkage, keyA, keyB),
        verdict,
        note: cleanValue(cells[noteAt] ?? ""),
        audit: PURPOSES.get(cells[purposeAt]),
        line,
      };
    }),
  );
}
