import { InputError } from "../../engine/errors.ts";
import { counted } from "../../engine/words.ts";
import type { Batch, Row } from "./batch.ts";
import { KEY_NAMES } from "./collect.ts";
import { findHeader, looksLikeRecord } from "./header.ts";
import { checkWidth } from "./limits.ts";
import { judgeUnits } from "./units.ts";
import { WidthCheck } from "./width-check.ts";

export interface ReadOptions {
  /** One character; absent to have it detected. */
  separator?: string;
  encoding?: string;
  /**
   * False: quotes are plain data. True: they follow RFC 4180. Absent: they enclose a field where they can.
   */
  quoting?: boolean;
  sheet?: string;
  /** For a small file that is held whole, such as marginals or a dictionary. */
  sideFile?: boolean;
  /** The column names that a project has for this file. A row that gives them is not skipped as a note. */
  knownNames?: readonly string[];
}

export interface Detected {
  description: string;
  separator?: string;
  /** Sentences on what was skipped, renamed or assumed. They hold no value of a record. */
  notes: string[];
}

/** The raw rows of a file, which may begin with titles: the header is yet to be found. */
export interface Source {
  /** The first rows that are not blank. */
  sample: Row[];
  /** The index of the header in `sample`, if the format has its own way to find it. */
  top?: number;
  /** All rows, from the first. */
  batches: AsyncIterable<Batch>;
  /** How to mend a row of the wrong width. */
  advice: string;
  /** What is known so far. */
  detected(): Detected;
  close?(): Promise<void>;
}

/** The records under a header, each as wide as it. */
export interface HeadedRows {
  header: string[];
  /** The number of the first record, if it is not 1. */
  firstNumber?: number;
  /** The indexes of the columns that have proved unreadable so far. */
  unreadable?: ReadonlySet<number>;
  batches: AsyncIterable<Batch>;
  detected(): Detected;
}

/** `mayHaveUnits` is for data sets: in a dictionary, say, a unit is a value like any other. */
export function tableOf(source: Source | HeadedRows, mayHaveUnits = false): HeadedRows {
  if ("header" in source) return source;
  const { sample } = source;
  if (sample.length === 0)
    throw new InputError("The file is empty. It needs a header with the column names.");
  const top = source.top ?? findHeader(sample);
  const [header, ...records] = sample.slice(top);
  const verdict = mayHaveUnits && records.length > 1 ? judgeUnits(records[0], records.slice(1)) : "record";
  // Skipping a row must not change whether the first column supplies the record numbers.
  const units = verdict === "units" && !KEY_NAMES.includes(header.cells[0]) ? records[0] : undefined;
  const shape = new WidthCheck(header, records, source.advice, (units ?? header).line);
  checkWidth(shape.width);
  const notes: string[] = [];
  if (top > 0) notes.push(`Skipped ${counted(top, "title row")}: the header is on line ${header.line}.`);
  if (looksLikeRecord(header, records[0])) {
    notes.push(
      `Line ${header.line} was taken as the header, but holds numbers. If it is a record, put a row of column names above it.`,
    );
  }
  if (units) notes.push(`Skipped a row of units on line ${units.line}. The first record is number 2.`);
  else if (verdict !== "record")
    notes.push(
      `Line ${records[0].line} may be a row of units, but was kept as a record. If it is not one, remove it.`,
    );
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of source.batches) yield shape.fit(batch);
  }
  return {
    header: header.cells.slice(0, shape.width),
    // The row of units keeps its number, so that a pairs file or a review decision means the same records
    // whether or not the row is recognised.
    firstNumber: units ? 2 : 1,
    batches: batches(),
    detected() {
      const detected = source.detected();
      return { ...detected, notes: [...detected.notes, ...notes, ...shape.notes] };
    },
  };
}
