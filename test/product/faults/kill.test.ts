import { existsSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { Random } from "../../../src/engine/random.ts";
import { backupNames } from "../../../src/store/backups.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { loadDatasets } from "../../../src/workflow/project/storage.ts";
import { versioned } from "../../support/project.ts";
import { ROOT } from "../../support/shared.ts";
import { act, type Action, ACTIONS } from "./actions.ts";
import { copyOf, leftovers, linkedFolder, preloading, PROJECT, start } from "./support.ts";

/** Inside the checkout, where it finds the kernel and the worker. */
const DRIVER = join(ROOT, "node_modules", ".cache", "relais-test", "act.mjs");
/** RELAIS_TEST_KILLS=1000 tries every moment. */
const MOMENTS = Number(process.env.RELAIS_TEST_KILLS ?? 12);

beforeAll(() => {
  const contents = 'import { act } from "./actions.ts"; await act(process.cwd(), process.argv[2]);';
  buildSync({
    stdin: { contents, resolveDir: import.meta.dirname },
    outfile: DRIVER,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
});

/** What a reader finds. Loading a table checks it against its checksum. */
const stateOf = (folder: string) =>
  withProject(join(folder, PROJECT), "read", {}, async (project) => {
    await loadDatasets(project, Object.keys(project.data.tables));
    return { data: project.data, backups: backupNames(project.folder) };
  });

const settle = (folder: string) =>
  withProject(join(folder, PROJECT), "write", {}, (project) => project.transact(async () => undefined));

/** Half are renames, by which a change lands, and half are any other call that changes a file. */
function momentsAmong(calls: string[], random: Random) {
  const numbers = random.shuffle(calls.map((_, i) => i + 1));
  return [true, false].flatMap((renames) =>
    numbers.filter((n) => (calls[n - 1] === "renameSync") === renames).slice(0, MOMENTS / 2),
  );
}

test.each(Object.keys(ACTIONS) as Action[])(
  "after SIGKILL during %s the project is at a whole step, and a second run gives the undisturbed bytes",
  async (action) => {
    const original = linkedFolder();
    const undisturbed = copyOf(original);
    const counting = await start(undisturbed, [DRIVER, action], preloading("kill")).ended;
    expect(counting.status, counting.stderr).toBe(0);
    const states = [await stateOf(original), await stateOf(undisturbed)].map((state) =>
      JSON.stringify(state),
    );
    const files = [versioned(original), versioned(undisturbed)];
    const seen = new Set<number>();
    const calls: string[] = JSON.parse(counting.stdout);
    for (const moment of new Set([...momentsAmong(calls, new Random(1)), calls.length])) {
      const where = `call ${moment}, ${calls[moment - 1]}`;
      const folder = copyOf(original);
      const killed = await start(folder, [DRIVER, action], preloading("kill", { KILL_AT: `${moment}` }))
        .ended;
      expect(killed.signal, where).toBe("SIGKILL");
      const landed = states.indexOf(JSON.stringify(await stateOf(folder)));
      expect(landed, where).not.toBe(-1);
      seen.add(landed);
      // Whatever the next writer does, the saved files then agree with the project, and nothing half-written stays.
      await settle(folder);
      expect(leftovers(folder), where).toEqual([]);
      expect(versioned(folder), where).toEqual(files[landed]);
      await act(folder, action);
      expect(versioned(folder), where).toEqual(files[1]);
      expect(existsSync(join(folder, PROJECT, ".lock")), where).toBe(false);
    }
    expect([...seen].sort()).toEqual([0, 1]);
  },
);
