// Ed25519 signatures (RFC 8032, section 5.1) for MariaDB, whose secret key is the password itself. Node's own
// Ed25519 takes keys of exactly 32 bytes, so it cannot be used.
import { createHash } from "node:crypto";

const P = 2n ** 255n - 19n;
/** The order of the base point. */
const L = 2n ** 252n + 27742317777372353535851937790883648493n;

const mod = (value: bigint): bigint => ((value % P) + P) % P;

/** By Fermat: value^(P - 2). */
function inverse(value: bigint): bigint {
  let result = 1n;
  for (const bit of (P - 2n).toString(2)) result = mod(result * result * (bit === "1" ? value : 1n));
  return result;
}

/** Extended coordinates: the point is (x / z, y / z), and t = x y / z. */
type Point = [x: bigint, y: bigint, z: bigint, t: bigint];

const D = mod(-121665n * inverse(121666n));
const BASE_X = 15112221349535400772501151409588531511454012693041857206046113283949847762202n;
const BASE_Y = mod(4n * inverse(5n));

/** The formula is complete: it also doubles a point. */
function add([x1, y1, z1, t1]: Point, [x2, y2, z2, t2]: Point): Point {
  const [a, b] = [mod((y1 - x1) * (y2 - x2)), mod((y1 + x1) * (y2 + x2))];
  const [c, d] = [mod(2n * D * t1 * t2), mod(2n * z1 * z2)];
  const [e, f, g, h] = [b - a, d - c, d + c, b + a];
  return [mod(e * f), mod(g * h), mod(f * g), mod(e * h)];
}

const integerOf = (bytes: Buffer): bigint => BigInt(`0x${Buffer.from(bytes).reverse().toString("hex")}`);
const bytesOf = (value: bigint): Buffer => Buffer.from(value.toString(16).padStart(64, "0"), "hex").reverse();
const sha512 = (...parts: Buffer[]): Buffer => createHash("sha512").update(Buffer.concat(parts)).digest();

/** The encoded multiple of the base point, by Montgomery's ladder: the same steps for every scalar. */
function timesBase(scalar: bigint): Buffer {
  const ladder: Point[] = [
    [0n, 1n, 1n, 0n],
    [BASE_X, BASE_Y, 1n, mod(BASE_X * BASE_Y)],
  ];
  for (let place = 254n; place >= 0n; place--) {
    const bit = Number((scalar >> place) & 1n);
    ladder[1 - bit] = add(ladder[0], ladder[1]);
    ladder[bit] = add(ladder[bit], ladder[bit]);
  }
  const [x, y, z] = ladder[0];
  const scale = inverse(z);
  return bytesOf(mod(y * scale) | ((mod(x * scale) & 1n) << 255n));
}

export function signEd25519(secret: Buffer, message: Buffer): Buffer {
  const expanded = sha512(secret);
  const scalar = (integerOf(expanded.subarray(0, 32)) & (2n ** 254n - 8n)) | (2n ** 254n);
  const nonce = integerOf(sha512(expanded.subarray(32), message)) % L;
  const commitment = timesBase(nonce);
  const challenge = integerOf(sha512(commitment, timesBase(scalar), message)) % L;
  return Buffer.concat([commitment, bytesOf((nonce + challenge * scalar) % L)]);
}
