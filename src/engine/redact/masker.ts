import { Failure } from "../../model/diagnostic.ts";
import type { HttpResponse, Upload } from "../../model/http.ts";
import { limits } from "../../model/limits.ts";
import { isSource, type Source } from "../../model/source.ts";
import { Float, Redirect } from "../../model/value.ts";
import { decodeContent } from "../../transport/content-encoding.ts";
import { Secrets } from "./secrets.ts";

/** Fields that hold one of our own fixed words. A secret that happens to be "debug" must not change their meaning. */
const fixedWords = new Set([
  "kind",
  "version",
  "httpVersion",
  "redirects",
  "verbosity",
  "encoding",
  "direction",
  "protocol",
]);

/** Walks whatever it is given, so a field that is added to an event or a result is masked without anyone remembering to. */
export class Masker {
  readonly #secrets = new Secrets();

  add(secret: string): void {
    this.#secrets.add(secret);
  }

  /** A masked copy of the same shape. */
  mask<T>(thing: T): T {
    return this.#walk(thing, false) as T;
  }

  /** `inValue` is set inside a captured value, where a number is data and may be a secret. */
  #walk(thing: unknown, inValue: boolean): unknown {
    if (typeof thing === "string") return this.#secrets.mask(thing);
    if (inValue && (typeof thing === "number" || typeof thing === "bigint" || thing instanceof Float)) {
      const digits = thing instanceof Float ? thing.text : String(thing);
      return this.#secrets.mask(digits) === digits ? thing : this.#secrets.mask(digits);
    }
    if (typeof thing !== "object" || thing === null) return thing;
    if (Array.isArray(thing)) return thing.map((item) => this.#walk(item, inValue));
    if (thing instanceof Uint8Array) return this.#bytes(thing);
    if (thing instanceof Map)
      return new Map([...thing].map(([key, item]) => [this.mask(key), this.#walk(item, inValue)]));
    if (thing instanceof Redirect) return new Redirect(thing.status, this.mask(thing.location));
    if (inValue) return thing;
    if (isResponse(thing)) return this.#response(thing);
    if (isUpload(thing)) return this.#upload(thing);
    return this.#fields(thing);
  }

  #fields(thing: object): object {
    const copy: Record<string, unknown> = {};
    for (const [key, item] of Object.entries(thing)) {
      if (typeof item === "string" && fixedWords.has(key)) copy[key] = item;
      else copy[key] = isSource(item) ? this.#source(item) : this.#walk(item, key === "value");
    }
    return copy;
  }

  readonly #sources = new WeakMap<Source, Source>();

  /** Character for character, so that spans still point at their text; and only when someone reads it. */
  #source(source: Source): Source {
    const known = this.#sources.get(source);
    if (known) return known;
    const secrets = this.#secrets;
    let text = source.text;
    let maskedFor = 0;
    const masked: Source = {
      ...source,
      get text() {
        if (maskedFor !== secrets.size) text = secrets.mask(source.text, (hidden) => hidden.replace(/[^\r\n]/g, "*"));
        maskedFor = secrets.size;
        return text;
      },
    };
    this.#sources.set(source, masked);
    return masked;
  }

  #bytes(bytes: Uint8Array): Uint8Array {
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString("latin1");
    const masked = this.#secrets.mask(text);
    return masked === text ? bytes : Buffer.from(masked, "latin1");
  }

  /** A body is searched after decompression, and only when someone reads it: most are never shown. */
  #response(response: HttpResponse): HttpResponse {
    const { body: _, ...head } = response;
    let body: Uint8Array | undefined;
    const maskBody = (): Uint8Array => this.#bytes(readableBody(response));
    return {
      ...(this.#fields(head) as typeof head),
      decoded: true,
      get body() {
        body ??= maskBody();
        return body;
      },
    };
  }

  #upload(upload: Upload): Upload {
    const maskBytes = (bytes: Uint8Array): Uint8Array => this.#bytes(bytes);
    return {
      path: this.mask(upload.path),
      size: upload.size,
      // Whole, since a secret may lie across two chunks.
      async *open() {
        const chunks: Uint8Array[] = [];
        for await (const chunk of upload.open()) chunks.push(chunk);
        yield maskBytes(Buffer.concat(chunks));
      },
    };
  }
}

/** A body that cannot be decompressed cannot be searched either, so it is left out. */
function readableBody(response: HttpResponse): Uint8Array {
  try {
    return decodeContent(response, limits.responseBytes);
  } catch (error) {
    if (error instanceof Failure) return new Uint8Array();
    throw error;
  }
}

function isResponse(thing: object): thing is HttpResponse {
  return "status" in thing && "headers" in thing && "body" in thing;
}

function isUpload(thing: object): thing is Upload {
  return "open" in thing && "size" in thing;
}
