import type { Duplex } from "node:stream";
import pg from "pg";
import { codeOf, CONNECT_SECONDS, KEEP_ALIVE_SECONDS, type Server } from "./driver.ts";
import { type Transport, transportsFor } from "./postgresql-tls.ts";

/** Values stay as the server prints them. */
const types = { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig;

/** What the driver's types leave out. */
interface Listening {
  attachListeners(stream: { on(event: string, listener: (data: Buffer) => void): void }): void;
}

/**
 * Asked for a way of logging in that it does not know, such as Kerberos, the driver throws from its socket's
 * listener, which would end the process. This makes that a failure of the connection.
 */
function catchParserErrors(connection: Listening): void {
  const attach = connection.attachListeners.bind(connection);
  connection.attachListeners = (stream: Duplex) =>
    attach({
      on: (event, listener) =>
        stream.on(event, (data: Buffer) => {
          try {
            listener(data);
          } catch (error) {
            stream.destroy(error as Error);
          }
        }),
    });
}

function clientFor({ host, port, database, user }: Server, password: string, { ssl }: Transport): pg.Client {
  const client = new pg.Client({
    ...{ host, port, database, user, types, ssl },
    // As a function, so that an empty password does not send the driver looking for another.
    password: () => password,
    application_name: "relais",
    connectionTimeoutMillis: 1000 * CONNECT_SECONDS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 1000 * KEEP_ALIVE_SECONDS,
  });
  catchParserErrors(client.connection as unknown as Listening);
  // An error event with no listener would end the process. It can be ignored here, because the running query,
  // or the next one, fails too.
  return client.on("error", () => undefined);
}

/** The next transport is tried only if the server has no TLS, or pg_hba.conf turns this one away. */
export async function logIn(
  server: Server,
  password: string,
): Promise<{ client: pg.Client; notes: string[] }> {
  let refusal: unknown;
  for (const transport of transportsFor(server)) {
    const client = clientFor(server, password, transport);
    try {
      await client.connect();
      return { client, notes: transport.note ? [transport.note] : [] };
    } catch (error) {
      await client.end().catch(() => undefined);
      if (codeOf(error) === "28000") refusal = error;
      else if (/does not support SSL/.test((error as Error).message)) refusal ??= error;
      else throw error;
    }
  }
  throw refusal;
}
