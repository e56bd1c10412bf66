import { InputError } from "../../engine/errors.ts";
import { printable } from "../../engine/words.ts";
import { codeOf } from "./driver.ts";

const SUPPORTED_PLUGINS = "mysql_native_password, caching_sha2_password, sha256_password or ed25519";

/**
 * Ways of logging in that the drivers refuse. Their own words speak of options that a user of relais cannot
 * set, so these replace them. `$1` is what the pattern captured.
 */
const LOGIN_FAULTS: [RegExp, string][] = [
  [
    /(?:unknown plugin|authentication using(?= mysql_clear_password)) ([\w-]*)/,
    `the account logs in with the plugin "$1", which relais does not support. Ask the administrator for an account with ${SUPPORTED_PLUGINS}.`,
  ],
  [
    /^ER_(?:NOT_SUPPORTED_AUTH_MODE|SERVER_IS_IN_SECURE_AUTH_MODE)/,
    `the account logs in with a plugin that relais does not support. Ask the administrator for an account with ${SUPPORTED_PLUGINS}.`,
  ],
  [
    /authentication using (\w+), which needs the server's RSA/,
    'the account logs in with the plugin "$1", which needs an encrypted connection. Turn on TLS ("tls": true).',
  ],
  [
    /Unknown authenticationOk message type|SASL: Only mechanism/,
    "the server asks for a way of logging in that relais does not support, such as Kerberos (gss), sspi or oauth. Ask the administrator to allow scram-sha-256 for this user in pg_hba.conf.",
  ],
];

/** Tried in turn on the driver's code and message. */
const ADVICE: [RegExp, string][] = [
  [
    /^(ER_MUST_CHANGE_PASSWORD|ORA-28001)/,
    "Set a new password with the database's own client, or ask the administrator to.",
  ],
  [
    /^ORA-28000|account is (locked|blocked)|not permitted to log in/i,
    "Ask the administrator to unlock the account.",
  ],
  [
    /^ER_ACCESS_DENIED_NO_PASSWORD|(Peer|Ident|certificate) authentication failed|valid client certificate/,
    "Check the user. The server identifies this account by the system's user or a client certificate, so ask the administrator for one with a password.",
  ],
  [/^NJS-116/, "Ask the administrator to set the password again, so that it gets an 11G or 12C verifier."],
  [
    /^NJS-533/,
    "relais lacks Oracle's native encryption. Use the server's TLS port, and turn on TLS (\"tls\": true).",
  ],
  [
    /^28000 .*pg_hba\.conf/,
    "Check the user and whether the server expects TLS, or ask the administrator to admit this machine in pg_hba.conf.",
  ],
  [/^(ER_ACCESS_DENIED|28P01|28000|ORA-01017|NJS-101)|password/, "Check the user and the password."],
  [
    /^(ER_BAD_DB|ER_DBACCESS_DENIED|3D000|42501|NJS-518|ORA-12514)/,
    "Check the database name, and that this user may read it.",
  ],
  [/does not match certificate/, "Give as the host a name or address that is on the server's certificate."],
  [/certificate|CERT_/, "To trust your own certificate authority, name its file in NODE_EXTRA_CA_CERTS."],
  [/SSL|TLS|secure/, "Check whether the server expects TLS."],
];

const TIME_LIMIT = /(statement|transaction) timeout|max_statement_time|maximum statement execution time/;

/**
 * The driver's own words on one line. Some drivers repeat what they were given, so the password is struck
 * out.
 */
function causeOf(error: unknown, password: string): string {
  const message = (error as Error).message?.split("\n")[0] || codeOf(error);
  return printable(password.length < 4 ? message : message.replaceAll(password, "***"))
    .slice(0, 300)
    .replace(/\.$/, "");
}

export function connectFault(place: string, error: unknown, password: string): InputError {
  if (error instanceof InputError) return error;
  const cause = causeOf(error, password);
  // A password can be a word of the message, so the patterns see the message before it is struck out.
  const words = `${codeOf(error)} ${(error as Error).message}`;
  for (const [sign, text] of LOGIN_FAULTS) {
    const found = sign.exec(words);
    if (!found) continue;
    const plugin = causeOf({ message: found[1] }, password);
    return new InputError(`Cannot connect to ${place}: ${text.replace("$1", plugin)}`);
  }
  const advice = ADVICE.find(([sign]) => sign.test(words))?.[1];
  const fromServer = ["sqlState", "severity"].some((field) => field in Object(error));
  const otherwise = fromServer
    ? "The server refused the connection, so ask its administrator."
    : "Check the host and the port, and that the server is running.";
  return new InputError(`Cannot connect to ${place}: ${cause}. ${advice ?? otherwise}`);
}

export function readFault(what: string, error: unknown, password: string): InputError {
  const advice = TIME_LIMIT.test((error as Error).message)
    ? " Ask the administrator for a longer time limit, or read a smaller table or a simpler view."
    : "";
  return new InputError(`${what}: ${causeOf(error, password)}. Nothing was imported.${advice}`);
}
