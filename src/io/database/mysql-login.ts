import { isIP } from "node:net";
import type { TLSSocket } from "node:tls";
import mysql, { type Connection } from "mysql2";
import { CONNECT_SECONDS, KEEP_ALIVE_SECONDS, type Server } from "./driver.ts";
import { signEd25519 } from "./ed25519.ts";

/** What the driver's types leave out. It sends the user and the password once `onSecure` reports no error. */
interface Upgradable {
  stream: TLSSocket;
  startTLS(onSecure: (error?: Error) => void): void;
}

/** Given an IP address, the driver would check the certificate against the name "localhost". */
function checkAddress(connection: Upgradable, address: string): void {
  const startTLS = connection.startTLS.bind(connection);
  connection.startTLS = (onSecure) =>
    startTLS((error) => {
      if (error) return onSecure(error);
      const certificate = connection.stream.getPeerX509Certificate();
      if (certificate?.checkIP(address.replace(/%.*/, ""))) return onSecure();
      const names = certificate?.subjectAltName ?? "none";
      onSecure(new Error(`The address ${address} does not match certificate names (${names})`));
    });
}

/** Starts to log in. */
export function openConnection({ host, port, database, user, tls }: Server, password: string): Connection {
  const byAddress = isIP(host) !== 0;
  const connection = mysql.createConnection({
    ...(host.startsWith("/") ? { socketPath: host } : { host, port }),
    ...{ database, user, password },
    ssl: tls ? { rejectUnauthorized: true, verifyIdentity: !byAddress } : undefined,
    authPlugins: { client_ed25519: () => (scramble: Buffer) => signEd25519(Buffer.from(password), scramble) },
    charset: "utf8mb4",
    connectTimeout: 1000 * CONNECT_SECONDS,
    keepAliveInitialDelay: 1000 * KEEP_ALIVE_SECONDS,
    // Turns LOCAL_FILES off: with it, a server could ask for any file on the client's machine.
    flags: ["-LOCAL_FILES"],
  });
  if (byAddress) checkAddress(connection as unknown as Upgradable, host);
  return connection;
}
