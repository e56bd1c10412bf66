import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { attempt, batch, EXAMPLE, recordsOf, type Row, TRAINING } from "./job.ts";

/** The training files in the zones "east" and "west", and one pair of twins alone in the zone "isle". */
function zoned(only?: string) {
  const file = (text: string) => {
    const [header, ...lines] = text.trimEnd().split("\n");
    const rows = lines.map((line) => `${/^\w;\w+;[A-L]/.test(line) ? "east" : "west"};${line}`);
    const kept = [...rows, "isle;X;ID0;ROSSI;ANNA;Q;1;MAIN"].filter((row) => !only || row.startsWith(only));
    return [`ZONE;${header}`, ...kept].join("\n");
  };
  return { "a.txt": file(TRAINING["a.txt"]), "b.txt": file(TRAINING["b.txt"]) };
}

const BLOCKING = { ...EXAMPLE, Method: "Blocking", BKey: "ZONE", Residuals: "Y" };
const scored = (rows: Row[]) =>
  rows.map((row) => [row.dsa_IDENTIFIER, row.dsb_IDENTIFIER, row.p_post].join());

test("each block has the model that it would have alone, and a failed block ends in the residuals", () => {
  const run = batch(zoned(), BLOCKING);
  const matches = run.table("matchtable");
  for (const zone of ["east", "west"]) {
    const alone = batch(zoned(zone), EXAMPLE).table("matchtable");
    expect(alone.length).toBeGreaterThan(20);
    expect(scored(matches.filter((row) => row.dsa_ZONE === zone))).toEqual(scored(alone));
  }
  expect(run.stderr).toMatch(/failed in 1 block of 3/);
  expect(run.file("project/reports/FSFail.txt")).toMatch(
    /Block isle: 1 pair\n.*Estimation of parameters failed/,
  );
  expect(recordsOf(run.file("ResidualDSA.txt")).at(-1)).toMatchObject({ ZONE: "isle" });
});

test("on request a failed block takes the model of all pairs", () => {
  const twins = (rows: Row[]) => scored(rows.filter((row) => row.dsa_ZONE === "isle"));
  const pooled = twins(batch(zoned(), { ...BLOCKING, Pooled: "Y" }).table("matchtable"));
  expect(pooled).toHaveLength(1);
  expect(pooled).toEqual(
    twins(batch(zoned(), { ...BLOCKING, Method: "Blocking Union" }).table("matchtable")),
  );
});

test("a chosen block is linked alone", () => {
  const run = batch(zoned(), { ...BLOCKING, Block: "west" });
  expect(scored(run.table("matchtable"))).toEqual(scored(batch(zoned("west"), EXAMPLE).table("matchtable")));
  expect(attempt(run.folder, { ...BLOCKING, Block: "wset" })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Did you mean west/),
  });
});

test("when no block can be modelled the run is refused, with a report", () => {
  const { status, stderr } = attempt(scratch(zoned()), { ...BLOCKING, BKey: "IDENTIFIER" });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/No block could be modelled.*FSFail/)]);
});

test("the table of marginals can be read back, block by block", () => {
  const run = batch(zoned(), BLOCKING);
  writeFileSync(
    join(run.folder, "m.csv"),
    succeed(run.folder, "table", run.project, "relais_marginals_probabilities"),
  );
  const again = batch(run.folder, { ...BLOCKING, Marginals: "m.csv", Folder: "again" });
  expect(again.file("Match.txt")).toBe(run.file("Match.txt"));
});
