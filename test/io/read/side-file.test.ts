import fc from "fast-check";
import { expect, test } from "vitest";
import { fileChunks } from "../../../src/io/read/chunks.ts";
import { openSource } from "../../../src/io/read/formats.ts";
import { listRows } from "../../../src/io/read/records.ts";
import { fileOf } from "./support.ts";

const pieces = [
  "a",
  "É",
  "1",
  "x y",
  ";",
  ";",
  ",",
  "\t",
  " ",
  "\u00a0",
  '"q;r"',
  '" s"',
  '"t""u"',
  '"',
  "\n",
  "\n",
  "\r\n",
];

test("csv-parse reads a side file as the tokenizer of the data sets does", async () => {
  const texts = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 25, size: "max" });
  await fc.assert(
    fc.asyncProperty(texts, fc.boolean(), async (text, header) => {
      const path = fileOf(text.join(""));
      const read = (sideFile: boolean) =>
        openSource(path, fileChunks(path), { sideFile }, header)
          .then((source) => listRows(source, header))
          .catch((error: Error) => error.message);
      expect(await read(true)).toEqual(await read(false));
    }),
    { seed: 12, numRuns: 600 },
  );
});
