import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { Random } from "../../../src/engine/random.ts";
import { mergeFields } from "../../../src/workflow/prepare/merge-fields.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { parameterFile, relais, succeed, table } from "../../support/cli.ts";
import { column, versioned } from "../../support/project.ts";
import { scratch } from "../../support/scratch.ts";
import { csvOf, generated, link, linkPaths, type Row, rowsOf } from "./support.ts";

const filesOf = (a: Row[], b: Row[]) => ({ "a.csv": csvOf(a), "b.csv": csvOf(b) });

const [A, B] = rowsOf("households", 1500).map((rows) => rows.map(({ record_id, ...row }) => row));

const italian = B.map((row, i) => {
  const [giorno = "", mese = "", anno = ""] = row.birth_date.split("/");
  const sesso = { M: "1", F: "2" }[row.sex] ?? "";
  return {
    n: String(i + 1),
    nominativo: `${row.surname} ${row.given_name}`.trim(),
    anno,
    mese,
    giorno,
    sesso,
    via: row.street,
    cap: row.postcode,
    entity: row.entity,
    reddito: String(7919 * i),
  };
});

test("files of other layouts are linked as well as those of one, stay as they are, and replay to the same bytes", () => {
  const { f1, stdout, folder, project } = link(filesOf(A, italian));
  expect(f1).toBeGreaterThan(link(filesOf(A, B)).f1 - 0.005);
  for (const line of [
    "surname + given_name = nominativo (split)",
    "sex = sesso (with 1 as M, 2 as F)",
    "birth_date = anno + mese + giorno (joined into a date)",
    "street = via",
    "Left out of A, with no partner: nationality",
    "Left out of B, with no partner: n, reddito",
  ])
    expect(stdout).toContain(`  ${line}\n`);
  expect(table(project, "dsb").map(({ key_dsb, ...row }) => row)).toEqual(italian);
  const before = versioned(project);
  rmSync(join(project, ".cache"), { recursive: true });
  succeed(folder, "run", "p");
  expect(versioned(project)).toEqual(before);
});

test("a date that both files split is joined, and the result still has its parts", () => {
  const { stdout, project } = link(filesOf(italian.slice(0, 600), italian.slice(300, 900)));
  expect(stdout).toContain("date: anno + mese + giorno (joined into a date), in both files");
  expect(Object.keys(table(project, "matchtable")[0])).toEqual(
    expect.arrayContaining(["dsa_anno", "dsb_giorno", "dsa_date"]),
  );
});

describe("--pair", () => {
  const files = filesOf(
    A.slice(0, 500),
    italian.map(({ entity, cap, ...row }) => ({ ...row, "cap, a+b": cap, persona: entity })),
  );

  test("overrides the proposal, converts what it must, and can name the truth", () => {
    const { stdout, stderr, f1 } = link(
      files,
      "--pair",
      "entity=persona,birth_date=giorno+mese+anno",
      "--pair",
      "Nationality = reddito,postcode=cap, a+b,given_name+surname=nominativo",
    );
    for (const line of [
      "nationality = reddito",
      "birth_date = anno + mese + giorno (joined into a date)",
      "postcode = cap, a+b",
      "given_name + surname = nominativo (split)",
    ])
      expect(stdout).toContain(line);
    expect(stderr.match(/do not agree on .*/g)).toEqual(["do not agree on nationality = reddito."]);
    expect(f1).toBeGreaterThan(0.98);
  });

  test.each([
    ["sex=seso", /--pair: Unknown column of B "seso". Did you mean sesso/],
    ["sesso=sex", /"sesso" is a column of B/],
    ["sex", /Write A_COL=B_COL/],
    ["sex=sesso=n", /Write A_COL=B_COL/],
    ["sex=sesso,street=sesso", /sesso of B is paired twice/],
  ])("refuses %s", (pairs, message) => {
    const { status, stderr } = relais(scratch(files), [
      "link",
      "a.csv",
      "b.csv",
      "--project",
      "p",
      "--pair",
      pairs,
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe("is refused, with no project left:", () => {
  const random = new Random(7);
  const [firms] = rowsOf("firms", 1500);
  const [payments] = rowsOf("payments", 1500);
  const without = (rows: Row[], more: (i: number) => Row) =>
    rows.map(({ entity, ...row }, i) => ({ ...more(i), ...row }));
  const numbered = (rows: Row[]) => without(rows, (i) => ({ id: String(i + 1) }));
  const serials = (more: () => Row = () => ({})) =>
    random
      .shuffle([...Array(20_000).keys()])
      .slice(0, 1500)
      .map((number) => ({ id: String(10_000 + number), ...more() }));
  const diary = (name: string) =>
    Array.from({ length: 400 }, (_, i) => ({
      id: String(i + 1),
      day: new Date(864e5 * i).toISOString().slice(0, 10),
      [name]: random.pick(name) + random.below(99),
    }));
  const sex = () => ({ sex: random.pick("MF") });

  test.each([
    [
      "row numbers",
      numbered(A),
      numbered(payments),
      /id: running numbers.*no partner in B: given_name.*no partner in A.*--pair/,
    ],
    [
      "row numbers beside running dates",
      diary("abc"),
      diary("xyz"),
      /id: running numbers.*day: running numbers/,
    ],
    [
      "an identifier alone",
      serials(),
      serials(),
      /Only id singles out a record, and nothing else bears it out.*Equality Match/,
    ],
    ["an identifier whose records differ in sex", serials(sex), serials(sex), /Only id singles out/],
    [
      "people and shops at the same addresses",
      A.map(({ given_name, street, postcode }) => ({ name: given_name, street, postcode })),
      A.map(({ street, postcode }, i) => ({
        name: `${Object.values(firms[i])[1]} store ${i}`,
        street,
        postcode,
      })),
      /about different things.*--ignore name/,
    ],
  ])("%s", (_, a, b, message) => {
    const folder = scratch(filesOf(a, b));
    const { status, stderr } = relais(folder, ["link", "a.csv", "b.csv", "--project", "p"]);
    expect([status, stderr, existsSync(join(folder, "p"))]).toEqual([
      2,
      expect.stringMatching(message),
      false,
    ]);
  });
});

test("housemates are not linked on whole names in two orders, whatever the headers", () => {
  const [one, other] = rowsOf("households", 1500, 0);
  const whole = (rows: Row[], name: (row: Row) => string) =>
    rows.map((row) => ({
      entity: row.entity,
      v0: name(row),
      v1: row.sex,
      v2: row.birth_date,
      v3: row.street,
    }));
  const { links, stdout } = link(
    filesOf(
      whole(one, (row) => `${row.surname}, ${row.given_name}`),
      whole(other, (row) => `${row.given_name} ${row.surname}`),
    ),
  );
  expect(stdout).toMatch(/given_name \(given name.*surname \(surname.*v2 \(birth date\)/);
  expect(links).toBeLessThanOrEqual(20);
});

test.each([
  ["households", 1500],
  ["duplicates", 3000],
  ["duplicates", 40_000],
])("namesakes are not linked in %s of %i with no true pair, whatever the headers", (shape, size) => {
  const unnamed = ({ entity, given_name: v0, surname: v1, sex: v2, birth_date: v3, street: v4 }: Row) => ({
    entity,
    v0,
    v1,
    v2,
    v3,
    v4,
  });
  const files = Object.entries(generated(shape, size, 0)).map(([name, text]) => [
    name,
    csvOf(parse<Row>(text, { columns: true }).map(unnamed)),
  ]);
  const { links, stdout } = link(Object.fromEntries(files));
  expect(stdout).toContain("v3 (birth date)");
  expect(links).toBeLessThanOrEqual(20);
});

test("an identifier that the sex bears out is linked on", () => {
  const only = (rows: Row[]) =>
    rows.map(({ entity, sex }) => ({ entity, sex, id: String(1e8 + new Random(Number(entity)).below(9e8)) }));
  expect(link(filesOf(only(A), only(B))).f1).toBeGreaterThan(0.98);
});

test("codes that a spreadsheet has rounded are warned of, and link nobody", () => {
  const coded = (rows: Row[]) =>
    rows.map(({ entity, given_name, surname }, i) => ({
      entity,
      given_name,
      surname,
      id: i % 3 ? String(1.985e11 + new Random(Number(entity)).below(1e9)) : "1.98502E+11",
    }));
  const emptied = (rows: Row[]) =>
    coded(rows).map((row) => ({ ...row, id: row.id.includes("E") ? "" : row.id }));
  const { stderr, f1 } = link(filesOf(coded(A), coded(B)));
  expect(stderr).toContain("A: id has 500 values like 1.23E+11");
  expect(f1).toBeCloseTo(link(filesOf(emptied(A), emptied(B))).f1, 2);
});

describe("NA among provinces", () => {
  const placed = (rows: Row[]) =>
    rows.slice(0, 400).map(({ entity, surname, birth_date }) => ({
      entity,
      surname,
      birth_date,
      province: ["NA", "RM", "MI", "TO"][Number(entity) % 4],
    }));
  const files = filesOf(placed(A), placed(A));
  const said = "NA is a value, not a missing one, in province of A";

  test("is a value in automatic linkage, unless the user sets the markers", () => {
    const { stdout, project } = link(files);
    expect(stdout).toContain(said);
    // Four provinces, about equally common.
    expect(
      Number(table(project, "graded_weights").find((row) => row.variable === "province")!.u),
    ).toBeCloseTo(1 / 4, 1);
    const chosen = link(files, "--missing", "NA");
    expect(chosen.stdout + chosen.stderr).not.toMatch(/is a value|looks like a real value/);
    expect(
      Number(table(chosen.project, "graded_weights").find((row) => row.variable === "province")!.u),
    ).toBeCloseTo(1 / 3, 1);
  });

  test("stays a value in a later conversion", async () => {
    await withProject(link(files).project, "write", {}, async (project) => {
      await project.apply(mergeFields, { variables: ["entity", "province"], name: "both" });
      expect(await column(project, "dsa", "both")).toEqual(
        placed(A).map(({ entity, province }) => entity + province),
      );
    });
  });

  test("stays missing in a parameter file, with a notice", () => {
    const job = parameterFile({
      dsaFile: "a.csv",
      dsbFile: "b.csv",
      Model: "Equality Match",
      MVar: "entity,province",
      Folder: "out",
    });
    const folder = scratch({ ...files, "job.txt": job });
    expect(relais(folder, ["batch", "job.txt"]).stderr).toContain(
      "A: NA in province looks like a real value",
    );
    expect(table(join(folder, "out/project"), "matchtable")).toHaveLength(
      placed(A).filter(({ province }) => province !== "NA").length,
    );
  });
});

test("the user's nicknames find matches, and are kept without their file", () => {
  const random = new Random(5);
  const common = [...new Set(A.slice(0, 30).map((row) => row.given_name))].filter(Boolean);
  const pet = new Map(
    common.map((name) => [name, Array.from({ length: 6 }, () => random.pick("XYZWKQ")).join("")]),
  );
  const few = (rows: Row[]) =>
    rows.map(({ entity, given_name, surname, street }) => ({ entity, given_name, surname, street }));
  const folder = scratch({
    ...filesOf(
      few(A),
      few(B).map((row) => ({
        ...row,
        given_name: (random.chance(0.5) && pet.get(row.given_name)) || row.given_name,
      })),
    ),
    "pets.txt": [...pet].map((names) => `${names.join()}\n`).join(""),
  });
  const { recall } = linkPaths(folder, ["a.csv", "b.csv"], "entity");
  const taught = linkPaths(folder, ["a.csv", "b.csv"], "entity", "--nicknames", "pets.txt");
  expect(taught.recall).toBeGreaterThan(recall + 0.02);
  const before = versioned(taught.project);
  rmSync(join(folder, "pets.txt"));
  succeed(folder, "run", "p");
  expect(versioned(taught.project)).toEqual(before);
});

test("a pairing that was edited wrongly in project.json is refused with its place", () => {
  const { folder, project } = link(filesOf(A.slice(0, 200), italian));
  const path = join(project, "project.json");
  writeFileSync(path, readFileSync(path, "utf8").replace('"b": "via"', '"b": "vie"'));
  const { status, stderr } = relais(folder, ["run", "p"]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringMatching(/street in B: Unknown column "vie". Did you mean via/),
  ]);
});
