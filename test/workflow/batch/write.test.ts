import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJob, runJob } from "../../../src/workflow/batch/job.ts";
import { writeParameters } from "../../../src/workflow/batch/write.ts";
import { equalityMatch } from "../../../src/workflow/model/equality-match.ts";
import { standardize } from "../../../src/workflow/prepare/standardize.ts";
import { profile } from "../../../src/workflow/profile/profiling.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { setOutput } from "../../../src/workflow/save/export.ts";
import { parameterFile } from "../../support/cli.ts";
import { onFiles } from "../../support/project.ts";
import { scratch } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";

const census = (side: string) => readFileSync(join(ROOT, "training_data", `census_${side}.txt`), "utf8");
const EM = {
  Model: "Fellegi Sunter",
  MVar: "SURNAME,NAME,NUMCODE",
  MMet: "Jaro,Dice,WindowEquality",
  MThr: "0.8,0.7,2",
};

test.each([
  { ...EM, "1to1": "Greedy", TU: 0.4, TM: 0.8, Missing: ",", OutSep: "tab", Verbatim: "Y" },
  {
    ...EM,
    Method: "Blocking",
    BKey: "STREET",
    Pooled: "Y",
    dsaSep: ";",
    dsbEncoding: "latin1",
    Quoting: "N",
  },
  { ...EM, Method: "Blocking", BKey: "STREET", Block: "IVYSIDE" },
  { ...EM, Method: "Multi-pass Blocking", BKey: "STREET; Prefix2[SURNAME],LASTCODE", "1to1": "Optimal" },
  { Model: "Equality Match", MVar: "LASTCODE,STREET", dedup: "Y", Missing: "F,-" },
  {
    Model: "Equality Match",
    MVar: "STREET",
    Method: "Blocked SimHash",
    BKey: "LASTCODE",
    SKey: "SURNAME",
    SHParam: "3,40,4,1",
  },
  {
    Model: "Rule Based",
    Rule: "Jaro[NAME]>=0.9 Or Equality[STREET]",
    Weights: "1,5",
    Method: "Nested Blocking",
    BKey: "LASTCODE",
    SKey: "SURNAME,NAME",
    WSize: 5,
  },
  { Model: "Equality Match", MVar: "DS", Pairs: "pairs.txt", dedup: "Y" },
])("the written file gives the same project: %j", async (keys) => {
  const job = parameterFile({
    dsaFile: "a.txt",
    dsbFile: "b.txt",
    Folder: "out",
    Residuals: "Y",
    ...keys,
  } as never);
  const folder = scratch({
    "a.txt": census("a"),
    "b.txt": census("b"),
    "pairs.txt": "1;2\n3;4\n",
    "job.txt": job,
  });
  const run = (name: string, file: string) =>
    withProject(join(folder, name), "replace", {}, async (project) => {
      await runJob(project, await readJob(join(folder, file)));
      expect(writeParameters(project, join(folder, "else/where.txt"))).toEqual([]);
      return project.data;
    });
  const first = await run("first", "job.txt");
  expect(await run("second", "else/where.txt")).toEqual(first);
});

test("what changes no link is named as left out, and what does is refused", () =>
  onFiles({ "a.csv": 'x,"y,z"\n1,a\n1,a\n' }, async ({ project, folder }) => {
    const file = join(folder, "job.txt");
    await project.apply(equalityMatch, { variables: ["x", "y,z"] });
    expect(() => writeParameters(project, file)).toThrow(/cannot express "y,z" in a list/);
    expect(existsSync(file)).toBe(false);

    await project.apply(equalityMatch, { variables: ["x"] });
    await project.apply(profile, {});
    await setOutput(project, { first: "b" });
    expect(writeParameters(project, file)).toEqual([
      expect.stringMatching(/profiling/),
      expect.stringMatching(/order/),
    ]);
    expect(readFileSync(file, "utf8")).toContain("# Left out: the checks and the profiling.");
    expect(() => writeParameters(project, join(folder, "a.csv"))).toThrow(/is an input/);

    await project.apply(standardize, { variable: "x", letterCase: "upper" });
    await project.apply(equalityMatch, { variables: ["x"] });
    expect(() => writeParameters(project, file)).toThrow(/cannot express these steps: Field standardization/);
  }));
