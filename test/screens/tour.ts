import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { COMMANDS } from "../../src/screens/commands/registry.ts";
import { parameterFile, succeed, table } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";
import { type Application, KEY, launch } from "./harness.tsx";

/** A scenario that fails unless it has run every item of a menu, but for those that others name. */
export function tour(menu: string, scenario: () => Promise<void>, elsewhere: RegExp = /^$/) {
  test(`every item of ${menu}`, async () => {
    const items = COMMANDS.filter((command) => command.menu === menu && !elsewhere.test(command.title));
    const spies = items.map((command) => vi.spyOn(command, "run"));
    onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
    await scenario();
    expect(items).not.toEqual([]);
    expect(items.filter((_, i) => spies[i].mock.calls.length === 0).map(({ title }) => title)).toEqual([]);
  });
}

export const down = (times: number) => KEY.down.repeat(times);

export async function onCensus(cwd?: string) {
  const app = await launch({ cwd });
  await app.command("start on the training");
  return app;
}

/** The settings of guide 10.4.2: SURNAME and NAME by Jaro at 0.8, and LASTCODE by Equality. */
export async function compare(app: Application) {
  await app.command("cross product");
  await app.press(KEY.enter);
  await app.command("matching variables probabilistic");
  return app.press(`${down(2)}j${down(2)}j${down(2)}e\r`);
}

/** What batch mode makes of the settings of `compare`, with some keys changed. */
export function inBatch(keys: object = {}) {
  const [dsaFile, dsbFile] = ["a", "b"].map((side) => join(ROOT, "training_data", `census_${side}.txt`));
  const model = {
    Model: "Fellegi Sunter",
    MVar: "SURNAME,NAME,LASTCODE",
    MMet: "Jaro,Jaro,Equality",
    MThr: "0.8,0.8,1",
  };
  const folder = scratch({ "job.txt": parameterFile({ dsaFile, dsbFile, ...model, ...keys }) });
  const summary = succeed(folder, "batch", "job.txt");
  return {
    folder,
    matches: Number(/(\d+) matches/.exec(summary)![1]),
    line: (pattern: RegExp) => pattern.exec(summary)![0],
    table: (name: string) => table(join(folder, "project"), name),
  };
}

export async function modelled(cwd?: string) {
  const app = await onCensus(cwd);
  await compare(app);
  await app.command("em estimation");
  return app;
}

/** Up to the cluster result, with the menus showing. */
export async function linked(cwd?: string) {
  const app = await modelled(cwd);
  await app.command("match cluster");
  await app.press(KEY.escape);
  return app;
}
