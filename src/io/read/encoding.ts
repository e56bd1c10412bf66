import { isAscii, isUtf8 } from "node:buffer";
import type { DecoderStream } from "iconv-lite";
import { InputError } from "../../engine/errors.ts";
import { quoted } from "../../engine/words.ts";
import { beginsWith, type Chunks, peek } from "./chunks.ts";
import { TextError } from "./faults.ts";

export const UTF8 = "UTF-8";
const WINDOWS = "Windows-1252";

const UTF8_NAMES = /^utf-?8(-?(bom|sig))?$/i;
const MARKS = [
  ["\xef\xbb\xbf", UTF8],
  ["\xff\xfe\0\0", "UTF-32LE"],
  ["\0\0\xfe\xff", "UTF-32BE"],
  ["\xff\xfe", "UTF-16LE"],
  ["\xfe\xff", "UTF-16BE"],
];

/**
 * Matches, in bytes read as Latin-1, UTF-8 sequences that Windows-1252 text would not contain by chance. Not
 * every valid sequence will do: "Ò’" in Windows-1252 is also valid UTF-8.
 */
const SURELY_UTF8 = /[\xc2-\xc5][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}|(?:[\xc6-\xdf][\x80-\xbf]){2}/;
/**
 * Five non-ASCII bytes in a row, other than a repeated character. Western European words have only an
 * occasional accented letter, so such a run points to another script, such as Cyrillic or Japanese.
 */
const NOT_WESTERN = /([\x80-\x9f\xa1-\xff])(?!\1{2})[\x80-\x9f\xa1-\xff]{4}/;
const MIXED =
  "The file mixes UTF-8 with another encoding, and this line is the first to differ. Save it in one encoding; or, if it is in one other than these, name that.";
const NOT_TEXT =
  "There is a zero byte, so this is not a text file, or it is damaged. Give delimited text, .gz, .xlsx or Parquet.";

const notIn = (encoding: string): string =>
  `The text is not in ${encoding}. Name the file's encoding (such as windows-1251, cp850 or shift_jis), or save it as UTF-8.`;

/** Turns a file's bytes into UTF-8. A byte-order mark outranks the encoding that was named. */
export class Decoder {
  /** The encoding as far as it is known: ASCII counts as UTF-8 until a byte shows otherwise. */
  encoding = UTF8;
  /** Whether Windows-1252 was assumed. */
  guessed = false;

  constructor(private readonly named?: string) {}

  /** Like `decode`, but also refuses a zero byte, the sign of a binary file. */
  async *decodeText(source: Chunks): Chunks {
    for await (const chunk of this.decode(source)) yield* upTo(chunk, chunk.indexOf(0), NOT_TEXT);
  }

  async *decode(source: Chunks): Chunks {
    const [start, bytes] = await peek(source);
    const [mark = "", marked] = MARKS.find(([mark]) => beginsWith(start, mark)) ?? [];
    const named = this.named?.trim() || undefined;
    const known = marked ?? (named && UTF8_NAMES.test(named) ? UTF8 : named) ?? unmarkedUtf16(start);
    this.encoding = known ?? UTF8;
    yield* this.encoding === UTF8
      ? this.fromUtf8(wholeCharacters(bytes, mark.length), known === undefined)
      : transcode(bytes, this.encoding);
  }

  private async *fromUtf8(chunks: Chunks, mayGuess: boolean): Chunks {
    let seenUtf8 = false;
    for await (const chunk of chunks) {
      if (isAscii(chunk)) yield chunk;
      else if (!this.guessed && isUtf8(chunk)) {
        seenUtf8 = true;
        yield chunk;
      } else {
        if (chunk.includes(0)) yield* upTo(chunk, chunk.indexOf(0), NOT_TEXT);
        const text = chunk.toString("latin1");
        const utf8At = text.search(SURELY_UTF8);
        const invalidAt = this.guessed ? 0 : firstInvalid(chunk);
        if (!mayGuess) yield* upTo(chunk, invalidAt, notIn(UTF8));
        if (seenUtf8) yield* upTo(chunk, invalidAt, MIXED);
        if (utf8At >= 0) yield* upTo(chunk, Math.max(utf8At, invalidAt), MIXED);
        if (NOT_WESTERN.test(text))
          yield* upTo(chunk, text.search(NOT_WESTERN), notIn(`${UTF8} or ${WINDOWS}`));
        this.guessed = true;
        this.encoding = WINDOWS;
        yield* checked((await import("iconv-lite")).default.decode(chunk, WINDOWS), WINDOWS);
      }
    }
  }
}

/**
 * Yields the chunk. If `faultAt` is not negative, yields only the bytes before it and then throws, so that
 * the reader can count lines up to the fault.
 */
function* upTo(chunk: Buffer, faultAt: number, message: string): Generator<Buffer> {
  yield faultAt < 0 ? chunk : chunk.subarray(0, faultAt);
  if (faultAt >= 0) throw new TextError(message);
}

function checked(text: string, encoding: string): Generator<Buffer> {
  const chunk = Buffer.from(text);
  // A Unicode file may hold the replacement character in its own right.
  return upTo(chunk, /^(utf|ucs)/i.test(encoding) ? -1 : chunk.indexOf("\ufffd"), notIn(encoding));
}

/** Refuses a name that is no encoding. */
export async function checkEncoding(name: string): Promise<void> {
  if (!UTF8_NAMES.test(name)) await decoderFor(name);
}

async function decoderFor(encoding: string): Promise<DecoderStream> {
  const iconv = (await import("iconv-lite")).default;
  if (/^(base64|hex)$/i.test(encoding) || !iconv.encodingExists(encoding)) {
    throw new InputError(
      `Unknown encoding ${quoted(encoding)}. Give a name such as utf-8, utf-16, windows-1252, iso-8859-2, cp850 or shift_jis.`,
    );
  }
  return iconv.getDecoder(encoding);
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = await decoderFor(encoding);
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    yield* checked(decoder.write(chunk), encoding);
  }
  yield* checked(decoder.end() ?? "", encoding);
  if (/^utf-?(16|32)/i.test(encoding) && length % 2 === 1)
    throw new TextError("The file ends inside a character.");
}

/**
 * Detects UTF-16 without a byte-order mark: every ASCII character has a zero byte, always on the same side.
 */
function unmarkedUtf16(start: Buffer): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(start.length, 4096);
  for (let i = 0; i < length; i++) if (start[i] === 0) zeros[i % 2]++;
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more < 2 || more < length / 16 || fewer > more / 8) return undefined;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/** Skips the first bytes, and moves each cut between chunks back to the start of a UTF-8 character. */
async function* wholeCharacters(chunks: Chunks, skip: number): Chunks {
  let held: Buffer = Buffer.alloc(0);
  for await (const next of chunks) {
    const chunk = held.length > 0 ? Buffer.concat([held, next]) : next.subarray(skip);
    let lead = chunk.length - 1;
    while (lead > chunk.length - 4 && (chunk[lead] & 0xc0) === 0x80) lead--;
    const needed = Math.clz32(~(chunk[lead] << 24));
    const cut = chunk[lead] >= 0xc0 && lead + needed > chunk.length ? lead : chunk.length;
    held = Buffer.from(chunk.subarray(cut));
    skip = 0;
    yield chunk.subarray(0, cut);
  }
  yield held;
}

function firstInvalid(chunk: Buffer): number {
  const repaired = Buffer.from(chunk.toString());
  const differs = chunk.findIndex((byte, at) => byte !== repaired[at]);
  return differs < 0 ? chunk.length : differs;
}
