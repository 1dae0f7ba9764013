import { Failure } from "../../model/diagnostic.ts";
import { isNamed } from "../../model/headers.ts";
import type { ResponseHead } from "../../model/http.ts";
import { hasNoBody, listsToken } from "../connection/semantics.ts";
import { malformed } from "./fields.ts";

export interface Framing {
  /** How the end of the body is found: by its length, its last chunk or the end of the connection. */
  readonly body: number | "chunked" | "close";
  /** Whether the connection can carry another request afterwards. */
  readonly persistent: boolean;
}

/** RFC 9112, sections 6.3 and 9.3. */
export function framingOf(method: string, { version, status, headers }: ResponseHead): Framing {
  if (status === 101 || (method === "CONNECT" && status < 300)) return { body: 0, persistent: false };
  let lengths: string | undefined;
  let codings: string | undefined;
  let options = "";
  for (const header of headers) {
    if (isNamed(header, "content-length")) lengths = joined(lengths, header.value);
    else if (isNamed(header, "transfer-encoding")) codings = joined(codings, header.value);
    else if (isNamed(header, "connection")) options = joined(options || undefined, header.value);
  }
  const persistent = !listsToken(options, "close") && (version === "1.1" || listsToken(options, "keep-alive"));
  if (hasNoBody(method, status)) return { body: 0, persistent };
  if (codings !== undefined && isChunked(codings)) {
    // Something on the way may have framed such a message differently, so what follows it is not to be trusted.
    const ambiguous = lengths !== undefined || version === "1.0";
    return { body: "chunked", persistent: persistent && !ambiguous };
  }
  return lengths === undefined ? { body: "close", persistent: false } : { body: lengthOf(lengths), persistent };
}

function joined(list: string | undefined, value: string): string {
  return list === undefined ? value : `${list}, ${value}`;
}

function isChunked(codings: string): boolean {
  if (codings === "chunked") return true;
  const names = codings.split(",").map((name) => name.trim().toLowerCase());
  if (names.every((name) => name === "chunked" || name === "identity" || name === "")) return names.includes("chunked");
  throw new Failure("network", "the response uses a transfer coding that is not supported", {
    actual: `Transfer-Encoding: ${codings}`,
    hint: "only chunked is supported; a server announces compression with Content-Encoding",
  });
}

function lengthOf(lengths: string): number {
  if (/^\d{1,15}$/.test(lengths)) return Number(lengths);
  const values = lengths.split(",").map((value) => (/^\s*\d+\s*$/.test(value) ? Number(value) : Number.NaN));
  const actual = `Content-Length: ${lengths}`;
  if (!values.every(Number.isSafeInteger)) throw malformed("its Content-Length is not a number of bytes", actual);
  if (new Set(values).size > 1) throw malformed("it gives lengths that disagree", actual);
  return values[0] ?? 0;
}
