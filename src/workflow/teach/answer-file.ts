import { cleanValue } from "../../engine/columns/dataset.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { at, InputError } from "../../engine/errors.ts";
import { asTyped } from "../../engine/prepare/cells.ts";
import { lettersIn } from "../../engine/prepare/folding.ts";
import { type Verdict, VERDICTS } from "../../engine/review/apply-review.ts";
import { quoted } from "../../engine/words.ts";
import { readRows } from "../../io/read/files.ts";
import { type Pair, pairOfKeys } from "../review/in-force.ts";

/** One line of a file of answers. */
export interface GivenAnswer extends Pair {
  verdict: Verdict;
  note: string;
  line: number;
}

const verdictOf = (text: string): Verdict | undefined =>
  VERDICTS.find((verdict) => lettersIn(verdict) === lettersIn(text));

/** Reads the first three columns, and one headed "note". The header may be absent. Lines with no answer are skipped. */
export async function readAnswers(path: string, linkage: Linkage): Promise<GivenAnswer[]> {
  const { rows } = await readRows(path, {}, false);
  const headed = /^\D/.test(rows[0].cells[0]) && !verdictOf(rows[0].cells[2] ?? "");
  const noteAt = headed ? rows[0].cells.findLastIndex((cell) => cell.toLowerCase() === "note") : -1;
  return rows.slice(Number(headed)).flatMap(({ line, cells }) =>
    at(`${path}:${line}`, () => {
      const [first, second = "", answer = ""] = cells.map(cleanValue);
      if (cells.length < 2 || (answer === "" && cells.slice(1).every((cell) => cell === "")))
        throw new InputError("A line needs two keys and an answer, in its first three columns.");
      if (answer === "") return [];
      const verdict = verdictOf(answer);
      if (!verdict)
        throw new InputError(`${quoted(answer)} is no answer. Write ${VERDICTS.join(", ")}, or nothing.`);
      const [keyA, keyB] = [first, second].map((text) => {
        // A spreadsheet may have grouped the digits, or added decimals.
        const digits = asTyped(text).replace(/[,.' \u00a0](?=\d{3}(\D|$))/g, "");
        if (/^\d+$/.test(digits)) return Number(digits);
        throw new InputError(
          `${quoted(text)} is no record's key. Keep the numbers in key_dsa and key_dsb as they were.`,
        );
      });
      return { ...pairOfKeys(linkage, keyA, keyB), verdict, note: cleanValue(cells[noteAt] ?? ""), line };
    }),
  );
}
