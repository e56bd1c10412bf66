import { crc32 } from "node:zlib";
import { SaxesParser } from "saxes";
import { type Entry, openPromise, type ZipFile } from "yauzl";
import { InputError } from "../../../engine/errors.ts";
import { checkExpansion, MAX_ROW_BYTES } from "../limits.ts";

const MAX_PARTS = 100_000;
const MAX_DEPTH = 100;

/** Element names come without their namespace prefix. `close` is given the text since the last tag. */
export interface XmlHandlers {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  close?(name: string, text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** The zip file that a workbook is. Its parts are streamed, never unpacked whole. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: Map<string, Entry>,
  ) {}

  static async open(path: string): Promise<Archive> {
    const zip = await openPromise(path, { autoClose: false });
    try {
      if (zip.entryCount > MAX_PARTS) throw new Error("too many parts");
      const parts = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) parts.set(entry.fileName.toLowerCase(), entry);
      return new Archive(zip, parts);
    } catch (error) {
      zip.close();
      throw error;
    }
  }

  get size(): number {
    return this.zip.fileSize;
  }

  has(part: string): boolean {
    return this.parts.has(part.toLowerCase());
  }

  /** Parses a part, pausing after each piece of it. */
  async *stream(part: string, handlers: XmlHandlers): AsyncGenerator<void> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) throw new Error("a part is missing");
    // The zip reader fails if a part exceeds its declared size, so checking that size is enough.
    checkExpansion(this.size, entry.uncompressedSize);
    const parser = new SaxesParser({ position: false, xmlns: false } as const);
    let text = "";
    let depth = 0;
    let sinceTag = 0;
    parser.on("text", (piece) => (text += piece));
    parser.on("cdata", (piece) => (text += piece));
    parser.on("opentag", ({ name, attributes }) => {
      if (++depth > MAX_DEPTH) throw new Error("elements nest too deeply");
      sinceTag = 0;
      text = "";
      handlers.open?.(localName(name), attributes);
    });
    parser.on("closetag", ({ name }) => {
      depth--;
      handlers.close?.(localName(name), text);
    });
    const decoder = new TextDecoder("utf-8", { fatal: true });
    let checksum = 0;
    for await (const chunk of (await this.zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      if ((sinceTag += chunk.length) > MAX_ROW_BYTES)
        throw new InputError("A cell is longer than the limit of 1 MB.");
      checksum = crc32(chunk, checksum);
      parser.write(decoder.decode(chunk, { stream: true }));
      yield;
    }
    if (checksum !== entry.crc32) throw new Error("wrong checksum");
    parser.close();
  }

  async read(part: string, handlers: XmlHandlers): Promise<void> {
    const pieces = this.stream(part, handlers);
    while (!(await pieces.next()).done);
  }

  close(): void {
    this.zip.close();
  }
}
