import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { InputError } from "../../engine/errors.ts";
import { printable, quoted } from "../../engine/words.ts";
import { codeOf, type Server } from "./driver.ts";

/** One way to connect, and what the user is told if it is the one used. */
export interface Transport {
  ssl: ConnectionOptions | false;
  note?: string;
}

/** libpq's modes, and node-postgres's `no-verify`. */
const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full", "no-verify"];
const PLAIN: Transport = { ssl: false };

function sslMode(): string {
  const { PGSSLMODE, PGREQUIRESSL, PGSSLROOTCERT } = process.env;
  const implied = PGSSLROOTCERT === "system" ? "verify-full" : PGREQUIRESSL === "1" ? "require" : "disable";
  const mode = PGSSLMODE || implied;
  if (MODES.includes(mode)) return mode;
  throw new InputError(
    `PGSSLMODE is ${quoted(printable(mode))}. Unset it, or set it to one of ${MODES.join(", ")}.`,
  );
}

function rootCertificate(): Buffer | undefined {
  const path = process.env.PGSSLROOTCERT;
  if (!path || path === "system") return undefined;
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(
      `Cannot read ${printable(path)}, which PGSSLROOTCERT names (${codeOf(error)}). Correct the path, or unset it.`,
    );
  }
}

function encrypted(mode: string): Transport {
  const ca = mode === "no-verify" ? undefined : rootCertificate();
  if (ca && mode !== "verify-full") {
    return { ssl: { ca, rejectUnauthorized: true, checkServerIdentity: () => undefined } };
  }
  // Anyone can get a certificate from a public authority, so with those even verify-ca checks the name.
  if (mode.startsWith("verify") || process.env.PGSSLROOTCERT === "system") {
    return { ssl: { ca, rejectUnauthorized: true } };
  }
  return {
    ssl: { rejectUnauthorized: false },
    note: `The connection was encrypted, but with PGSSLMODE=${mode} the server's certificate was not verified.`,
  };
}

/**
 * The ways to connect, to be tried in turn. `tls: true` is the strictest mode. `tls: false` is no wish for
 * plain text, since it is what a form starts with, so then the environment decides, as it does for psql.
 */
export function transportsFor({ host, tls }: Server): Transport[] {
  // A Unix socket does not leave the machine, and libpq ignores the modes for it too.
  if (!tls && host.startsWith("/")) return [PLAIN];
  if (process.env.PGGSSENCMODE === "require") {
    throw new InputError(
      'PGGSSENCMODE=require asks for Kerberos encryption, which relais lacks. Unset it, and turn on TLS ("tls": true).',
    );
  }
  const mode = tls ? "verify-full" : sslMode();
  if (mode === "disable") return [PLAIN];
  if (mode === "allow") return [PLAIN, encrypted(mode)];
  if (mode !== "prefer") return [encrypted(mode)];
  const note = "The connection was not encrypted: the server refused TLS, and PGSSLMODE=prefer allows that.";
  return [encrypted(mode), { ssl: false, note }];
}
