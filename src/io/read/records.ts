import { cleanColumn, type Dataset } from "../../engine/columns/dataset.ts";
import { InputError } from "../../engine/errors.ts";
import { Collector, KEY_NAMES } from "./collect.ts";
import { nameColumns } from "./header.ts";
import type { Detected, Table } from "./table.ts";

/** The records, or at least the first `most`, with clean values and usable column names. */
export async function readRecords(
  table: Table,
  most = Infinity,
): Promise<{ dataset: Dataset; detected: Detected }> {
  const collector = new Collector(table.header);
  let count = 0;
  for await (const batch of table.batches) {
    collector.add(batch);
    if ((count += batch.count) > most) break;
  }
  const { keys, columns } = collector.finish();
  if (columns.length === 0) throw new InputError("There is no column but the record key.");
  const detected = table.detected();
  if (columns.length < table.header.length)
    detected.notes.push(`The records keep their numbers from ${table.header[0]}.`);
  const names = nameColumns(
    columns.map(({ name }) => name),
    KEY_NAMES,
    detected.notes,
  );
  return {
    dataset: {
      keys,
      columns: columns.map((column, index) => cleanColumn({ ...column, name: names[index] })),
    },
    detected,
  };
}
