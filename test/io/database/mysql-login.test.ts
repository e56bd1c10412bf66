import { readFileSync } from "node:fs";
import tls from "node:tls";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { readTables } from "../../../src/io/database/database.ts";
import { canStart, listen, PASSWORD, startServer, type TestServer } from "./servers.ts";

afterEach(() => vi.restoreAllMocks());

/** Does what NODE_EXTRA_CA_CERTS would, which Node reads only as it starts. */
function trust({ certificate }: TestServer) {
  const create = tls.createSecureContext;
  const ca = readFileSync(certificate);
  vi.spyOn(tls, "createSecureContext").mockImplementation((options) => create({ ...options, ca }));
}

describe.skipIf(!canStart("mysql"))("logging in to a real MariaDB server", () => {
  const ONE = [["n"], ["1"]];
  let server: TestServer;
  beforeAll(async () => {
    server = await startServer("mysql", "IP:127.0.0.1");
    await server.load("one", ONE);
  });
  afterAll(() => server?.stop());

  test("TLS accepts an address that is on a trusted certificate, and no other name", async () => {
    await expect(server.read("one", { tls: true })).rejects.toThrow(/NODE_EXTRA_CA_CERTS/);
    trust(server);
    for (let again = 0; again < 2; again++)
      expect((await server.read("one", { tls: true })).grid).toEqual(ONE);
    await expect(server.read("one", { tls: true, host: "localhost" })).rejects.toThrow(
      /on the server's certificate/,
    );
  });

  test("TLS refuses a certificate for localhost at an address, before the password is sent", async () => {
    const other = await startServer("mysql", "DNS:localhost");
    onTestFinished(() => other.stop());
    trust(other);
    const denials = async () =>
      (await other.sql("SHOW GLOBAL STATUS LIKE 'Access_denied_errors'")) as unknown[];
    await expect(other.read("one", { tls: true }, "wrong")).rejects.toThrow(
      /127\.0\.0\.1 does not match certificate names \(DNS:localhost\)\. Give as the host/,
    );
    expect((await denials())[0]).toMatchObject([{ Value: "0" }]);
    await expect(other.read("one", { tls: true, host: "localhost" }, "wrong")).rejects.toThrow(
      /Access denied/,
    );
    expect((await denials())[0]).toMatchObject([{ Value: "1" }]);
  });

  test("an ed25519 account logs in with its password only", async () => {
    await server.sql(`INSTALL SONAME 'auth_ed25519';
      CREATE USER edna@'127.0.0.1' IDENTIFIED VIA ed25519 USING PASSWORD('${PASSWORD}');
      GRANT SELECT ON one TO edna@'127.0.0.1'`);
    expect((await server.read("one", { user: "edna" })).grid).toEqual(ONE);
    await expect(server.read("one", { user: "edna" }, "wrong")).rejects.toThrow(
      /Check the user and the password/,
    );
  });

  test.each([
    [
      "ancient",
      "IDENTIFIED VIA mysql_old_password USING '0123456789abcdef'",
      /plugin.* relais does not support/,
    ],
    ["locked", "ACCOUNT LOCK", /unlock the account/],
    ["expired", "PASSWORD EXPIRE", /Set a new password/],
    ["peer", "IDENTIFIED VIA unix_socket", /identifies this account by the system's user/],
    ["barred", "WITH MAX_USER_CONNECTIONS -1", /max_user_connections.*ask its administrator/],
  ])("says what is wrong with the account %s", async (user, clause, advice) => {
    const account = await server.addUser(user);
    await server.sql(`GRANT SELECT ON one TO ${account}; ALTER USER ${account} ${clause}`);
    await expect(server.read("one", { user })).rejects.toThrow(advice);
  });
});

/** Stands in for a server with a plugin that Debian's MariaDB lacks: it greets, and asks for that plugin. */
async function askingFor(plugin: string) {
  const packet = (sequence: number, body: string) =>
    Buffer.concat([Buffer.from([body.length, 0, 0, sequence]), Buffer.from(body, "latin1")]);
  const greeting = `\x0a8.0.0\0\x01\0\0\0abcdefgh\0\x0f\x82\x2d\x02\0\x08\0\x15${"\0".repeat(10)}ijklmnopqrst\0mysql_native_password\0`;
  const { server, port } = await listen((socket) => {
    // The second reply is caching_sha2_password's request for the whole password.
    const replies = [packet(2, `\xfe${plugin}\0abcdefghijklmnopqrst\0`), packet(4, "\x01\x04")];
    socket.on("error", () => undefined).on("data", () => socket.write(replies.shift() ?? ""));
    socket.write(packet(0, greeting));
  });
  onTestFinished(() => void server.close());
  return { system: "mysql", host: "127.0.0.1", port, database: "d", user: "u" } as const;
}

test.each([
  ...["dialog", "auth_gssapi_client", "parsec", "mysql_clear_password"].map((plugin) => [
    plugin,
    "which relais does not support. Ask the administrator",
  ]),
  ["caching_sha2_password", "which needs an encrypted connection. Turn on TLS"],
  ["sha256_password", "which needs an encrypted connection. Turn on TLS"],
])("names the plugin %s, and says what to do", async (plugin, advice) => {
  await expect(readTables(await askingFor(plugin), PASSWORD, ["t"])).rejects.toThrow(
    `"${plugin}", ${advice}`,
  );
});
