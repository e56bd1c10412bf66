import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate, textOf } from "../../../bench/generate/index.ts";
import { InputError } from "../../../src/engine/errors.ts";
import { contingency } from "../../../src/workflow/model/contingency.ts";
import { equalityMatch } from "../../../src/workflow/model/equality-match.ts";
import { estimate } from "../../../src/workflow/model/estimate.ts";
import {
  createBackup,
  deleteBackup,
  listBackups,
  openBackup,
  readFromBackup,
  readFromResidual,
} from "../../../src/workflow/passes/backups.ts";
import { standardize } from "../../../src/workflow/prepare/standardize.ts";
import { profile } from "../../../src/workflow/profile/profiling.ts";
import type { Project } from "../../../src/workflow/project/project.ts";
import { replay } from "../../../src/workflow/project/replay.ts";
import { evaluate } from "../../../src/workflow/result/evaluation.ts";
import { oneToOne } from "../../../src/workflow/result/one-to-one.ts";
import { result } from "../../../src/workflow/result/result.ts";
import { exportTables } from "../../../src/workflow/save/export.ts";
import { openTable } from "../../../src/workflow/save/tables.ts";
import { searchSpace } from "../../../src/workflow/space/search-space.ts";
import { succeed, table } from "../../support/cli.ts";
import { column, onFiles, records, versioned } from "../../support/project.ts";

const FILES = {
  "a.csv": "id,code,name,pass\n1,X,ann,p\n2,,bob,q\n3,Y,cy,r\n4,,dee,s\n5,,eve,t\n",
  "b.csv": "id,code,name,pass\n4,,DEE,s\n3,Y,cy,r\n9,,zed,z\n2,,bob,q\n1,X,anne,p\n",
};

async function matchOn(project: Project, ...variables: string[]) {
  await project.apply(equalityMatch, { variables });
  await project.apply(result, { oneToOne: false });
}

async function nextPass(project: Project, name: string) {
  await createBackup(project, name, "result");
  await readFromResidual(project, name);
}

async function threePasses(project: Project) {
  await matchOn(project, "code");
  await nextPass(project, "by code");
  await matchOn(project, "name");
  await nextPass(project, "by name");
  await project.apply(standardize, { variable: "name", name: "upper", letterCase: "upper" });
  await matchOn(project, "upper");
}

const links = async (project: Project) =>
  (await records(project, "all_matches")).map(
    (row) => `${row.key_dsa}-${row.key_dsb} ${row.dsb_name} ${row.pass}`,
  );

const withoutBackups = (project: Project) =>
  Object.entries(versioned(project.folder.path)).filter(([path]) => !path.startsWith("backups"));

describe("backups", () => {
  test("a full backup opens as the project was", () =>
    onFiles(FILES, async ({ project }) => {
      await project.apply(profile, {});
      await matchOn(project, "code");
      const before = withoutBackups(project);
      await createBackup(project, "première passe", "full");
      await project.apply(standardize, { variable: "name", letterCase: "upper" });
      await matchOn(project, "name_STD");
      await openBackup(project, "première passe");
      expect(withoutBackups(project)).toEqual(before);
      expect(await column(project, "matchtable", "dsb_name")).toEqual(["anne", "cy"]);
    }));

  test("a result backup has the results alone, and can be consulted, opened and replayed", () =>
    onFiles(FILES, async ({ project }) => {
      await expect(createBackup(project, "r", "result")).rejects.toThrow("needs a linkage result");
      await project.apply(profile, {});
      await matchOn(project, "code");
      await createBackup(project, "r", "result");
      const path = join(project.folder.path, "backups", "r");
      expect(readdirSync(join(path, "tables")).join()).toBe(
        "dsa.csv,dsb.csv,matchtable.csv,possiblematchtable.csv,reconciled_schema.csv,residual_dsa.csv,residual_dsb.csv",
      );
      expect(table(path, "residual_dsa").map((row) => row.name)).toEqual(["bob", "dee", "eve"]);
      expect(listBackups(project)).toEqual([
        { name: "r", kind: "result", hasResult: true, summary: "5 records in A, 5 records in B, 2 matches" },
      ]);
      await openBackup(project, "r");
      expect(project.has("model")).toBe(false);
      const opened = versioned(project.folder.path);
      await replay(project, false);
      expect(versioned(project.folder.path)).toEqual(opened);
    }));

  test("a result backup is evaluated in its own search space, and says why it has no unmatchtable", () =>
    onFiles({ "a.csv": "id;zone\n1;x\n2;y\n", "b.csv": "id;zone\n1;x\n2;z\n" }, async ({ project }) => {
      await project.apply(searchSpace, { method: "Blocking Union", blockKey: ["zone"] });
      await matchOn(project, "id");
      await createBackup(project, "r", "result");
      await openBackup(project, "r");
      expect(await evaluate(project, "id")).toMatchObject({ recall: 0.5, blockingRecall: 0.5 });
      await expect(openTable(project, "unmatchtable")).rejects.toThrow("Use a full backup");
    }));

  test("Read from backup gives the preprocessed data sets and no result", () =>
    onFiles(FILES, async ({ project }) => {
      await project.apply(standardize, { variable: "name", letterCase: "upper" });
      const before = withoutBackups(project);
      await matchOn(project, "code");
      await nextPass(project, "first");
      await readFromBackup(project, "first");
      expect(withoutBackups(project)).toEqual(before);
    }));

  test("no name leads outside the backups folder, or overwrites a backup", () =>
    onFiles(FILES, async ({ project, folder }) => {
      await createBackup(project, "kept", "full");
      const backups = join(project.folder.path, "backups");
      cpSync(join(backups, "kept"), join(folder, "elsewhere"), { recursive: true });
      symlinkSync(join(folder, "elsewhere"), join(backups, "link"));
      const before = versioned(folder);
      for (const name of ["", ".", "..", "../tables", "../../elsewhere", "a\\b", folder, "link", "KEPT"]) {
        await expect(createBackup(project, name, "full")).rejects.toThrow(InputError);
        for (const action of [deleteBackup, openBackup, readFromResidual])
          await expect(action(project, name)).rejects.toThrow(InputError);
      }
      expect(versioned(folder)).toEqual(before);
      await deleteBackup(project, "kept");
      expect(readdirSync(backups)).toEqual(["link"]);
    }));

  test("a damaged table is neither backed up nor restored", () =>
    onFiles(FILES, async ({ project }) => {
      await createBackup(project, "good", "full");
      const path = (...parts: string[]) => join(project.folder.path, ...parts);
      mkdirSync(path("backups", ".partial", "left by a crash"), { recursive: true });
      for (const home of [".", "backups/good"]) appendFileSync(path(home, "tables", "dsb.csv"), "6,,,,\n");
      const before = versioned(project.folder.path);
      await expect(createBackup(project, "bad", "full")).rejects.toThrow("was changed outside relais");
      await expect(openBackup(project, "good")).rejects.toThrow("was changed outside relais");
      expect(versioned(project.folder.path)).toEqual(before);
      expect(readdirSync(path("backups"))).toEqual(["good"]);
      appendFileSync(path("backups", "good", "project.json"), "}");
      expect(listBackups(project)[0].kind).toBe("damaged");
    }));
});

describe("passes", () => {
  test("three passes are one result, with the original record numbers and the pass of each link", () =>
    onFiles(FILES, async ({ project, folder }) => {
      await threePasses(project);
      expect(await links(project)).toEqual([
        "1-5 anne by code",
        "3-2 cy by code",
        "2-4 bob by name",
        "4-1 DEE pass 3",
      ]);
      expect(await column(project, "residual_dsb", "key_dsb")).toEqual(["3"]);
      expect(await evaluate(project, "id")).toMatchObject({ links: 4, truePairs: 4, f1: 1 });
      await project.apply(exportTables, {
        tables: ["matchtable"],
        folder,
        separator: "|",
        first: "b",
        verbatim: false,
      });
      const lines = readFileSync(join(folder, "Match.txt"), "utf8").trimEnd().split("\n");
      expect(lines[0]).toBe("dataset|key|id|code|name|pass_2|upper|r|p_post|pass");
      expect(lines.slice(1).map((line) => line.replace(/\|[^|]*\|[^|]*(\|[^|]*)$/, "$1"))).toEqual([
        ...[
          "B|5|1|X|anne|p||by code",
          "A|1|1|X|ann|p||by code",
          "B|2|3|Y|cy|r||by code",
          "A|3|3|Y|cy|r||by code",
        ],
        ...[
          "B|4|2||bob|q||by name",
          "A|2|2||bob|q||by name",
          "B|1|4||DEE|s|DEE|pass 3",
          "A|4|4||dee|s|DEE|pass 3",
        ],
      ]);
    }));

  test("a replay uses the backups where a source is missing, and follows a source that changed", () =>
    onFiles(FILES, async ({ project, folder }) => {
      await threePasses(project);
      const before = versioned(project.folder.path);
      cpSync(join(folder, "b.csv"), join(folder, "away.csv"));
      rmSync(join(folder, "b.csv"));
      await replay(project, false);
      expect(versioned(project.folder.path)).toEqual(before);
      cpSync(join(folder, "away.csv"), join(folder, "b.csv"));
      appendFileSync(join(folder, "b.csv"), "5,,eve,t\n");
      await expect(replay(project, false)).rejects.toThrow("--accept-changes");
      await replay(project, true);
      expect(await links(project)).toContain("5-6 eve by name");
    }));

  test("deduplication in passes clusters every record", () =>
    onFiles({ "a.csv": "id,code,name\n1,X,ann\n2,,bob\n1,X,anne\n3,,cy\n2,,bob\n" }, async ({ project }) => {
      await matchOn(project, "code");
      await nextPass(project, "by code");
      await matchOn(project, "name");
      expect(await column(project, "all_clusters", "cluster")).toEqual(["1", "2", "1", "4", "2"]);
      expect(await evaluate(project, "id")).toMatchObject({ links: 2, f1: 1 });
    }));

  test("a pass that leaves no residuals, or matches nothing, can be followed by another", () =>
    onFiles({ "a.csv": "x,y\np,q\n", "b.csv": "x,y\np,r\n" }, async ({ project }) => {
      for (const [i, variable] of ["y", "x"].entries()) {
        await matchOn(project, variable);
        await nextPass(project, `step ${i}`);
      }
      await matchOn(project, "x");
      expect(await column(project, "all_matches", "pass")).toEqual(["step 1"]);
    }));

  test("relais run rebuilds an exact and a probabilistic pass from project.json alone", () => {
    const files = generate("register", { size: 400 }).map((file) => [file.name, [...textOf(file)].join("")]);
    return onFiles(Object.fromEntries(files), async ({ project, folder }) => {
      const variables = ["name", "surname", "dob", "street"];
      await matchOn(project, ...variables);
      await createBackup(project, "exact", "full");
      await readFromResidual(project, "exact", "probabilistic");
      await project.apply(searchSpace, { method: "Cross Product" });
      await project.apply(contingency, {
        conditions: variables.map((variable) => ({ variable, metric: "Levenshtein", threshold: 0.8 })),
      });
      await project.apply(estimate, {});
      await project.apply(oneToOne, { method: "Optimal" });
      await project.apply(result, { oneToOne: true });
      await project.apply(exportTables, { tables: ["matchtable"], ...project.data.output });
      expect(new Set(await column(project, "all_matches", "pass"))).toEqual(
        new Set(["exact", "probabilistic"]),
      );
      expect((await evaluate(project, "entity")).f1).toBeGreaterThan(0.98);

      const bare = join(folder, "bare");
      cpSync(join(project.folder.path, "project.json"), join(bare, "project.json"));
      succeed(folder, "run", "bare");
      expect(Object.entries(versioned(bare))).toEqual(withoutBackups(project));
      expect(existsSync(join(bare, ".cache", "pass"))).toBe(false);
    });
  });
});
