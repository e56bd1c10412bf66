import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { datasetOf } from "../../../src/engine/columns/dataset.ts";
import { associate, Linkage } from "../../../src/engine/columns/linkage.ts";
import { spellingWarnings } from "../../../src/workflow/data/import-spelling.ts";
import { readFiles } from "../../../src/workflow/data/read-files.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { scratch } from "../../support/scratch.ts";

test("the report gives what was detected, the missing values and the warnings", async () => {
  const folder = scratch({
    "a.csv": "name;born\nANN;31/01/1980\n\nNA;\nBOB;25/12/1975\nEVE;\n",
    "b.csv": "name,born\nANN,1980-01-31\n",
  });
  const notices: string[] = [];
  await withProject(join(folder, "p"), "replace", { notice: (text) => notices.push(text) }, (project) =>
    project.apply(readFiles, { a: { file: join(folder, "a.csv") }, b: { file: join(folder, "b.csv") } }),
  );
  const warning =
    "born has dates as DD/MM/YYYY in A but dates as YYYY-MM-DD in B, so equal values may not agree. Automatic linkage allows for that; otherwise convert the dates with Field Standardization.";
  expect(notices).toEqual(["A: Skipped 1 blank row.", warning]);
  expect(readFileSync(join(folder, "p", "reports", "import.txt"), "utf8"))
    .toBe(`A: 4 records, 2 columns (UTF-8 text, separated by ";")
  Skipped 1 blank row.
     Missing   Share  Column
           1   25.0%  name
           2   50.0%  born

B: 1 record, 2 columns (UTF-8 text, separated by ",")
     Missing   Share  Column
           0    0.0%  name
           0    0.0%  born

Counted as missing: an empty value, NA, N/A, NULL, \\N.
Warning: ${warning}
`);
});

function warnings(...sides: string[]) {
  const [a, b] = sides.map((values) =>
    datasetOf(
      ["x"],
      values.split(" ").map((value) => [value]),
    ),
  );
  return spellingWarnings(new Linkage(a, b, associate(["x"], ["x"]), ["NA"]));
}

test.each([
  ["ROSSI ИВАНОВ", "Rossi Иванов NA", "upper case in A but mixed case in B"],
  ["m f", "M F", "lower case in A but upper case in B"],
  ["31/01/1980 02/03/1975", "01/31/1980 03/02/1975", "DD/MM/YYYY in A but dates as MM/DD/YYYY in B"],
  ["12 7", "12.0 7.0", "whole numbers in A but a decimal point in B"],
  ["1,5 2,25", "1.5 2.25", "a decimal comma in A but a decimal point in B"],
  ["00123 45678", "123 45678", "leading zeros in A but no leading zeros in B"],
])("%s against %s", (a, b, difference) => {
  expect(warnings(a, b)).toEqual([expect.stringContaining(difference)]);
});

test.each([
  ["Rossi Bianchi", "Verdi McKay"],
  ["王 李", "ROSSI VERDI"],
  ["01/02/1980 03/04/1975", "31/01/1980 25/12/1975"],
  ["00123 45678", "12345 45678"],
  ["NA NA", "ann bob"],
])("no warning for %s against %s", (a, b) => {
  expect(warnings(a, b)).toEqual([]);
});
