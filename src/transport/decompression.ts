import { constants as bufferConstants } from "node:buffer";
import { createRequire } from "node:module";
import type { Transform } from "node:stream";
import type * as Zlib from "node:zlib";
import { Failure } from "../model/diagnostic.ts";
import type { BodySink } from "../model/http.ts";
import { describeSize } from "../model/limits.ts";

const decoders = {
  gzip: { whole: "gunzipSync", stream: "createGunzip" },
  zlib: { whole: "inflateSync", stream: "createInflate" },
  rawDeflate: { whole: "inflateRawSync", stream: "createInflateRaw" },
  brotli: { whole: "brotliDecompressSync", stream: "createBrotliDecompress" },
} as const;

type Decoder = (typeof decoders)[keyof typeof decoders];

export interface DecodingSink {
  readonly write: BodySink;
  /** Resolves once all that was written has been passed on. */
  end(): Promise<void>;
}

export function decompress(coding: string, bytes: Uint8Array, maxBytes: number): Uint8Array {
  const { whole } = decoderFor(coding, bytes);
  const limit = Math.min(maxBytes, bufferConstants.MAX_LENGTH);
  try {
    return loadZlib()[whole](bytes, { maxOutputLength: Math.max(limit, 1) });
  } catch (error) {
    if (!(error instanceof RangeError)) throw damaged(coding, error);
    throw new Failure("runtime", `the response is larger than ${describeSize(limit)} once decompressed`, {
      hint: "raise the limit with --max-response-bytes",
    });
  }
}

/** One encoding of a streamed body. */
export class Layer implements DecodingSink {
  readonly #coding: string;
  readonly #next: DecodingSink;
  /** Held back until there are two bytes, which tell the kinds of `deflate` apart. */
  #start: Uint8Array = new Uint8Array();
  #running: { readonly stream: Transform; readonly drained: Promise<void> } | undefined;

  constructor(coding: string, next: DecodingSink) {
    this.#coding = coding;
    this.#next = next;
  }

  readonly write = async (chunk: Uint8Array): Promise<void> => {
    if (this.#running) return this.#feed(chunk);
    this.#start = Buffer.concat([this.#start, chunk]);
    if (this.#start.length >= 2) await this.#feed(this.#start);
  };

  async end(): Promise<void> {
    if (!this.#running && this.#start.length > 0) await this.#feed(this.#start);
    this.#running?.stream.end();
    await this.#running?.drained;
    await this.#next.end();
  }

  #feed(chunk: Uint8Array): Promise<void> {
    if (!this.#running) {
      const stream = loadZlib()[decoderFor(this.#coding, chunk).stream]();
      this.#running = { stream, drained: this.#drain(stream) };
    }
    const { stream, drained } = this.#running;
    // A decoder that fails never calls back.
    return Promise.race([drained, new Promise<void>((resolve) => stream.write(chunk, () => resolve()))]);
  }

  async #drain(stream: Transform): Promise<void> {
    for await (const chunk of this.#decoded(stream)) await this.#next.write(chunk);
  }

  /** Apart from `drain`, so that an error of the sink is not taken for damage. */
  async *#decoded(stream: Transform): AsyncIterable<Uint8Array> {
    try {
      yield* stream;
    } catch (error) {
      throw damaged(this.#coding, error);
    }
  }
}

function decoderFor(coding: string, [first = 0, second = 0]: Uint8Array): Decoder {
  if (coding === "gzip" || coding === "x-gzip") return decoders.gzip;
  if (coding === "br") return decoders.brotli;
  // `deflate` means the zlib format, but some servers leave out its header (RFC 1950, section 2.2).
  const hasZlibHeader = (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0;
  if (coding === "deflate") return hasZlibHeader ? decoders.zlib : decoders.rawDeflate;
  throw new Failure("runtime", `the content encoding "${coding}" is not supported`, {
    hint: "ask for gzip, deflate or br with Accept-Encoding, or examine the body as it came with rawbytes",
  });
}

function damaged(coding: string, error: unknown): Failure {
  const reason = error instanceof Error ? error.message.toLowerCase() : String(error);
  return new Failure("runtime", `the response is not valid ${coding} data: ${reason}`, {
    hint: "check the server's Content-Encoding header, or examine the body as it came with rawbytes",
  });
}

/** Most runs never need it, and `decodeContent` cannot wait for an `import()`. */
function loadZlib(): typeof Zlib {
  return createRequire(import.meta.url)("node:zlib");
}
