import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { suggestGradings } from "../../../src/workflow/automatic/link.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { succeed, table } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { csvOf, link, type Row, rowsOf } from "./support.ts";

const straight = (row: Row) => `${row.given_name} ${row.surname}`.trim();
const reversed = (row: Row) => `${row.surname} ${row.given_name}`.trim();
const mixed = (row: Row, i: number) => (i % 2 ? straight : reversed)(row);

const whole = (rows: Row[], name: (row: Row, i: number) => string = straight) =>
  csvOf(
    rows.map((row, i) => ({
      entity: row.entity,
      person: name(row, i),
      sex: row.sex,
      born: row.birth_date,
      street: row.street,
    })),
  );

const [A, B] = rowsOf("households", 1500);
const FILES = { "a.csv": whole(A), "b.csv": whole(B, reversed) };

describe("a name that both files have whole", () => {
  test("links as well as its parts do, and replays to the same bytes", () => {
    const apart = (rows: Row[]) => csvOf(rows.map(({ record_id, nationality, postcode, ...row }) => row));
    const { f1, stdout, folder, project } = link(FILES);
    expect(f1).toBeGreaterThan(link({ "a.csv": apart(A), "b.csv": apart(B) }).f1 - 0.005);
    expect(stdout).toContain("person (split) = person (split, surname first)\n");
    expect(stdout).toMatch(/given_name \(given name.*surname \(surname/);
    const before = versioned(project);
    rmSync(join(project, ".cache"), { recursive: true });
    succeed(folder, "run", "p");
    expect(versioned(project)).toEqual(before);
  });

  test("is whole in the results and the questions", () => {
    const { folder, project } = link(FILES);
    const texts = [
      readFileSync(join(project, "output", "linked.csv"), "utf8"),
      succeed(folder, "table", "p", "merged"),
      succeed(folder, "ask", "p"),
    ];
    for (const text of texts) {
      const [header] = text.split("\n");
      expect(header).toContain("person");
      expect(header).not.toMatch(/given_name|surname/);
    }
    expect(table(project, "dsb").map(({ person }) => person)).toEqual(B.map(reversed));
  });

  test("takes its parts with it when it is ignored later", async () => {
    await withProject(link(FILES).project, "write", {}, async (project) => {
      const { gradings } = await suggestGradings(project, ["person"]);
      expect(gradings.map(({ variable }) => variable).sort()).toEqual(["born", "sex", "street"]);
    });
  });

  test("is split in the records that an update adds", () => {
    const { folder, f1 } = link({ ...FILES, "b.csv": whole(B.slice(0, 1000), reversed) });
    writeFileSync(join(folder, "b.csv"), FILES["b.csv"]);
    succeed(folder, "update", "p");
    const updated = JSON.parse(succeed(folder, "evaluate", "p", "--truth", "entity", "--json"));
    const inA = new Set(A.map(({ entity }) => entity));
    expect(updated.truePairs).toBe(B.filter(({ entity }) => inA.has(entity)).length);
    expect(updated.f1).toBeGreaterThan(f1 - 0.005);
  });
});

test("the name of three files is split, and is whole in the merged records", () => {
  const { f1, stdout, project } = link({
    "a.csv": whole(A),
    "b.csv": whole(B.slice(0, 1000)),
    "c.csv": whole(B.slice(1000)),
  });
  expect(stdout).toContain("person is split into given_name, surname\n");
  expect(stdout).not.toContain("Left out");
  expect(f1).toBeGreaterThan(0.98);
  const columns = Object.keys(table(project, "merged")[0]);
  expect(columns).toContain("person");
  expect(columns).not.toContain("surname");
});

describe("names in both orders within a file", () => {
  test("are compared whole", () => {
    const { f1, stdout } = link({ "a.csv": whole(A, mixed), "b.csv": whole(B, mixed) });
    expect(stdout).toContain("person (full name)");
    expect(f1).toBeGreaterThan(0.98);
  });

  test("do not link housemates", () => {
    const [one, other] = rowsOf("households", 1500, 0);
    const { links, stdout } = link({ "a.csv": whole(one, mixed), "b.csv": whole(other, mixed) });
    expect(stdout).toContain("person (full name)");
    expect(links).toBeLessThanOrEqual(20);
  });
});
