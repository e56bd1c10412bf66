import { InputError } from "../../engine/errors.ts";
import { counted } from "../../engine/words.ts";
import type { Batch, Row } from "./batch.ts";
import { findHeader, looksLikeRecord } from "./header.ts";
import { checkWidth } from "./limits.ts";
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
  batches: AsyncIterable<Batch>;
  detected(): Detected;
}

export function tableOf(source: Source | HeadedRows): HeadedRows {
  if ("header" in source) return source;
  const { sample } = source;
  if (sample.length === 0)
    throw new InputError("The file is empty. It needs a header with the column names.");
  const top = findHeader(sample);
  const [header, ...records] = sample.slice(top);
  const shape = new WidthCheck(header, records, source.advice);
  checkWidth(shape.width);
  const notes: string[] = [];
  if (top > 0) notes.push(`Skipped ${counted(top, "title row")}: the header is on line ${header.line}.`);
  if (looksLikeRecord(header, records[0])) {
    notes.push(
      `Line ${header.line} was taken as the header, but holds numbers. If it is a record, put a row of column names above it.`,
    );
  }
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of source.batches) yield shape.fit(batch);
  }
  return {
    header: header.cells.slice(0, shape.width),
    batches: batches(),
    detected() {
      const detected = source.detected();
      return { ...detected, notes: [...detected.notes, ...notes, ...shape.notes] };
    },
  };
}
