import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rootCertificates } from "node:tls";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import type { Database } from "../../../src/io/database/database.ts";
import { canStart, startServer, type TestServer } from "./servers.ts";

describe.skipIf(!canStart("postgresql"))("logging in to a real PostgreSQL server", () => {
  let server: TestServer;

  /** The server's own word on whether the connection is encrypted, "t" or "f", and the notes on that. */
  async function connect(mode: string, changes: Partial<Database> = {}) {
    vi.stubEnv("PGSSLMODE", mode);
    const { grid, notes } = await server.read("encrypted", changes);
    return [grid[1][0], ...notes.slice(1)].join(" ");
  }

  beforeAll(async () => {
    // The certificate lacks 127.0.0.1, so that a check of the name fails unless the host is localhost.
    server = await startServer("postgresql", "DNS:localhost");
    for (const user of ["plain", "secure", "kerberos"]) await server.addUser(user);
    await server.sql(`CREATE VIEW encrypted AS SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid();
      GRANT SELECT ON encrypted TO PUBLIC`);
    const path = join(server.folder, "data", "pg_hba.conf");
    const rules =
      "hostssl all plain all reject\nhostnossl all secure all reject\nhost all kerberos all gss\n";
    writeFileSync(path, rules + readFileSync(path, "utf8"));
    await server.sql("SELECT pg_reload_conf()");
    await vi.waitFor(
      () => expect(server.read("encrypted", { user: "secure" })).rejects.toThrow(/pg_hba/),
      30_000,
    );
  });
  afterAll(() => server?.stop());
  afterEach(() => vi.unstubAllEnvs());

  test.each(["", "disable", "allow"])("PGSSLMODE=%s connects in plain text", async (mode) => {
    expect(await connect(mode)).toBe("f");
  });

  test.each(["prefer", "require", "no-verify"])(
    "PGSSLMODE=%s encrypts, even with tls: false",
    async (mode) => {
      for (const tls of [undefined, false])
        expect(await connect(mode, { tls })).toMatch(/^t .*was not verified/);
    },
  );

  test("the older PGREQUIRESSL encrypts too", async () => {
    vi.stubEnv("PGREQUIRESSL", "1");
    expect(await connect("")).toMatch(/^t /);
  });

  test("verify-ca checks the authority, and verify-full the name too", async () => {
    for (const mode of ["verify-ca", "verify-full"])
      await expect(connect(mode)).rejects.toThrow(/self.signed/);
    vi.stubEnv("PGSSLROOTCERT", server.certificate);
    expect(await connect("verify-ca")).toBe("t");
    await expect(connect("verify-full")).rejects.toThrow(/on the server's certificate/);
    expect(await connect("verify-full", { host: "localhost" })).toBe("t");
  });

  test("require checks the authority if one is named", async () => {
    const stranger = join(server.folder, "stranger.pem");
    writeFileSync(stranger, rootCertificates[0]);
    for (const root of [stranger, "system"]) {
      vi.stubEnv("PGSSLROOTCERT", root);
      await expect(connect("require")).rejects.toThrow(/self.signed/);
    }
  });

  test.each(["disable", "prefer", "require", "verify-ca"])(
    "PGSSLMODE=%s does not weaken tls: true",
    async (mode) => {
      vi.stubEnv("PGSSLROOTCERT", server.certificate);
      await expect(connect(mode, { tls: true })).rejects.toThrow(/on the server's certificate/);
      expect(await connect(mode, { tls: true, host: "localhost" })).toBe("t");
    },
  );

  test("only allow and prefer try the other way", async () => {
    expect(await connect("allow", { user: "secure" })).toMatch(/^t /);
    expect(await connect("prefer", { user: "plain" })).toMatch(/^f The connection was not encrypted/);
    await expect(connect("require", { user: "plain" })).rejects.toThrow(/whether the server expects TLS/);
  });

  test("refuses a wish that it does not understand or cannot meet", async () => {
    await expect(connect("required")).rejects.toThrow(/PGSSLMODE is "required".*one of disable, allow/);
    vi.stubEnv("PGSSLROOTCERT", join(server.folder, "absent.pem"));
    await expect(connect("require")).rejects.toThrow(/absent\.pem, which PGSSLROOTCERT names/);
    vi.stubEnv("PGGSSENCMODE", "require");
    await expect(connect("")).rejects.toThrow(/Kerberos encryption/);
  });

  test.each(["disable", "require"])("says that it lacks Kerberos (PGSSLMODE=%s)", async (mode) => {
    await expect(connect(mode, { user: "kerberos" })).rejects.toThrow(/Kerberos.*allow scram-sha-256/);
  });

  test("without TLS on the server, require fails and prefer says so", async () => {
    const other = await startServer("postgresql");
    try {
      await other.load("one", [["n"], ["1"]]);
      await other.sql("ALTER SYSTEM SET ssl = off");
      await other.sql("SELECT pg_reload_conf()");
      vi.stubEnv("PGSSLMODE", "require");
      await vi.waitFor(() => expect(other.read("one")).rejects.toThrow(/does not support SSL/), 30_000);
      vi.stubEnv("PGSSLMODE", "prefer");
      expect((await other.read("one")).notes).toContainEqual(expect.stringContaining("was not encrypted"));
    } finally {
      await other.stop();
    }
  });
});
