import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { relais, succeed } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { scratch } from "../../support/scratch.ts";
import { attempt, batch, EXAMPLE, jobText, type Keys, marginalsFile, TRAINING } from "./job.ts";

const EQUAL = { Model: "Equality Match", MVar: "k" };
const PLAIN = { "a.txt": "k;v\nx;1\ny;2\n", "b.txt": "k;v\ny;3\n" };

test("a file with all the keys of the guide is read in any case, from another folder, as Windows saves it", () => {
  const text = `\ufeff# census
    DSAFILE = data/a.txt
    dsaSep=;
    dsbfile="data/b.txt"
    dsbSep=
    dedup=

    method=
    BKey=
    SKey=
    WSize=
    SHParam=
    mvar=surname, Name ,LASTCODE
    MMet=jaro,JARO,equality
    MThr=.8,0.80,1
    Model=Fellegi-Sunter
    1TO1=
    TU=0,9
    TM=0.95
    Folder=out/
    Residuals=`;
  const folder = scratch({
    "job/data/a.txt": TRAINING["a.txt"],
    "job/data/b.txt": TRAINING["b.txt"],
    "job/batchparam.txt": text.replaceAll("\n", "\r\n"),
  });
  succeed(folder, "job/batchparam.txt");
  expect(readFileSync(join(folder, "job/out/Match.txt"), "utf8")).toBe(
    batch(TRAINING, EXAMPLE).file("Match.txt"),
  );
});

test.each([
  ["tab", "\t"],
  ["\t", "\t"],
  ["space", " "],
  ["|", "|"],
  ["#", "#"],
  ["=", "="],
  ["\\", "\\"],
])("the separator %j is read", (name, separator) => {
  const files = { "a.txt": PLAIN["a.txt"].replaceAll(";", separator), "b.txt": PLAIN["b.txt"] };
  expect(batch(files, { ...EQUAL, dsaSep: name }).pairs()).toEqual(["2-1"]);
});

test("backslashes in a path are literal, and --project moves the project", () => {
  const run = batch(
    { ...PLAIN, "new\\table.txt": PLAIN["a.txt"] },
    { ...EQUAL, dsaFile: "new\\table.txt" },
    "--project",
    "p",
  );
  expect([existsSync(run.project), existsSync(join(run.folder, "p", "project.json"))]).toEqual([false, true]);
});

test("Missing, OutSep and Verbatim", () => {
  const files = { "a.txt": "k;v\nNA;=1+1\n?;b\n", "b.txt": "k;v\n?;c\nNA;d\n" };
  const line = (keys: Keys) =>
    batch(files, { ...EQUAL, Missing: "?", OutSep: "tab", ...keys })
      .file("Match.txt")
      .split("\n")[1];
  expect(line({})).toMatch(/^A\t1\tNA\t"?'=1\+1/);
  expect(line({ Verbatim: "Y" })).toMatch(/^A\t1\tNA\t=1\+1\t/);
});

test("dsaEncoding and Quoting", () => {
  const files = { "a.txt": Buffer.from('k;v\n"\xb3;1\n', "latin1"), "b.txt": 'k;v\n"ł;2\n' };
  expect(
    batch(files, { ...EQUAL, dsaEncoding: "iso-8859-2", dsbEncoding: "utf-8-sig", Quoting: "N" }).pairs(),
  ).toEqual(["1-1"]);
});

/** The first key of each is the one at fault. */
const FAULTS: [Keys, RegExp][] = [
  [{ Treshold: 1 }, /Unknown key "Treshold"/],
  [{ Residual: "Y" }, /Did you mean Residuals/],
  [{ dsaFile: "none.txt" }, /none\.txt/],
  [{ dsaFile: "out" }, /folder/],
  [{ dsbFile: "" }, /dsbFile is missing/],
  [{ dsbEncoding: "klingon" }, /klingon/],
  [{ dedup: "maybe" }, /neither Y nor N/],
  [{ Method: "Blokking" }, /Did you mean Blocking/],
  [{ Method: "Blocking" }, /BKey is missing/],
  [{ BKey: "STRET", Method: "Blocking" }, /Did you mean STREET/],
  [{ BKey: "NAME;Prefix0[STREET]", Method: "Multi-pass Blocking" }, /Prefix1/],
  [{ WSize: "1", Method: "Sorted Neighborhood", SKey: "NAME" }, /2 or more/],
  [{ SHParam: "2,45,3,0", Method: "SimHash", SKey: "NAME" }, /rotations/],
  [{ Model: "Bayes" }, /Unknown model/],
  [{ MVar: "SURNAME,NAME,LASTCOD" }, /Did you mean LASTCODE/],
  [{ MVar: "SURNAME,NAME", MMet: "", MThr: "" }, /at least 3/],
  [{ MVar: "SURNAME,NAME,NAME" }, /twice/],
  [{ MVar: EXAMPLE.MVar, Method: "Blocking", BKey: "LASTCODE" }, /LASTCODE is the blocking key/],
  [{ MMet: "Jaro,Jarro,Equality" }, /Did you mean Jaro/],
  [{ MMet: "Jaro,Jaro" }, /one each/],
  [{ MThr: "0.8,80,1" }, /from 0 to 1/],
  [{ MThr: "0,8,0,8,1" }, /one each/],
  [{ MThr: "0.8,high,1" }, /not a number/],
  [{ "1to1": "Best" }, /Optimal, Greedy/],
  [{ TU: "0.99", TM: "0.9" }, /above the match threshold/],
  [{ TM: "95" }, /from 0 to 1/],
  [{ Rule: "Jaro[NAME]>=0.9 And", Model: "Rule Based" }, /needs a condition/],
  [{ Weights: "1,0", Model: "Rule Based", Rule: "Equality[NAME] Or Equality[STREET]" }, /positive/],
  [{ Marginals: "none.txt" }, /none\.txt/],
  [{ Marginals: "m.txt" }, /m\.txt:2: m is "1.5"/],
  [{ Pairs: "none.txt" }, /none\.txt/],
  [{ Pairs: "m.txt" }, /m\.txt:2: "SURNAME" is not a record number/],
  [{ Pooled: "Y" }, /Method=Blocking/],
  [{ Folder: "a.txt/out" }, /is a file/],
  [{ Folder: "out", dsaFile: "out/ResidualDSA.txt", Residuals: "Y" }, /overwrite/],
];

test("a wrong line is refused before any work, with its number, and earlier results stay untouched", () => {
  const files = { ...TRAINING, "m.txt": marginalsFile(["SURNAME", "NAME", "LASTCODE"], 1.5, 0.1, 0.1) };
  const { folder } = batch(files, { ...EXAMPLE, Residuals: "Y" });
  const before = versioned(join(folder, "out"));
  for (const [keys, message] of FAULTS) {
    const job = { ...EXAMPLE, ...keys };
    const line =
      jobText(job)
        .split("\n")
        .findIndex((text) => text.startsWith(`${Object.keys(keys)[0]}=`)) + 1;
    const { status, stdout, stderr } = attempt(folder, job);
    expect.soft([status, stdout], stderr).toEqual([2, ""]);
    expect.soft(stderr).toMatch(new RegExp(`^relais: job.txt:${line}: .*\n$`));
    expect.soft(stderr).toMatch(message);
  }
  expect(versioned(join(folder, "out"))).toEqual(before);
});

test.each<[string, Keys, RegExp]>([
  ["a key out of range", { Pairs: "p.txt" }, /p\.txt:3: "450" is not a record number of A/],
  ["a failed estimation", { MVar: "SURNAME,NAME,DS" }, /Estimation of parameters failed/],
])("%s, found during the run, leaves earlier results untouched too", (_, keys, message) => {
  const { folder } = batch({ ...TRAINING, "p.txt": "key_dsa;key_dsb\n1;1\n450;1\n" }, EXAMPLE);
  const before = versioned(join(folder, "out"));
  expect(attempt(folder, { ...EXAMPLE, ...keys })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(versioned(join(folder, "out"))).toMatchObject(before);
});

test.each([
  ["dsaFile=a.txt\nDSAFILE=b.txt\n", /job.txt:2: dsaFile is given on line 1/],
  ["dsaFile=a.txt\n\nFellegi Sunter\n", /job.txt:3: .*not a key=value line/],
  ["", /empty/],
])("the file %j is refused", (text, message) => {
  const folder = scratch(PLAIN);
  writeFileSync(join(folder, "job.txt"), text);
  expect(relais(folder, ["batch", "job.txt"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
