// Writers have stored three things under Parquet's codec LZ4: Hadoop's blocks, a bare block, and an LZ4 frame.
// The library's decoder knows no frames, whose blocks may refer to earlier ones, and can mistake a bare block
// for Hadoop's.

/** Unpacks `input` into `output`, and gives the number of bytes that it then holds. */
type Layout = (input: Buffer, output: Uint8Array) => number;

const FRAME_MAGIC = 0x184d2204;
const MIN_MATCH = 4;

/** The layouts are tried in turn, until one gives exactly the declared length. */
export function decompressLz4(input: Uint8Array, length: number): Uint8Array {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  const output = new Uint8Array(length);
  for (const layout of [hadoopBlocks, frame, block] satisfies Layout[]) {
    try {
      if (layout(bytes, output) === length) return output;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new Error("a page is not valid LZ4");
}

/** Each block has its unpacked length, then one or more pieces that each have their packed length. */
function hadoopBlocks(input: Buffer, output: Uint8Array): number {
  let size = 0;
  for (let at = 0; at < input.length;) {
    const end = size + input.readUInt32BE(at);
    if (end > output.length) throw new RangeError("block too long");
    at += 4;
    while (size < end) {
      const next = at + 4 + input.readUInt32BE(at);
      if (next > input.length) throw new RangeError("piece too long");
      size = block(input.subarray(at + 4, next), output, size);
      at = next;
    }
  }
  return size;
}

function frame(input: Buffer, output: Uint8Array): number {
  if (input.readUInt32LE(0) !== FRAME_MAGIC) throw new RangeError("no frame");
  const flags = input[4];
  const [contentSize, blockChecksum] = [flags & 0x08 ? 8 : 0, flags & 0x10 ? 4 : 0];
  let size = 0;
  for (let at = 7 + contentSize, header; (header = input.readInt32LE(at)) !== 0;) {
    const data = input.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    // The top bit marks a block that is stored as it is.
    if (header < 0) output.set(data, size);
    size = header < 0 ? size + data.length : block(data, output, size);
    at += 4 + data.length + blockChecksum;
  }
  return size;
}

/** Sequences of literal bytes, each but the last followed by a copy of earlier output. */
function block(input: Buffer, output: Uint8Array, start = 0): number {
  let size = start;
  let at = 0;
  function lengthFrom(nibble: number): number {
    let length = nibble;
    for (let more = nibble === 15; more; more = input[at++] === 255) length += input.readUInt8(at);
    return length;
  }
  while (at < input.length) {
    const token = input[at++];
    const literals = lengthFrom(token >> 4);
    if (at + literals > input.length || size + literals > output.length) throw new RangeError("too long");
    for (const end = at + literals; at < end;) output[size++] = input[at++];
    if (at === input.length) break;
    const distance = input.readUInt16LE(at);
    at += 2;
    const end = size + lengthFrom(token & 15) + MIN_MATCH;
    if (distance === 0 || distance > size || end > output.length) throw new RangeError("impossible copy");
    for (; size < end; size++) output[size] = output[size - distance];
  }
  return size;
}
