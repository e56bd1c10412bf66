import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { succeed, table } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { KEY } from "./harness.tsx";
import { compare, down, inBatch, linked, modelled, onCensus, tour } from "./tour.ts";

// Figures of the training data were counted apart from relais, or else come from the same run in batch mode.

tour("Search Space Creation", async () => {
  const app = await onCensus(scratch({ "pairs.txt": "1;1\n2;5\n" }));
  const create = async (command: string, keys: string, size: string | RegExp) => {
    await app.command(command);
    expect(await app.press(keys)).toMatch(size);
    expect(app.frame()).toContain("Create this search space?");
    await app.press(KEY.enter);
    expect(app.ui.recipe.summary()[1].lines.join("\n")).toMatch(size);
  };
  const pairsOf = (keys: object) =>
    inBatch({ ...keys, SKey: "SURNAME", Model: "Equality Match" }).line(/[\d,]+ pairs/);
  await create("cross product", "", "176,008 pairs");
  await app.command("blocking reduction");
  expect(await app.press("l ")).toMatch(/Preview[^]*7,451 pairs in 21 blocks[^]*Largest blocks/);
  await app.press(KEY.escape);
  await create("blocking reduction", "ss \r", "6,322 pairs in 27 blocks");
  await create("blocking union", " l \r", "7,451 pairs in 21 blocks");
  await create(
    "nested blocking",
    "\ts \t5\r",
    pairsOf({ Method: "Nested Blocking", BKey: "LASTCODE", WSize: 5 }),
  );
  await create("sorted neighborhood", "\t10\r", pairsOf({ Method: "Sorted Neighborhood", WSize: 10 }));
  await create("simhash", "\t3\r", /hashing SURNAME; 3-grams/);
  await create("blocked simhash", "l \r", /blocks of LASTCODE; hashing SURNAME; 3-grams/);
  await create("multi-pass", "numcode\r", "1,249 pairs in 124 blocks");
  await create("read from external", "pairs.txt\r", /\b2 pairs/);
});

tour(
  "Decision Model",
  async () => {
    const app = await onCensus();
    await app.command("equality match");
    expect(await app.press("l n s \r")).toContain("177 pairs equal on LASTCODE, NUMCODE, STREET");

    await compare(app);
    const batch = inBatch();
    expect(await app.command("contingency table")).toContain(batch.table("contingency_table")[0].frequency);
    expect(await app.command("em estimation")).toContain(batch.line(/p = .*/));
    await app.command("table selection");
    await app.press("/marginals\r");
    await app.command("read marginals");
    await app.press("projects/training/output/relais_m\t\r");
    expect(await app.command("match cluster")).toContain(`of ${batch.matches}`);

    await app.command("rule based");
    expect(await app.press(KEY.end, KEY.enter)).toContain("Add a condition first");
    await app.press(KEY.home, "\rl\r", "\rn\r", "\rs\r", `${KEY.down}\r`, `${KEY.up}\r`, "s\tj\t0.9\r");
    expect(app.frame()).toMatch(/Equality\[NUMCODE\][^]*Or \(weight 1\)\n +Jaro\[SURNAME\]>=0.9/);
    await app.press(`${down(2)}\r`, `${KEY.down}\r`, "7\r", KEY.end, KEY.enter);
    expect(app.output()).toContain("Weights 7; satisfied by 177 of 176,008 pairs");
    await app.command("rule based");
    expect(await app.press(`${down(4)}\r`, "Equality[LASTCODE]\r", KEY.end, KEY.enter)).toContain(
      "satisfied by 7,451",
    );

    expect(await app.command("em on one block")).toContain("needs a contingency table");
    await app.command("blocking reduction");
    await app.press("ss \r", KEY.enter);
    await app.command("matching variables probabilistic");
    await app.press(KEY.enter);
    await app.command("em estimation");
    await app.press(" \r");
    expect(app.output()).toMatch(/\d+ blocks? modelled/);
    await app.command("em on one block");
    await app.press("/ivyside\r");
    expect(app.output()).toContain("Block IVYSIDE alone");
  },
  /Automatic|Graded/,
);

tour("Linkage 1:1", async () => {
  const app = await modelled();
  expect(await app.command("greedy")).toContain(inBatch({ "1to1": "Greedy" }).line(/Greedy: .*/));
  expect(await app.command("optimized")).toContain(inBatch({ "1to1": "Optimal" }).line(/Optimal: .*/));
});

const IN_OTHER_TESTS = /Browse Clusters|^(Teach|Audit|Linking Rules|Link Rate)/;

tour(
  "Linkage Result",
  async () => {
    const app = await modelled();
    expect(await app.command("match 1:1 result")).toContain("Match needs Linkage 1:1.");
    await app.command("optimized");
    for (const [kind, method] of Object.entries({ cluster: "", "1:1 result": "Optimal" })) {
      const { matches, table } = inBatch({ "1to1": method });
      expect(await app.command(`match ${kind}`)).toContain(`of ${matches}`);
      expect(await app.command(`possible match ${kind}`)).toContain("No rows");
      expect(await app.command(`unmatch ${kind}`)).toContain("unmatchtable");
      await app.command(`data set residual ${kind}`);
      expect(await app.press(KEY.down, KEY.enter)).toContain(`of ${table("residual_dsb").length}`);
    }

    await app.command("type the thresholds");
    expect(await app.press("0.99\r")).toContain("is above the match threshold");
    expect(await app.press(KEY.clear, "0.5\t0.5\r")).toContain("Unmatch 0.5, match 0.5");
    const rows = inBatch({ "1to1": "Optimal", TU: 0.5, TM: 0.5 }).table("matchtable");
    expect(app.frame()).toContain(`${rows.length} matches (p_post >= 0.5), 0 possible`);
    expect(table(join(app.cwd, "projects/training"), "matchtable")).toEqual(rows);
    expect(await app.command("choose by a graphic")).toContain(String(rows.length));
    await app.press(KEY.escape);

    await app.command("evaluation");
    const right = rows.filter((row) => row.dsa_IDENTIFIER === row.dsb_IDENTIFIER).length;
    expect(await app.press(KEY.enter)).toMatch(
      new RegExp(`│ Precision +│ ${(right / rows.length).toFixed(4)} │ ${right} of ${rows.length}`),
    );

    for (const item of ["review possible", "review a sample", "explain a pair"]) {
      expect(await app.command(item)).not.toContain("Output");
      await app.press(KEY.escape);
    }
    expect(app.output()).not.toContain("Error");
  },
  IN_OTHER_TESTS,
);

tour("Save", async () => {
  const app = await linked();
  const batch = inBatch({ OutSep: "tab" });
  await app.command("choose output folder");
  await app.press("out\r");
  await app.command("change field separator");
  await app.press("tab\r");
  const out = join(app.cwd, "out");
  const files = ["Match.txt", "PossibleMatch.txt", "ResidualDSA.txt", "ResidualDSB.txt"];
  for (const [i, item] of [
    "match file",
    "possible match file",
    "residual data-set a",
    "residual data-set b",
  ].entries()) {
    await app.command(item);
    expect(readdirSync(out).sort()).toEqual(files.slice(0, i + 1));
  }
  expect(readFileSync(join(out, "Match.txt"), "utf8")).toBe(
    readFileSync(join(batch.folder, "Match.txt"), "utf8"),
  );
  expect(await app.command("all result files")).toContain(`Match.txt (${batch.matches} pairs)`);
  await app.command("table selection");
  await app.press("/contingency\r");
  expect(readFileSync(join(out, "contingency_table.txt"), "utf8")).toMatch(/^1\t1\t1\t\d+/m);
  await app.command("merged values");
  expect(await app.press("b\r")).toContain("From B where it has a value, then the commonest value");
  await app.command("export a table");
  expect(await app.press("m\tx\r")).toMatch(/Wrote out\/merged.xlsx/);
  expect(readdirSync(out)).toEqual(expect.arrayContaining(["linked.csv", "merged.xlsx"]));
  await app.command("all result files");
  await app.command("html report");
  await app.press(KEY.enter);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("census_a.txt");
  for (const kind of ["result", "full"]) {
    await app.command(`create ${kind} backup`);
    await app.press(`${kind}\r`);
    expect(table(join(app.cwd, "projects/training/backups", kind), "matchtable")).toHaveLength(batch.matches);
  }
  await app.command("open backup");
  await app.press("/result\r", "y");
  expect(app.output()).toContain("The files saved earlier are now out of date");
  expect(await app.command("1:1 result match")).toContain("needs a full backup");
});

tour("Utility", async () => {
  const app = await linked();
  await app.command("table display");
  expect(await app.press("/dsa\r")).toContain("WADMORE");

  await app.command("create full backup");
  await app.press("old\r");
  await app.command("delete backup");
  await app.press(KEY.enter, KEY.enter);
  const backup = join(app.cwd, "projects/training/backups/old");
  expect(existsSync(backup)).toBe(true);
  await app.press(KEY.enter, KEY.enter, "y");
  expect(existsSync(backup)).toBe(false);

  await app.command("write batch");
  await app.press("job.txt\r");
  expect(succeed(app.cwd, "batch", "job.txt")).toContain(`${inBatch().matches} matches`);

  await app.command("change output order");
  await app.press("b\r");
  await app.command("match file");
  expect(readFileSync(join(app.cwd, "projects/training/output/Match.txt"), "utf8")).toMatch(/^.*\nB;.*\nA;/);

  await app.command("web viewer");
  app.send(KEY.enter);
  await app.see("Open this address in a browser");
  await app.command("web viewer");
  app.send("y");
  await app.see("The viewer has stopped");

  await app.command("reports utility");
  expect(await app.press("/fsfail\r")).toContain("All pairs: 176,008 pairs");
  expect(await app.command("process summaries")).toContain("A: census_a.txt, 449 records, 7 columns");
  await app.command("screen clear");
  expect(app.output()).toBe("");
  await app.command("exit");
  expect(app.ui.ended).toBe(true);
});
