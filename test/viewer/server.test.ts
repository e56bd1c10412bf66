import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { ProjectReader } from "../../src/workflow/overview/project-reader.ts";
import { withProject } from "../../src/workflow/project/open.ts";
import { resultOf } from "../../src/workflow/result/stored.ts";
import { thresholds } from "../../src/workflow/result/thresholds.ts";
import { RELAIS, relais, table } from "../support/cli.ts";
import { versioned } from "../support/project.ts";
import { scratch } from "../support/scratch.ts";
import { linked, viewing } from "./projects.ts";

async function send(port: number, path: string, options = {}) {
  const [response] = await once(request({ host: "127.0.0.1", port, path, ...options }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test("every request needs the token, which is new each time", async () => {
  const project = linked();
  const [{ port, token }, other] = [await viewing(project), await viewing(project)];
  for (const path of ["/?", "/data?ask=pairs&", "/elsewhere?"]) {
    for (const given of [
      "",
      "token=",
      `token=${token.slice(1)}`,
      `token=${token}0`,
      `token=${other.token}`,
    ]) {
      const { status, body } = await send(port, path + given);
      expect([status, body]).toEqual([403, expect.stringMatching(/^The token is missing or wrong/)]);
    }
  }
  expect((await send(port, `/?token=${token}`)).status).toBe(200);
});

test("a forwarded port passes the Host check, and another name does not", async () => {
  const { port, token } = await viewing(linked());
  const statusAs = async (host: string) =>
    (await send(port, `/?token=${token}`, { headers: { host } })).status;
  for (const host of ["127.0.0.1:9000", "localhost:9000", "LOCALHOST", "[::1]:9000"])
    expect(await statusAs(host)).toBe(200);
  for (const host of ["other.test", `other.test:${port}`, "localhost.other.test", "127.0.0.1.other.test"])
    expect(await statusAs(host)).toBe(403);
});

test("it serves no file, changes nothing, and keeps every reply private", async () => {
  const project = linked();
  const before = versioned(project);
  const { port, token } = await viewing(project);
  const replies = [
    [200, "/?"],
    [200, "/data?ask=pairs&"],
    [400, "/data?ask=pairs&page=-1&"],
    [400, "/data?ask=constructor&"],
    [400, "/data?ask=preview&unmatch=0.9&match=0.1&"],
    [400, "/data?ask=accuracy&truth=nothing&"],
    [404, "/project.json?"],
    [404, "/tables/dsa.csv?"],
    [404, "/../a.csv?"],
    [405, "/data?ask=pairs&", "POST"],
  ] as const;
  for (const [expected, path, method] of replies) {
    const { status, headers } = await send(port, `${path}token=${token}`, { method });
    expect([path, status]).toEqual([path, expected]);
    expect(headers).toMatchObject({ "cache-control": "no-store", "referrer-policy": "no-referrer" });
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; .*frame-ancestors 'none'$/);
    expect(headers["content-security-policy"]).not.toMatch(/unsafe|\*/);
  }
  expect(versioned(project)).toEqual(before);
});

test("relais view prints its address and the tunnel, and ends cleanly on Ctrl+C", async () => {
  const child = spawn(process.execPath, [RELAIS, "view", linked()]);
  onTestFinished(() => void child.kill());
  const notices = text(child.stderr);
  const url = String((await once(child.stdout, "data"))[0]);
  const [, port] = /^http:\/\/127\.0\.0\.1:(\d+)\/\?token=[0-9a-f]{32}\n$/.exec(url)!;
  expect((await fetch(url.trim())).status).toBe(200);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(await notices).toContain(`ssh -L ${port}:127.0.0.1:${port} `);
});

test("a taken port, a wrong truth column and a wrong folder are named", async () => {
  const project = linked();
  const { port } = await viewing(project);
  const refusal = (message: string) => ({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(relais(project, ["view", ".", "--port", String(port)])).toEqual(refusal(`Port ${port} is in use`));
  expect(relais(project, ["view", ".", "--truth", "IDENTIFER"])).toEqual(refusal("Did you mean IDENTIFIER?"));
  expect(relais(scratch(), ["view", "."])).toEqual(refusal("is not a relais project"));
});

test("a step that lands in the middle of an answer gives the new answer", async () => {
  const project = linked();
  const reader = new ProjectReader(project);
  onTestFinished(() => reader.close());
  const before = table(project, "matchtable").length;
  let landed: Promise<unknown> | undefined;
  const { matches } = await reader.read(async (seen) => {
    await (landed ??= withProject(project, "write", {}, (own) =>
      own.apply(thresholds, { unmatch: 0.5, match: 0.99999 }),
    ));
    return resultOf(seen);
  });
  expect(matches.a.length).toBe(table(project, "matchtable").length);
  expect(matches.a.length).toBeLessThan(before);
});

test("it outlives a damaged project.json", async () => {
  const project = linked();
  const { ask } = await viewing(project);
  const file = join(project, "project.json");
  const whole = readFileSync(file, "utf8");
  writeFileSync(file, whole.slice(0, 100));
  await expect(ask("summary")).rejects.toThrow("is damaged");
  writeFileSync(file, whole);
  expect((await ask("summary")).records).toEqual([449, 392]);
});
