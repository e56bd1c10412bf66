import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { describe, expect, test } from "vitest";
import { rowsOf } from "../../../src/engine/columns/table.ts";
import { previewFile } from "../../../src/io/read/files.ts";
import { writeWorkbook } from "../../../src/io/write/xlsx.ts";
import { loadTable } from "../../../src/workflow/project/storage.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { linkRules } from "../../../src/workflow/teach/rules.ts";
import { relais, succeed, table } from "../../support/cli.ts";
import { onFiles } from "../../support/project.ts";
import { distinctRecords, smallProject } from "../../support/review.ts";
import { scratch } from "../../support/scratch.ts";
import { generated, link } from "../automatic/support.ts";
import { answer, fileOf, linesOf } from "./support.ts";

const A =
  "NAME,TOWN,YEAR,ZIP,key\nANNA,ROMA,1980,00184,=1+1\nBRUNO,PISA,1971,56100,_x0041_\nCARLA,BARI,1990,70121,<b>&\x01\nDARIO,LECCE,1960,,1e5\nELSA,COMO,1955,02200,é\n";
const B =
  "NAME,TOWN,YEAR,INCOME\nANNA,ROMA,1980,10.50\nBRUNO,PIZA,1971,20\nBRUNO,PISA,1917,30\nKARLA,BARI,1990,40\nDARIO,LECCE,1960,50\nANNA,ROMA,1981,60\n";
const classic = () => smallProject({}, { "a.csv": A, "b.csv": B });

describe("of a classic linkage", () => {
  test("linked has a row for each link, with every column and who decided", async () => {
    const { path } = classic();
    answer(path, "2", "2", "match");
    await withProject(path, "write", {}, (project) =>
      project.apply(linkRules, { never: [], always: ["YEAR"] }),
    );
    const rows = table(path, "linked");
    expect(
      rows.map((row) => [row.key_dsa, row.key_dsb, row.decided_by, row.dsa_ZIP, row.dsb_INCOME]),
    ).toEqual([
      ["1", "1", "rule", "00184", "10.50"],
      ["2", "2", "review", "56100", "20"],
      ["3", "4", "rule", "70121", "40"],
      ["4", "5", "rule", "", "50"],
    ]);
  });

  test("entities has every record, and merged every entity", () => {
    const { path } = classic();
    expect(table(path, "linked").map((row) => row.decided_by)).toEqual(["model", "model"]);
    const entities = table(path, "entities");
    expect(entities.map((row) => `${row.dataset}${row.key}:${row.entity_id}`).join(" ")).toBe(
      "A1:1 A2:2 A3:3 A4:4 A5:5 B1:1 B2:7 B3:8 B4:9 B5:4 B6:11",
    );
    expect(entities[0]).toMatchObject({ key_2: "=1+1", INCOME: "" });
    const merged = table(path, "merged");
    expect(merged.map((row) => row.entity_id).join()).toBe("1,2,3,4,5,7,8,9,11");
    expect(merged[0]).toMatchObject({ records: "2", NAME: "ANNA", ZIP: "00184", INCOME: "10.50" });
  });

  test("merged takes the preferred file, or the newest record", () => {
    const { path, folder } = classic();
    answer(path, "2", "3", "match");
    const year = (...flags: string[]) => {
      succeed(folder, "export", path, "merged", "--out", "m.csv", ...flags);
      return /^2,2,BRUNO,PISA,(\d+)/m.exec(readFileSync(join(folder, "m.csv"), "utf8"))![1];
    };
    expect([year("--prefer", "a"), year("--prefer", "B"), year("--newest", "YEAR")]).toEqual([
      "1971",
      "1917",
      "1971",
    ]);
    expect(relais(folder, ["export", path, "merged", "--out", "m.csv", "--newest", "NAME"]).stderr).toContain(
      "NAME does not say which record is newest",
    );
  });
});

describe("relais export", () => {
  const query = async (sql: string) =>
    (await (await (await DuckDBInstance.create()).connect()).runAndReadAll(sql)).getRowObjectsJS();

  test("gives DuckDB codes as text, and its own figures as numbers", async () => {
    const { path, folder } = classic();
    for (const format of ["csv", "parquet"]) {
      const file = join(folder, `linked.${format}`);
      expect(succeed(folder, "export", path, "linked", "--out", file)).toContain("2 rows");
      const rows = await query(`select * from '${file}'`);
      expect(rows[0]).toMatchObject({ key_dsa: 1n, dsa_ZIP: "00184", p_post: expect.closeTo(0.9945, 4) });
      expect(rows.map((row) => row.dsa_key)).toEqual([format === "csv" ? "'=1+1" : "=1+1", "1e5"]);
      expect(rows[1].dsa_ZIP).toBeNull();
    }
    for (const [, name] of succeed(path, "table", ".").matchAll(/^(\w+)/gm)) {
      succeed(folder, "export", path, name, "--out", "t.parquet");
      expect(await query(`select * from '${join(folder, "t.parquet")}'`), name).toHaveLength(
        table(path, name).length,
      );
    }
  });

  test("writes a workbook that reads back as it was, with no formula", async () => {
    const { path, folder } = classic();
    succeed(folder, "export", path, "entities", "--out", "e.xlsx");
    const { names, rows } = await previewFile(join(folder, "e.xlsx"), {}, 100);
    expect(rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])))).toEqual(
      table(path, "entities"),
    );
  });

  test("refuses what it cannot write, and leaves nothing behind", () => {
    const { path, folder } = classic();
    const refusal = (out: string, name = "linked") => relais(folder, ["export", path, name, "--out", out]);
    expect(refusal("x.dta")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(".csv, .xlsx or .parquet"),
    });
    expect(refusal("a.csv").stderr).toContain("is an input of this project");
    expect(refusal(join(path, "tables", "dsa.csv")).stderr).toContain("the project's own tables");
    expect(refusal("x.csv", "linkd").stderr).toContain("Did you mean linked?");
    expect(readdirSync(folder).filter((name) => name.startsWith("x."))).toEqual([]);
    const tall = { columns: ["x"], rows: 1_048_576, scan() {} };
    expect(() => writeWorkbook(join(folder, "x.xlsx"), tall, ["text"])).toThrow("at most 1,048,575 rows");
  });
});

test("a large table is read from its cache, but not once its file has changed", () =>
  onFiles({ "a.csv": distinctRecords(100_000) }, async ({ project }) => {
    const last = async () => rowsOf(await loadTable(project, "dsa"), 99_999);
    expect(existsSync(project.folder.cacheOf("dsa"))).toBe(true);
    expect(await last()).toEqual([["100000", "N100000", "T100000", "100000"]]);
    const cache = readFileSync(project.folder.cacheOf("dsa"));
    writeFileSync(project.folder.cacheOf("dsa"), Buffer.from(cache).fill(7, cache.length - 100));
    expect(await last()).toEqual([["100000", "N100000", "T100000", "100000"]]);
    writeFileSync(project.folder.cacheOf("dsa"), cache);
    appendFileSync(join(project.folder.path, "tables", "dsa.csv"), "100001,a,b,c\n");
    await expect(last()).rejects.toThrow("changed outside relais");
  }));

test("the outputs of an automatic deduplication agree with each other", () => {
  // Names alone leave chains of doubtful pairs, which clustering must settle.
  const { project, stdout } = link(
    generated("duplicates", 3000, 0.6),
    "--ignore",
    "street,postcode,nationality",
  );
  expect(stdout).toMatch(
    /^For analysis\n {2}output\/entities.csv.*\n {2}output\/merged.csv[^]*Clustering moved/,
  );
  const ids = table(project, "entities").map((row) => row.entity_id);
  const together = ({ key_dsa, key_dsb }: Record<string, string>) => ids[+key_dsa - 1] === ids[+key_dsb - 1];
  expect(table(project, "matchtable").every(together)).toBe(true);
  expect(table(project, "possiblematchtable").some(together)).toBe(false);
  const merged = table(project, "merged");
  const singles = merged.filter(({ records }) => records === "1").map((row) => row.entity_id);
  expect(table(project, "residual_dsa").map(({ key_dsa }) => ids[+key_dsa - 1])).toEqual(singles);
  expect(table(project, "clusters").map(({ cluster }) => cluster)).toEqual(ids);
  expect(
    table(project, "linked").every((row) => (row.decided_by === "cluster") === Number(row.p_post) < 0.55),
  ).toBe(true);
  expect(readFileSync(join(project, "output", "merged.csv"), "utf8")).toBe(
    succeed(project, "table", ".", "merged"),
  );
});

test("merged has one column for a pair of columns, in A's coding, and leaves those of one layout as they are", () => {
  const { "a.csv": a, "b.csv": b } = generated("register", 400);
  const inParts = (text: string) =>
    text.replace("dob", "year,month,day").replace(/(\d{4})-(\d\d)-(\d\d)/g, "$1,$2,$3");
  const whole = (text: string) =>
    fileOf(
      linesOf(text).header,
      linesOf(text).lines.filter((line) => /,\d{4}-\d\d-\d\d,/.test(line)),
    );
  const other = whole(b).replace("surname", "cognome").replace(/,M,/g, ",1,").replace(/,F,/g, ",2,");
  const { project, stdout } = link({ "a.csv": inParts(whole(a)), "b.csv": inParts(other) });
  expect(stdout).toContain("joined into a date");
  const merged = table(project, "merged");
  expect(Object.keys(merged[0]).join()).toBe(`entity_id,records,${linesOf(inParts(a)).header}`);
  const ofB = table(project, "entities").filter(({ dataset, sex }) => dataset === "B" && sex === "1");
  const alone = merged.filter(
    (row) => row.records === "1" && ofB.some(({ entity_id }) => entity_id === row.entity_id),
  );
  expect([...new Set(alone.map(({ sex }) => sex))]).toEqual(["M"]);
});

describe("three files", () => {
  const { "a.csv": a, "b.csv": b } = generated("register", 900);
  const { header, lines } = linesOf(b);
  // C has other headers, and its dates with the month first. Fifty people are in it twice.
  const inC = [...lines.slice(300), ...lines.slice(850)].map((line) =>
    line.replace(/(\d{4})-(\d\d)-(\d\d)/, "$2/$3/$1"),
  );
  const files = {
    "a.csv": a,
    "b.csv": fileOf(header, lines.slice(0, 600)),
    "c.csv": fileOf(header.replace("surname,dob", "cognome,nascita"), inC),
  };
  const repeats = (project: string) => {
    const entities = table(project, "entities");
    return entities.length - new Set(entities.map((row) => row.dataset + row.entity_id)).size;
  };

  test("give entities across them, with each file's record once unless it may repeat", () => {
    const once = link(files);
    expect(once.stdout).toContain("A and C: surname = cognome");
    expect([repeats(once.project), once.precision > 0.99, once.recall > 0.9]).toEqual([0, true, true]);
    const entities = table(once.project, "entities");
    expect(entities.at(-1)).toMatchObject({
      dataset: "C",
      key: "650",
      surname: "",
      cognome: inC[649].split(",")[2],
    });
    const merged = table(once.project, "merged");
    expect(Object.keys(merged[0]).join()).toBe(`entity_id,records,${header}`);
    expect(merged.filter(({ dob }) => /^(0\d|1[012])\//.test(dob))).toEqual([]);

    expect(() => answer(once.project, "1", "2", "match")).toThrow("are of one file");

    const twice = link(files, "--cardinality", "1:1:N");
    expect([repeats(twice.project), twice.f1 > 0.99]).toEqual([50, true]);
    const before = succeed(twice.project, "table", ".", "entities");
    succeed(twice.folder, "update", "p");
    expect(succeed(twice.project, "table", ".", "entities")).toBe(before);
  });

  test("need a cardinality of two parts, or of one for each", () => {
    const { status, stderr } = relais(scratch(files), [
      "link",
      ...Object.keys(files),
      "--project",
      "p",
      "--cardinality",
      "1:1:1:1",
    ]);
    expect([status, stderr]).toEqual([2, expect.stringContaining("1 or N for each file")]);
  });
});
