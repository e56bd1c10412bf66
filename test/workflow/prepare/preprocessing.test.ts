import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { equalityMatch } from "../../../src/workflow/model/equality-match.ts";
import { checkFormat, INACCURATE_VALUES } from "../../../src/workflow/prepare/check-format.ts";
import { mergeFields } from "../../../src/workflow/prepare/merge-fields.ts";
import { parseField } from "../../../src/workflow/prepare/parse-field.ts";
import { preview } from "../../../src/workflow/prepare/preview.ts";
import { addVariable, reconcileByName, removeVariable } from "../../../src/workflow/prepare/reconcile.ts";
import { repair } from "../../../src/workflow/prepare/repair.ts";
import { standardize } from "../../../src/workflow/prepare/standardize.ts";
import { accuracy, consistency, frequencies, profile } from "../../../src/workflow/profile/profiling.ts";
import { replay } from "../../../src/workflow/project/replay.ts";
import { saveTableAs } from "../../../src/workflow/save/export.ts";
import { column, onFiles, records, versioned } from "../../support/project.ts";

const FILES = {
  "a.csv":
    "NAME,BORN,NATION,TOWN\nAnna Müller,25/03/1987,FRANC,ROMA\nИван Иванов,31/02/1990,NA,BARI\nLi Na,13/12/2001,SAN MARINO,ROMA\nN/A,14/01/1950,FRANCE,PISA\nUgo Re,15/01/1950,FRANCE,PISA\n",
  "b.csv": "name,BORN,NATION,CITY\nANNA MULLER,1987-03-25,FRANCE,ROMA\nLI NA,2001-12-13,MESICO,ROMA\n",
  "repairs.txt": Buffer.from(
    "\ufeffNATION;CORRECT\r\nFRANC ; FRANCE\r\n\r\nMESICO;MÉXICO\r\nSAN MARINO;\r\n",
    "utf16le",
  ),
  "nations.txt": "SAN MARINO\nFRANCE\n",
  "names.txt": "Li Na\nUgo Re\nLI NA\n",
  "pairs.txt": "BORN,NATION\n14/01/1950,FRANCE\n1987-03-25,FRANCE\n",
};

test("one step reconciles two date formats, and counts the invalid dates", () =>
  onFiles(FILES, async ({ project, notices }) => {
    await project.apply(standardize, { variable: "born", dateTo: "YYYY-MM-DD" });
    expect(await column(project, "dsa", "BORN_STD")).toEqual([
      "1987-03-25",
      "",
      "2001-12-13",
      "1950-01-14",
      "1950-01-15",
    ]);
    expect(notices).toContain("A: 1 value of BORN became missing in BORN_STD.");
    expect((await project.apply(equalityMatch, { variables: ["BORN_STD"] })).outcome.pairs).toBe(2);
  }));

test("dates that could be read two ways are refused, naming both", () =>
  onFiles({ "a.csv": "ID,BORN\nx,01/02/1990\ny,03/04/1991\n" }, async ({ project }) => {
    const params = { variable: "BORN", dateTo: "YYYYMMDD" };
    await expect(project.apply(standardize, params)).rejects.toThrow("DD/MM/YYYY or MM/DD/YYYY");
    await project.apply(standardize, { ...params, dateFrom: "MM/DD/YYYY" });
    expect(await column(project, "dsa", "BORN_STD")).toEqual(["19900102", "19910304"]);
    expect(project.variables).toEqual(["ID", "BORN", "BORN_STD"]);
  }));

test("a date format is detected from the records, however many different slips there are", () => {
  const rows = Array.from({ length: 100 }, (_, i) => (i % 10 ? "x,25/03/1987" : `x,99/${i}/1987`));
  return onFiles({ "a.csv": `ID,BORN\n${rows.join("\n")}` }, async ({ project }) => {
    const { outcome } = await project.apply(standardize, { variable: "BORN", dateTo: "YYYYMMDD" });
    expect(outcome).toEqual([{ side: "a", changed: 90, emptied: 10 }]);
  });
});

test.each([
  "ROSSI, MARIO\nVERDI, UGO\n",
  '"ROSSI, MARIO",1\n"VERDI, UGO",2\n',
  "code;name\n1;ROSSI, MARIO\n2;VERDI, UGO\n",
])("the dictionary %j has two names", (dictionary) =>
  onFiles(
    { "a.csv": "ID;NAME\na;ROSSI, MARIO\nb;VERDI, UGO\nc;NERI, IVO\n", dictionary },
    async ({ project, folder }) => {
      const { outcome } = await project.apply(accuracy, {
        variable: "NAME",
        file: join(folder, "dictionary"),
      });
      expect(outcome).toEqual([2 / 3]);
    },
  ),
);

test("a new variable is common once both data sets have it", () =>
  onFiles(FILES, async ({ project }) => {
    await project.apply(standardize, {
      dataset: "a",
      variable: "NAME",
      name: "KEY",
      letterCase: "upper",
      foldAccents: true,
    });
    expect(project.variables).not.toContain("KEY");
    await project.apply(mergeFields, { dataset: "b", variables: ["name"], name: "key" });
    expect((await project.apply(equalityMatch, { variables: ["KEY"] })).outcome.pairs).toBe(2);
  }));

test("parse, merge and repair", () =>
  onFiles(FILES, async ({ project, folder }) => {
    await project.apply(parseField, {
      variable: "NAME",
      separator: "space",
      name: "GIVEN",
      secondName: "FAMILY",
    });
    await project.apply(repair, { variable: "NATION", file: join(folder, "repairs.txt") });
    await project.apply(mergeFields, { variables: ["FAMILY", "NATION_REPAIRED"], filler: "/", name: "KEY" });
    expect(await column(project, "dsa", "GIVEN")).toEqual(["Anna", "Иван", "Li", "N/A", "Ugo"]);
    expect(await column(project, "dsa", "KEY")).toEqual(["Müller/FRANCE", "", "", "", "Re/FRANCE"]);
    expect(await column(project, "dsb", "NATION_REPAIRED")).toEqual(["FRANCE", "MÉXICO"]);
  }));

test("what is refused changes nothing", () =>
  onFiles({ ...FILES, "wide.txt": "A;B\nX;Y\nX;Y;Z\n" }, async ({ project, folder }) => {
    const before = versioned(folder);
    const task = { variable: "NAME", removeSpaces: true };
    const refusals = [
      [standardize, { ...task, name: "born" }, '"BORN" is taken'],
      [standardize, { ...task, name: "key_dsb" }, "is taken"],
      [standardize, { ...task, name: "A\nB" }, "printable"],
      [standardize, { ...task, variable: "TOWN" }, 'In A and B: Unknown variable "TOWN"'],
      [standardize, { variable: "NAME" }, "at least one"],
      [standardize, { variable: "NAME", dateTo: "YYYYMMDD" }, "no common date format"],
      [parseField, { variable: "NAME" }, "either"],
      [parseField, { variable: "NAME", characters: 1, name: "X", secondName: "x" }, "is taken"],
      [repair, { variable: "NAME", file: join(folder, "wide.txt") }, "wide.txt:3"],
      [repair, { variable: "NAME", file: join(folder, "absent.txt") }, "absent.txt"],
      [checkFormat, { variable: "NAME" }, "nothing to check"],
      [addVariable, { a: "TOWN", b: "CITY", name: "NAME" }, "is taken"],
    ] as const;
    for (const [step, params, message] of refusals)
      await expect(project.apply<unknown, unknown>(step, params)).rejects.toThrow(message);
    expect(versioned(folder)).toEqual(before);
  }));

test("a preview shows changed values first, and changes nothing", () =>
  onFiles(FILES, async ({ project, folder }) => {
    const before = versioned(folder);
    expect(
      await preview(project, repair, { variable: "NATION", file: join(folder, "repairs.txt") }, 1),
    ).toEqual({
      before: ["NATION"],
      after: ["NATION_REPAIRED"],
      rows: [
        { side: "a", before: ["FRANC"], after: ["FRANCE"] },
        { side: "b", before: ["MESICO"], after: ["MÉXICO"] },
      ],
    });
    expect(versioned(folder)).toEqual(before);
  }));

test("a check writes the guide's list and keeps the model; a conversion drops it", () =>
  onFiles(FILES, async ({ project, folder }) => {
    await project.apply(equalityMatch, { variables: ["NATION"] });
    await project.apply(checkFormat, { variable: "NATION", pattern: "FRANCE|SAN .*" });
    await saveTableAs(project, INACCURATE_VALUES, join(folder, "list.txt"));
    expect(readFileSync(join(folder, "list.txt"), "utf8")).toBe("NATION\nFRANC\nMESICO\n");
    await expect(saveTableAs(project, INACCURATE_VALUES, join(folder, "a.csv"))).rejects.toThrow(
      "is an input",
    );
    expect(project.has("model")).toBe(true);
    await project.apply(standardize, { variable: "NAME", removeSpaces: true });
    expect(project.has("model")).toBe(false);
  }));

test("schema reconciliation", () =>
  onFiles(FILES, async ({ project }) => {
    await project.apply(addVariable, { a: "TOWN", b: "city", name: "PLACE" });
    await project.apply(removeVariable, { variable: "BORN" });
    expect((await records(project, "reconciled_schema")).map((row) => Object.values(row).join())).toEqual([
      "NAME,NAME,name",
      "NATION,NATION,NATION",
      "PLACE,TOWN,CITY",
    ]);
    expect((await project.apply(equalityMatch, { variables: ["PLACE"] })).outcome.pairs).toBe(4);
    await project.apply(reconcileByName, {});
    expect(project.variables).toEqual(["NAME", "BORN", "NATION"]);
  }));

test("profiling steps", () =>
  onFiles(FILES, async ({ project, folder }) => {
    const measure = async (variable: string, file: string) =>
      (await project.apply(accuracy, { variable, file: join(folder, file) })).outcome;
    expect(await measure("NATION", "nations.txt")).toEqual([3 / 4, 1 / 2]);
    expect(await measure("NAME", "names.txt")).toEqual([2 / 4, 1 / 2]);
    const pairs = { variable: "NATION", other: "BORN", file: join(folder, "pairs.txt") };
    expect((await project.apply(consistency, pairs)).outcome).toEqual([1 / 4, 1 / 2]);
    await project.apply(frequencies, { variable: "NATION" });
    expect((await records(project, "frequency_distribution"))[0]).toEqual({
      dataset: "A",
      value: "FRANCE",
      frequency: "2",
    });
    await project.apply(profile, { variables: ["NATION"] });
    expect(await column(project, "indicators", "completeness")).toEqual(["0.800000", "1.000000"]);
  }));

test("a replay gives the same bytes, with the source files or without them", () =>
  onFiles(FILES, async ({ project, folder }) => {
    await project.apply(profile, {});
    await project.apply(checkFormat, { dataset: "a", variable: "BORN", dateFormat: "DD/MM/YYYY" });
    await project.apply(addVariable, { a: "TOWN", b: "CITY" });
    await project.apply(standardize, { variable: "TOWN", letterCase: "lower" });
    await project.apply(frequencies, { variable: "TOWN" });
    await project.apply(removeVariable, { variable: "TOWN" });
    await project.apply(repair, { variable: "NATION", file: join(folder, "repairs.txt") });
    await project.apply(parseField, { dataset: "b", variable: "BORN", characters: 4 });
    const before = versioned(project.folder.path);
    expect(before["project.json"]).not.toContain(folder);
    rmSync(join(project.folder.path, "tables"), { recursive: true });
    await replay(project, false);
    expect(versioned(project.folder.path)).toEqual(before);
    rmSync(join(folder, "a.csv"));
    await replay(project, false);
    expect(versioned(project.folder.path)).toEqual(before);
  }));
