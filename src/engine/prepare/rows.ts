import { concatenate, gather, sharedCopy, sharedInts } from "../columns/arrays.ts";
import { type Column, type Dataset, pickRows } from "../columns/dataset.ts";
import { viewOf } from "../columns/dictionary.ts";
import { DictionaryBuilder } from "../columns/dictionary-builder.ts";
import { stackColumn } from "../columns/stack.ts";

/** Some rows of a column, coded as if only they had been read: no trace of the other values is left. */
export function extractColumn({ name, codes, dictionary }: Column, rows: Int32Array): Column {
  const { offsets, size } = dictionary;
  const bytes = viewOf(dictionary.bytes);
  const builder = new DictionaryBuilder();
  const recoded = new Int32Array(size).fill(-1);
  const extracted = sharedInts(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const code = codes[rows[i]];
    if (recoded[code] < 0) recoded[code] = builder.addBytes(bytes, offsets[code], offsets[code + 1]);
    extracted[i] = recoded[code];
  }
  return { name, codes: extracted, dictionary: builder.finish() };
}

/** Some records as a data set of their own. They keep their record numbers. */
export function extractRows({ keys, columns }: Dataset, rows: Int32Array): Dataset {
  return { keys: gather(keys, rows), columns: columns.map((column) => extractColumn(column, rows)) };
}

/**
 * Two parts of one file, together again in record order. It has the columns of `main`, empty where `rest`
 * lacks them.
 */
export function reunite(main: Dataset, rest: Dataset): Dataset {
  const keys = concatenate([main.keys, rest.keys]);
  const columns = main.columns.map((column) =>
    stackColumn(column.name, [
      column,
      rest.columns.find(({ name }) => name === column.name) ?? rest.keys.length,
    ]),
  );
  const split = main.keys.length;
  let [i, j] = [0, split];
  const order = keys.map(() => (j === keys.length || (i < split && keys[i] < keys[j]) ? i++ : j++));
  return pickRows({ keys, columns }, sharedCopy(order));
}
