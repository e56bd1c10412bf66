import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withProject } from "../../../src/workflow/project/open.ts";
import { replay } from "../../../src/workflow/project/replay.ts";
import { readFiles } from "../../../src/workflow/data/read-files.ts";
import { saveDecisions } from "../../../src/workflow/review/decisions.ts";
import { pairDigester, sortDecisions } from "../../../src/workflow/review/in-force.ts";
import { linkageOf } from "../../../src/workflow/data/linkage.ts";
import { smallProject } from "../../support/review.ts";
import { sheetOf } from "./workbook.ts";

const RECORDS = ["Ann,Rome,Lazio,41", "Bo,Pisa,Tuscany,36", "Bo,Piza,Tuscany,36"];

// The project is built on a file in which every row is a record, and replayed on one in which some need not be.
test.each([
  ["a row of units", ["a,b,c,d", "x,y,z,1"], ["a,b,c,d", ",,,kg"], [3, 4], 3],
  ["a note that was the header", ["By:,the,office,X", "a,b,c,1"], ["By:,the,office,X", "a,b,c,d"], [3, 4], 4],
])("review decisions keep their records under %s", async (_, before, after, [keyA, keyB], count) => {
  const { folder, path } = smallProject();
  const file = join(folder, "people.xlsx");
  writeFileSync(file, sheetOf([...before, ...RECORDS]));
  await withProject(path, "write", {}, async (project) => {
    await project.apply(readFiles, { a: { file } });
    const digest = pairDigester(project, await linkageOf(project))({ a: 2, b: 3 });
    await saveDecisions(project, [{ keyA, keyB, verdict: "match", digest }]);
    writeFileSync(file, sheetOf([...after, ...RECORDS]));
    await replay(project, true);
    expect((await linkageOf(project)).a.keys).toHaveLength(count);
    expect(await sortDecisions(project)).toMatchObject({ inForce: [{ keyA, keyB }], setAside: [] });
  });
});
