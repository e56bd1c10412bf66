import type { Dataset } from "../../engine/columns/dataset.ts";
import { InputError } from "../../engine/errors.ts";
import { counted } from "../../engine/words.ts";
import { rowAt } from "./batch.ts";
import type { Chunks } from "./chunks.ts";
import { Collector } from "./collect.ts";
import { Decoder, UTF8 } from "./encoding.ts";
import { LineError } from "./faults.ts";
import { TextWindow } from "./text-window.ts";
import { Tokenizer } from "./tokenizer.ts";

/** Reads a project's own table exactly as it was written. */
export async function parseStored(chunks: Chunks, shareRead: () => number): Promise<Dataset> {
  const window = new TextWindow(new Decoder(UTF8).decode(chunks));
  const tokenizer = new Tokenizer({ separator: ",", quotes: "strict", verbatim: true });
  let collector: Collector | undefined;
  let width = 0;
  for await (const batch of window.batches(tokenizer)) {
    const { count, starts, ends, firsts, lines } = batch;
    if (count === 0) continue;
    width ||= firsts[1];
    for (let row = 0; row < count; row++) {
      const fields = firsts[row + 1] - firsts[row];
      if (fields !== width)
        throw new LineError(
          lines[row],
          `The row has ${counted(fields, "field")}, but the header has ${width}.`,
        );
    }
    if (collector) collector.add(batch);
    else {
      collector = new Collector(rowAt(batch, 0, (name) => name).cells, shareRead);
      collector.add({
        ...batch,
        count: count - 1,
        starts: starts.subarray(width),
        ends: ends.subarray(width),
      });
    }
  }
  if (!collector) throw new InputError("The file is empty.");
  return collector.finish();
}
