import { InputError } from "../../engine/errors.ts";
import { printable } from "../../engine/words.ts";
import { codeOf } from "./driver.ts";

/** Tried in turn on the driver's code and message. */
const ADVICE: [RegExp, string][] = [
  [/^(ER_ACCESS_DENIED|28P01|28000|ORA-01017|NJS-101)|password/, "Check the user and the password."],
  [
    /^(ER_BAD_DB|ER_DBACCESS_DENIED|3D000|NJS-518|ORA-12514)/,
    "Check the database name, and that this user may read it.",
  ],
  [/certificate|CERT_/, "To trust your own certificate authority, name its file in NODE_EXTRA_CA_CERTS."],
  [/SSL|TLS|secure/, "Check whether the server expects TLS."],
];

/**
 * The driver's own words on one line. Some drivers repeat what they were given, so the password is struck
 * out.
 */
export function causeOf(error: unknown, password: string): string {
  const message = (error as Error).message?.split("\n")[0] || codeOf(error);
  return printable(password.length < 4 ? message : message.replaceAll(password, "***"))
    .slice(0, 300)
    .replace(/\.$/, "");
}

export function connectFault(place: string, error: unknown, password: string): InputError {
  if (error instanceof InputError) return error;
  const cause = causeOf(error, password);
  const advice = ADVICE.find(([sign]) => sign.test(`${codeOf(error)} ${cause}`))?.[1];
  return new InputError(
    `Cannot connect to ${place}: ${cause}. ${advice ?? "Check the host and the port, and that the server is running."}`,
  );
}
