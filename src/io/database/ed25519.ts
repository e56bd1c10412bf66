// Ed25519 signatures (RFC 8032, section 5.1) for MariaDB, whose secret key is the password itself. Node's own
// Ed25519 takes keys of exactly 32 bytes, so it cannot be used.
import { createHash } from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519.js";
import { bytesToNumberLE, numberToBytesLE } from "@noble/curves/utils.js";

const { BASE, Fn: scalars } = ed25519.Point;

const sha512 = (...parts: Uint8Array[]): Buffer => createHash("sha512").update(Buffer.concat(parts)).digest();
const hashedScalar = (...parts: Uint8Array[]): bigint => scalars.create(bytesToNumberLE(sha512(...parts)));

export function signEd25519(secret: Buffer, message: Buffer): Buffer {
  const expanded = sha512(secret);
  const scalar = scalars.create(
    (bytesToNumberLE(expanded.subarray(0, 32)) & (2n ** 254n - 8n)) | (2n ** 254n),
  );
  const nonce = hashedScalar(expanded.subarray(32), message);
  const commitment = BASE.multiply(nonce).toBytes();
  const challenge = hashedScalar(commitment, BASE.multiply(scalar).toBytes(), message);
  return Buffer.concat([commitment, numberToBytesLE(scalars.create(nonce + challenge * scalar), 32)]);
}
