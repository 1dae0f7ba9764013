import { Failure } from "../model/diagnostic.ts";
import { headerValues } from "../model/headers.ts";
import type { BodySink, HttpResponse, ResponseHead } from "../model/http.ts";
import { type DecodingSink, decompress, Layer } from "./decompression.ts";

/** Each layer can multiply the size, and takes a decoder's memory. */
const maxLayers = 5;

/** The body with its `Content-Encoding` undone. */
export function decodeContent(response: HttpResponse, maxBytes: number): Uint8Array {
  // The answer to a HEAD, and a 304, name the encoding of a body that they do not have.
  if (response.body.length === 0 || response.decoded) return response.body;
  const codings = codingsOf(response);
  if (codings.length === 0) return response.body;
  return codings.reduceRight((bytes, coding) => decompress(coding, bytes, maxBytes), response.body);
}

/** Undoes the `Content-Encoding` of a body on its way to `sink`, holding little of it at any time. */
export function decodingSink(head: ResponseHead, sink: BodySink): DecodingSink {
  const last: DecodingSink = { write: sink, end: () => Promise.resolve() };
  return codingsOf(head).reduce((next, coding) => new Layer(coding, next), last);
}

/** In the order in which the server applied them. */
function codingsOf({ headers }: ResponseHead): string[] {
  const values = headerValues(headers, "content-encoding");
  if (values.length === 0) return values;
  const codings = values
    .flatMap((value) => value.split(","))
    .map((coding) => coding.trim().toLowerCase())
    .filter((coding) => coding !== "" && coding !== "identity");
  if (codings.length <= maxLayers) return codings;
  throw new Failure("runtime", `the response is encoded ${codings.length} times over, and the limit is ${maxLayers}`, {
    hint: "check the server's Content-Encoding header",
  });
}
