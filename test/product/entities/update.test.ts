import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createBackup, readFromResidual } from "../../../src/workflow/passes/backups.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { thresholds } from "../../../src/workflow/result/thresholds.ts";
import { relais, succeed, table } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { A, B, pairsIn, smallProject } from "../../support/review.ts";
import { scratch } from "../../support/scratch.ts";
import { hasShared, ROOT, shared } from "../../support/shared.ts";
import { generated, link } from "../automatic/support.ts";
import { answer, fileOf, idsBy, linesOf, shuffled } from "./support.ts";

const reversed = (text: string) => fileOf(linesOf(text).header, linesOf(text).lines.reverse());

/** Deduplicates four fifths of a file, rejects a pair, and takes the whole file in another order. */
function nextMonth(text: string, ...flags: string[]) {
  const { header, lines } = linesOf(text);
  const all = shuffled(lines).map((line, i) => `r${(i * 7919) % 1_000_003},${line}`);
  const old = all.slice(0, 0.8 * all.length);
  const { folder, project } = link({ "a.csv": fileOf(`ref,${header}`, old) }, ...flags);
  const [rejected] = table(project, "linked");
  answer(project, rejected.key_dsa, rejected.key_dsb, "non-match");
  const before = idsBy(project, "ref");
  writeFileSync(join(folder, "next.csv"), fileOf(`ref,${header}`, shuffled(all, 2)));
  const report = succeed(folder, "update", "p", "next.csv");
  const after = idsBy(project, "ref");
  expect(after.get(rejected.dsa_ref)).not.toBe(after.get(rejected.dsb_ref));
  expect(
    [...before].filter(([ref, id]) => after.get(ref) === id).length / before.size,
  ).toBeGreaterThanOrEqual(0.995);
  return { folder, project, report };
}

describe("a file that is shuffled and lengthened by a quarter", () => {
  test.each([["--ignore"], ["--id"]])(
    "keeps its ids and its rejected pair (%s ref), also in a clone",
    (flag) => {
      const { folder, project, report } = nextMonth(generated("duplicates", 2500, 0.3)["a.csv"], flag, "ref");
      expect(report).toMatch(
        /Records: 500 added, 0 changed, 0 gone, 2,000 unchanged\n {2}Links: \d+ won, \d+ lost/,
      );
      expect(JSON.parse(succeed(project, "evaluate", ".", "--truth", "entity", "--json")).f1).toBeGreaterThan(
        0.97,
      );

      const clone = join(scratch(), "p");
      cpSync(project, clone, { recursive: true, filter: (path) => !/\.cache|output/.test(path) });
      succeed(clone, "run", ".");
      expect(versioned(clone)).toEqual(versioned(project));
      // With the source in place, only the tables that nothing can rebuild are needed.
      for (const file of readdirSync(join(clone, "tables")))
        if (!/^(kept|review)_/.test(file)) rmSync(join(clone, "tables", file));
      cpSync(join(folder, "next.csv"), join(clone, "..", "next.csv"));
      succeed(clone, "run", ".", "--threads", "1");
      expect(versioned(clone)).toEqual(versioned(project));
    },
  );

  test.skipIf(!hasShared)("does so on historical", () => {
    expect(
      nextMonth(readFileSync(shared("data", "historical", "a.csv"), "utf8"), "--ignore", "ref").report,
    ).toContain("10,116 added");
  });
});

describe("with ids", () => {
  const { header, lines } = linesOf(generated("duplicates", 600, 0.3)["a.csv"]);
  const start = () => link({ "a.csv": fileOf(header, lines) }, "--id", "record_id");
  const update = (folder: string, next: string[], ...flags: string[]) => {
    writeFileSync(join(folder, "a.csv"), fileOf(header, next));
    return relais(folder, ["update", "p", ...flags]);
  };
  const at = header.split(",").indexOf("record_id");
  const idOf = (line: string) => line.split(",")[at];
  const withId = (line: string, id: unknown) => line.split(",").with(at, String(id)).join();

  test("merges, splits and losses are in the crosswalk, and no id comes back", () => {
    const { folder, project } = start();
    const first = idsBy(project, "record_id");
    const sized = (size: number) =>
      lines.filter(
        (line) => [...first.values()].filter((id) => id === first.get(idOf(line))).length === size,
      );
    const [[kept, absorbed, gone], [leaving]] = [sized(1), sized(3)];
    const id = (line: string) => first.get(idOf(line));
    const next = lines
      .filter((line) => line !== gone)
      .map((line) =>
        line === absorbed ? withId(kept, idOf(line)) : line === leaving ? withId(gone, idOf(line)) : line,
      );
    expect(update(folder, shuffled(next)).stdout).toMatch(
      /0 added, 2 changed, 1 gone[^]*1 added, 1 merged, 1 split, 1 gone/,
    );
    const second = idsBy(project, "record_id");
    const rows = () => table(project, "entity_crosswalk").map((row) => Object.values(row).join());
    const expected = [
      `2,gone,${id(gone)},,1`,
      `2,merged,${id(absorbed)},${id(kept)},1`,
      `2,split,${id(leaving)},${second.get(idOf(leaving))},1`,
    ];
    expect(rows().sort()).toEqual(expected);

    update(folder, lines);
    const third = idsBy(project, "record_id");
    const used = new Set([...first.values(), ...second.values()]);
    expect([used.has(third.get(idOf(gone))!), third.get(idOf(leaving))]).toEqual([false, id(leaving)]);
    expect(third.get(idOf(absorbed))).not.toBe(id(absorbed));
    expect(rows()).toEqual(expect.arrayContaining(expected));
  });

  test("a decision follows a record that has changed, or was away for a month", () => {
    const { folder, project } = start();
    const [{ key_dsa, key_dsb, dsa_record_id, dsb_record_id }] = table(project, "linked");
    answer(project, key_dsa, key_dsb, "non-match");
    const others = lines.filter((line) => idOf(line) !== dsb_record_id);
    expect(update(folder, others).stderr).toContain("Set aside: 1 review decision");
    update(folder, shuffled([...others, withId(lines[+key_dsa - 1], dsb_record_id)]));
    const ids = idsBy(project, "record_id");
    expect(ids.get(dsa_record_id)).not.toBe(ids.get(dsb_record_id));
  });

  test("an accepted pair does not follow an id to someone else, by an update or by linking again", () => {
    for (const command of [
      ["update", "p"],
      ["link", "a.csv", "--project", "p", "--id", "record_id"],
    ]) {
      const { folder, project } = start();
      const [{ key_dsa, key_dsb }] = table(project, "linked");
      answer(project, key_dsa, key_dsb, "match");
      const stranger = withId(linesOf(generated("duplicates", 50, 0, 9)["a.csv"]).lines[0], key_dsb);
      writeFileSync(join(folder, "a.csv"), fileOf(header, shuffled(lines.with(+key_dsb - 1, stranger))));
      expect(relais(folder, command).stderr).toContain("Set aside: 1 review decision");
      expect(table(project, "linked").filter((row) => row.decided_by === "review")).toEqual([]);
    }
  });

  test("answers to questions from before an update go to the records that were shown", () => {
    const { folder, project } = start();
    const asked = linesOf(succeed(folder, "ask", "p", "--count", "3"));
    const answered = asked.lines.map((line) => line.replace(",,", ",non-match,"));
    writeFileSync(join(folder, "q.csv"), fileOf(asked.header, answered));
    update(folder, shuffled(lines));
    succeed(folder, "learn", "p", "q.csv");
    const ids = table(project, "dsa").map((row) => +row.record_id);
    const decided = table(project, "review_decisions").map(({ key_dsa, key_dsb }) =>
      [ids[+key_dsa - 1], ids[+key_dsb - 1]].sort((x, y) => x - y).join(),
    );
    // In the first file a record's id is its key.
    expect(decided.sort()).toEqual(answered.map((line) => line.split(",", 2).join()).sort());

    update(
      folder,
      shuffled(
        lines.filter((line) => idOf(line) !== answered[0].split(",")[0]),
        5,
      ),
    );
    expect(relais(folder, ["learn", "p", "q.csv"]).stderr).toMatch(
      /q.csv:2: The record with key \d+ in dsa is not the one/,
    );
  });

  test("a pass from a backup before the last update replays as it was made", async () => {
    const { folder, project } = start();
    update(folder, lines.slice(100));
    await withProject(project, "write", {}, (own) => createBackup(own, "june", "full"));
    update(folder, lines.slice(100));
    await withProject(project, "write", {}, async (own) => {
      await readFromResidual(own, "june");
      await own.apply(own.stepNamed("equality-match"), { variables: ["surname", "birth_date"] });
      await own.apply(own.stepNamed("result"), { oneToOne: false });
    });
    expect(readdirSync(join(project, "backups"))).toEqual(["before-opening", "june"]);
    const made = versioned(project);
    succeed(project, "run", ".");
    expect(versioned(project)).toEqual(made);
  });

  test("faulty ids and files are refused, and nothing changes", () => {
    const { folder, project } = start();
    const before = versioned(project);
    const refused = (text: RegExp | string) => ({ status: 2, stderr: expect.stringMatching(text) });
    expect(update(folder, [...lines.slice(0, 5), "", lines[2]])).toMatchObject(
      refused(/a.csv, line 8: The id "3" in record_id repeats that of line 4/),
    );
    expect(update(folder, lines.with(9, withId(lines[9], "")))).toMatchObject(
      refused("line 11: The id in record_id is empty"),
    );
    const renumbered = shuffled(lines).map((line, i) => withId(line, i + 1));
    expect(update(folder, renumbered)).toMatchObject(refused("numbered anew"));
    const shifted = lines.toSpliced(590, 1).map((line, i) => withId(line, i + 1));
    expect(update(folder, shifted)).toMatchObject(refused("numbered anew"));
    expect(update(folder, lines, "a.csv", "a.csv")).toMatchObject(refused("has 1 file, and the update 2"));
    writeFileSync(join(folder, "b.csv"), fileOf(header.replace("surname", "other"), lines));
    expect(relais(folder, ["update", "p", "b.csv"])).toMatchObject(
      refused(/does not fit the new files[^]*surname/),
    );
    expect(versioned(project)).toEqual(before);

    const ids = idsBy(project, "entity");
    expect(update(folder, renumbered, "--no-id").stdout).toContain("0 added");
    expect(new Set(idsBy(project, "entity").values()).size).toBe(new Set(ids.values()).size);
  });

  test("the model and the thresholds are kept, unless a new fit is asked for", async () => {
    const { folder, project } = start();
    await withProject(project, "write", {}, (own) => own.apply(thresholds, { unmatch: 0.3, match: 0.8 }));
    const weights = table(project, "graded_weights");
    expect(update(folder, lines.slice(50)).stdout).toContain("p_post >= 0.8");
    expect(table(project, "graded_weights")).toEqual(weights);
    expect(readFileSync(join(project, "output", "entities.csv"), "utf8")).toBe(
      succeed(project, "table", ".", "entities"),
    );
    const ids = idsBy(project, "record_id");
    update(folder, lines.slice(50), "--refit");
    expect(table(project, "graded_weights")).not.toEqual(weights);
    expect([...idsBy(project, "record_id")].filter(([key, id]) => ids.get(key) !== id).length).toBeLessThan(
      5,
    );

    writeFileSync(join(folder, "a.csv"), fileOf(header, lines));
    expect(relais(folder, ["run", "p", "--accept-changes"]).stderr).toContain(
      "take the new ones with relais update",
    );
    rmSync(join(project, "tables", "kept_records.csv"));
    expect(relais(folder, ["run", "p"]).stderr).toContain("cannot be rebuilt");
  });
});

describe("a classic project", () => {
  test.each([
    ["update", "out/project"],
    ["batch", "job.txt"],
    ["run", "out/project", "--accept-changes"],
  ])("keeps its decisions through a re-sorting by relais %s", (...command) => {
    const { folder, path } = smallProject();
    answer(path, "1", "1", "non-match");
    answer(path, "3", "4", "match");
    writeFileSync(join(folder, "a.csv"), reversed(A));
    writeFileSync(join(folder, "b.csv"), reversed(B));
    succeed(folder, ...command);
    // Key k of A is now 6 - k, and of B 7 - k.
    expect(pairsIn(path, "matchtable")).toEqual(["2-2", "3-3"]);
    expect(pairsIn(path, "review_decisions")).toEqual(["3-3", "5-6"]);
  });

  test("keeps its conversions and earlier passes, with their decisions", async () => {
    const { folder, path } = smallProject();
    answer(path, "3", "4", "match");
    await withProject(path, "write", {}, async (project) => {
      const run = (step: string, params: unknown) => project.apply(project.stepNamed(step), params);
      await createBackup(project, "first", "result");
      await readFromResidual(project, "first");
      await run("parse-field", { variable: "TOWN", characters: 2 });
      await run("equality-match", { variables: ["NAME", "YEAR"] });
      await run("result", { oneToOne: false });
    });
    const entities = () =>
      table(path, "entities")
        .map(({ key, ...row }) => Object.values(row).join())
        .sort();
    const before = entities();
    writeFileSync(join(folder, "next.csv"), reversed(B));
    expect(succeed(folder, "update", path, "a.csv", "next.csv")).toContain("Links: 0 won, 0 lost, 4 kept");
    expect(entities()).toEqual(before);
    const saved = versioned(path);
    succeed(path, "run", ".");
    expect(versioned(path)).toEqual(saved);
  });

  test.each([
    ["update", "."],
    ["run", ".", "--accept-changes"],
  ])("of format 1 has its decisions migrated by relais %s", (...command) => {
    const folder = scratch();
    cpSync(join(ROOT, "test", "fixtures", "format-1"), folder, { recursive: true });
    const path = join(folder, "classic");
    const decided = () => {
      const [a, b] = ["dsa", "dsb"].map((name) => table(path, name));
      return table(path, "review_decisions")
        .map((row) => [a[+row.key_dsa - 1].IDENTIFIER, b[+row.key_dsb - 1].IDENTIFIER, row.decision].join())
        .sort();
    };
    const before = decided();
    expect(before.length).toBeGreaterThan(0);
    for (const file of ["a.txt", "b.txt"])
      writeFileSync(join(folder, file), reversed(readFileSync(join(folder, file), "utf8")));
    expect(relais(path, command)).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining("Set aside"),
    });
    expect(decided()).toEqual(before);
  });
});

test("relais link keeps a full backup of work from the menus, and of nothing else", async () => {
  const { folder, project } = link(generated("register", 300));
  const again = () =>
    relais(folder, ["link", "a.csv", "b.csv", "--project", "p", "--truth", "entity"]).stderr;
  expect([again().includes("backup"), existsSync(join(project, "backups"))]).toEqual([false, false]);
  for (const name of ["before-link", "before-link-2"]) {
    await withProject(project, "write", {}, (own) => own.apply(thresholds, { unmatch: 0.3, match: 0.8 }));
    expect(again()).toContain(`kept in the full backup ${name}:`);
    expect(succeed(project, "summary", join("backups", name))).toContain("Unmatch 0.3, match 0.8");
  }
});
