import { createPrivateKey, sign } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { signEd25519 } from "../../../src/io/database/ed25519.ts";

const PKCS8_PREFIX = Buffer.from("302e020100300506032b657004220420", "hex");

test("signs as OpenSSL does, for the keys of 32 bytes that it takes", () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), fc.uint8Array(), (secret, message) => {
      const key = createPrivateKey({
        key: Buffer.concat([PKCS8_PREFIX, secret]),
        format: "der",
        type: "pkcs8",
      });
      expect(signEd25519(Buffer.from(secret), Buffer.from(message))).toEqual(sign(null, message, key));
    }),
    { numRuns: 200 },
  );
});
