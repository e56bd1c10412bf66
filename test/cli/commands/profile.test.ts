import { expect, test } from "vitest";
import { relais, succeed } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { hasShared, shared } from "../../support/shared.ts";

const FILES = {
  "a.csv": "TOWN,REGION\nROMA,LAZIO\nROMA,UMBRIA\n\x1b[2JX,LAZIO\nBARI,\n",
  "towns.txt": "ROMA\nBARI\n",
  "pairs.txt": "ROMA;LAZIO\n",
};

test.skipIf(!hasShared)("prints the reference figures of the census files", () => {
  const output = succeed(shared("data", "census"), "profile", "census_a.txt", "census_b.txt");
  expect(output).toMatch(/ NAME +A +0\.730512 +297 +0\.993585/);
  expect(output).toMatch(/LASTCODE +B +0\.767857 +24 +0\.880933/);
  expect(output).toMatch(/NUMCODE +STREET +0\.177753 +0\.223476/);
  expect(output).toMatch(/DS \(poor\)/);
});

test("measures one file against reference files", () => {
  const output = succeed(
    scratch(FILES),
    "profile",
    "a.csv",
    "--accuracy",
    "town=towns.txt",
    "--consistency",
    "TOWN,REGION=pairs.txt",
  );
  expect(output).toMatch(/accuracy +town +0\.750000/);
  expect(output).toMatch(/consistency +TOWN, REGION +0\.333333/);
});

test("a frequency distribution shows values as text", () => {
  const output = succeed(scratch(FILES), "profile", "a.csv", "--frequencies", "TOWN");
  expect(output.split("\n")[2]).toMatch(/A +ROMA +2/);
  expect(output).not.toContain("\x1b");
});

test.each([
  [["--variables", "TWON"], "Did you mean TOWN?"],
  [["--accuracy", "TOWN"], "NAME=FILE"],
  [["--consistency", "TOWN,REGION=towns.txt"], "towns.txt:1"],
  [["towns.txt"], "no column name in common"],
])("%j is refused", (args, message) => {
  expect(relais(scratch(FILES), ["profile", "a.csv", ...args])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
