import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { canStart, PASSWORD, startServer } from "../io/database/servers.ts";
import { table } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { KEY, launch } from "./harness.tsx";
import { down, linked, onCensus, tour } from "./tour.ts";

// Figures of the training data were calculated apart from relais.

const FILES = {
  "in/people.csv": "id,name,born\n1,anna rossi,01/02/1980\n2,王 小明,31/12/1975\n3,\x1b[2Jevil,99/99/1999\n",
  "in/register.tsv": "code\tname\tborn\n7\tAnna Rossi\t01/02/1980\n",
  "repairs.txt": "name;right\nanna rossi;Anna Rossi\n",
};

async function onFiles() {
  const app = await launch({ cwd: scratch(FILES) });
  await app.press("n", KEY.enter, "n", "in/people.csv\r", "in/register.tsv\r");
  return app;
}

tour("Project", async () => {
  const app = await onCensus();
  expect(app.frame()).toContain("A 449 × B 392 records");
  await app.command("create full backup");
  await app.press("start\r");
  await app.command("cross product");
  await app.press(KEY.enter);

  await app.command("new project");
  expect(await app.press("training\r")).toContain("projects/training is a project already");
  expect(await app.press(KEY.clear, "second\r")).toMatch(/relais │ second +no data yet/);
  expect(existsSync(join(app.cwd, "projects/training/.lock"))).toBe(false);

  expect(await app.command("open project")).toMatch(/second +empty.*\n.*training +last step: Search space/);
  await app.press(KEY.down, KEY.enter);
  await app.close();

  const later = await launch({ cwd: app.cwd });
  expect(await later.command("open last")).toMatch(
    /Last step: Search space\n.*Cross Product\n.*176,008 pairs/,
  );
  await later.command("open backup");
  expect(await later.press(KEY.enter)).toMatch(/❯ No, go back/);
  expect(await later.press("y")).toContain("Last step: Read files");

  const ignored = () => readFileSync(join(app.cwd, "projects/training/.gitignore"), "utf8");
  expect(await later.command("records in git")).toMatch(/No records .*\(as now\)/);
  expect(await later.press(KEY.down, KEY.enter)).toMatch(/❯ No, go back/);
  expect(await later.press("y")).toContain("Git will now take the whole project");
  expect(ignored()).not.toContain("/tables/*");
  await later.command("records in git");
  expect(await later.press(KEY.enter)).toContain("git rm -r --cached");
  expect(ignored()).toContain("/tables/*");
});

test("a project without its records offers to rebuild them, and stays open if that is declined", async () => {
  const first = await onCensus();
  await first.close();
  const records = join(first.cwd, "projects/training/tables/dsa.csv");
  rmSync(records);
  const app = await launch({ cwd: first.cwd });
  expect(await app.command("open last")).toContain("without its records");
  expect(await app.press("n")).toContain("A 449 × B 392 records");
  await app.command("open last");
  await app.press(KEY.enter);
  expect(existsSync(records)).toBe(true);
});

test("a project.json that was edited by hand is rebuilt, or else closed", async () => {
  const first = await onCensus();
  await first.command("equality match");
  await first.press("l n s \r");
  await first.close();
  const project = join(first.cwd, "projects/training");
  const file = join(project, "project.json");
  const data = JSON.parse(readFileSync(file, "utf8"));
  data.steps[1].params.variables = ["LASTCODE"];
  writeFileSync(file, JSON.stringify(data));

  const app = await launch({ cwd: first.cwd, project });
  expect(app.frame()).toContain("Rebuild the project?");
  expect(await app.press(KEY.enter)).toContain("no project is open");
  await app.command("open last");
  expect(await app.press("y")).toContain("7,451 pairs equal on LASTCODE");
});

tour(
  "Dataset",
  async () => {
    const app = await linked(scratch(FILES));
    await app.command("create result backup");
    await app.press("first\r");
    await app.command("read from residual");
    await app.press(KEY.enter, "loose\r");
    expect(await app.press("y")).toContain("This is loose, on the residuals of first");
    expect(app.frame()).not.toContain("A 449 × B 392");
    await app.command("read from backup");
    expect(await app.press(KEY.enter)).toContain("A 449 × B 392");

    await app.command("read from input");
    const preview = await app.press("i\tp\t", KEY.down, "in/r\t");
    expect(preview).toMatch(/A: people.csv, .*","/);
    expect(preview).toMatch(/B: register.tsv, .*tabs/);
    expect(preview).toContain("In common: name, born");
    expect(await app.press("x\r")).toMatch(/register\.tsvx[^]*Error: /);
    expect(await app.press(KEY.down, " ")).toMatch(/› Deduplication +\[x\]/);
    expect(await app.press(KEY.enter)).toContain("deduplicating 3 records");
  },
  /Read from DB|Update with/,
);

for (const system of ["mysql", "postgresql"] as const) {
  test.skipIf(!canStart(system))(
    `Read from DB asks for the password of a real ${system} server`,
    async () => {
      const server = await startServer(system);
      onTestFinished(() => server.stop());
      await server.load("people", [["name"], ["Anna"], ["Bruno"]]);
      const app = await launch();
      await app.press("n", KEY.enter);
      await app.command(`read from db ${system}`);
      app.send(`relais\t127.0.0.1\t${server.database.port}\trelais\tpeople\tpeople\r`);
      await app.see("Password for relais");
      app.send(PASSWORD);
      await app.see("*".repeat(PASSWORD.length));
      expect(await app.press(KEY.enter)).toContain("A 2 × B 2 records");
      expect((await app.close()).join("")).not.toContain("sésame");
    },
  );
}

test("Read from DB Oracle keeps the form when the server hangs up", async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const app = await launch();
  await app.press("n", KEY.enter);
  await app.command("read from db oracle");
  app.send(`census\t127.0.0.1\t${(server.address() as AddressInfo).port}\tme\tpeople\tregister\r`);
  await app.see("Password for me");
  expect(await app.press(KEY.interrupt)).toContain("Service name");
  app.send(KEY.enter);
  await app.see("Password for me");
  expect(await app.press("secret\r")).toMatch(/DSB table name +register[^]*Error: .*Oracle/);
});

tour("Preprocessing", async () => {
  const app = await onFiles();
  await app.command("check format");
  expect(await app.press("\tb\tDD/MM/YYYY\t\t\tbad.txt\r")).toContain("99/99/1999");
  expect(readFileSync(join(app.cwd, "bad.txt"), "utf8")).toMatch(/^born\r?\n99\/99\/1999\r?\n$/);

  await app.command("field standardization");
  expect(await app.press("\t\tu")).toMatch(/A +anna rossi +→ +ANNA ROSSI/);
  await app.press(KEY.enter);
  await app.command("fields merge");
  expect(await app.press(`\tb ${KEY.left} \t-`)).toContain("01/02/1980-anna rossi");
  await app.press(KEY.enter);
  await app.command("field parse");
  expect(app.frame()).toMatch(/王 小明 +→ +王 +小明/);
  await app.press(KEY.enter);
  await app.command("inaccuracy repair");
  expect(await app.press("\t\trep\t")).toMatch(/anna rossi +→ +Anna Rossi/);
  await app.press(KEY.enter);
  expect(table(join(app.cwd, "projects/linkage"), "dsa")[0]).toMatchObject({
    name_STD: "ANNA ROSSI",
    born_MERGED: "01/02/1980-anna rossi",
    name_2: "rossi",
    name_REPAIRED: "Anna Rossi",
  });

  await app.command("schema reconciliation");
  expect(await app.press("b", "a", " \t \tnumber\r")).toMatch(/number: id = code/);
  expect(await app.press(KEY.home, KEY.down, "x")).not.toMatch(/born .* born/);
  expect(await app.press("b")).toMatch(/born .* born/);
});

tour("Data Profiling", async () => {
  const app = await onCensus(scratch({ "codes.txt": "no such code\n", "pairs.txt": "x;y\n" }));
  expect(await app.command("blocking variables")).toMatch(/1\. \w+ (good|fair)/);
  expect(await app.press("/21 blocks")).toContain("21 blocks with 7,451 pairs");
  await app.press(KEY.escape);
  expect(await app.command("matching variables profiling")).toContain("Two records agree by chance");
  expect(await app.command("completeness")).toMatch(/NAME +A +0\.8218 █+/);
  expect(await app.command("categories")).toMatch(/ NAME +A +159 █+/);
  expect(await app.command("entropy")).toMatch(/LASTCODE +B +0\.9366/);
  await app.command("blocking adequacy");
  expect(await app.press(KEY.enter)).toMatch(/STREET +1\.0000 +27 +6,322/);
  await app.command("correlation");
  expect(await app.press(KEY.enter, "/numcode")).toMatch(/NUMCODE +STREET +0\.1011 +0\.0668/);
  await app.press(KEY.escape);
  await app.command("frequency distribution");
  expect(await app.press(KEY.enter)).toMatch(/A +449 █+ +B +392 █+/);
  await app.command("accuracy");
  expect(await app.press("\tcodes.txt\r")).toContain("DS: A 0.000000, B 0.000000");
  await app.command("consistency");
  expect(await app.press(`${down(2)}pairs.txt\r`)).toContain("DS with IDENTIFIER: A 0.000000");
  expect(app.output().match(/^Data profiling$/gm)).toHaveLength(1);
});
