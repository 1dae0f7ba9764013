import { headerValue, isNamed } from "../../model/headers.ts";
import type { Pair, SentRequest } from "../../model/http.ts";
import { authorityOf } from "../connection/endpoint.ts";
import { type ProxyServer, proxyHeaders } from "../connection/proxy.ts";
import type { Route } from "../connection/route.ts";
import { listsToken } from "../connection/semantics.ts";
import type { WireRequest } from "../wire.ts";

const h2cOffer: readonly Pair[] = [
  { name: "Connection", value: "Upgrade, HTTP2-Settings" },
  { name: "Upgrade", value: "h2c" },
  // SETTINGS_ENABLE_PUSH = 0. The other settings follow in a frame, once the server has agreed.
  { name: "HTTP2-Settings", value: "AAIAAAAA" },
];

/** A request with an `Upgrade` of its own gets no second one. */
export function offersH2c(request: WireRequest, route: Route): boolean {
  return route.protocol === "upgrade" && headerValue(request.headers, "upgrade") === undefined;
}

/** The request with what its route adds to it. */
export function requestOver(route: Route, request: WireRequest): SentRequest {
  const { method, url, origin, body } = request;
  let { target, headers } = request;
  if (route.proxy && route.forwarded) {
    target = `http://${authorityOf(origin, 80)}${target}`;
    headers = withProxyHeaders(headers, route.proxy);
  } else if (offersH2c(request, route)) {
    headers = [...headers, ...h2cOffer];
  }
  return { method, url, target, version: route.protocol === "1.0" ? "1.0" : "1.1", headers, body };
}

function withProxyHeaders(headers: readonly Pair[], proxy: ProxyServer): Pair[] {
  const missing = proxyHeaders(proxy).filter(({ name }) => headerValue(headers, name.toLowerCase()) === undefined);
  return [...headers, ...missing];
}

type RequestHead = Omit<SentRequest, "url" | "body">;

/** To be written as UTF-8. */
export function headText(head: RequestHead): string {
  return requestLine(head) + fieldLines(head.headers);
}

interface EncodedHead extends RequestHead {
  readonly bodySize: number;
  readonly fields: string;
  readonly framing: RequestFraming;
  readonly bytes: Buffer;
}

/** The next request often has the headers of this one, and under load its first line too. */
let last: EncodedHead | undefined;

export function encodeHead(head: RequestHead, bodySize: number): Pick<EncodedHead, "framing" | "bytes"> {
  const { method, target, version, headers } = head;
  const known = last?.headers === headers && last.bodySize === bodySize ? last : undefined;
  if (known?.target === target && known.method === method && known.version === version) return known;
  const fields = known?.fields ?? fieldLines(headers);
  const framing = known?.framing ?? requestFraming(headers, bodySize);
  last = {
    method,
    target,
    version,
    headers,
    bodySize,
    fields,
    framing,
    bytes: Buffer.from(requestLine(head) + fields),
  };
  return last;
}

function requestLine({ method, target, version }: RequestHead): string {
  return `${method} ${target} HTTP/${version}`;
}

/** From the end of the request line to that of the blank line. */
function fieldLines(headers: readonly Pair[]): string {
  return ["", ...headers.map(fieldLine), "", ""].join("\r\n");
}

function fieldLine({ name, value }: Pair): string {
  return value === "" ? `${name}:` : `${name}: ${value}`;
}

interface RequestFraming {
  readonly chunked: boolean;
  /** Whether the connection can carry another request afterwards. */
  readonly persistent: boolean;
}

/** A wrong `Content-Length` is sent as given, but leaves the server unsure where the next request starts. */
function requestFraming(headers: readonly Pair[], size: number): RequestFraming {
  let chunked = false;
  let closes = false;
  let lengths = 0;
  let wrongLength = false;
  for (const header of headers) {
    if (isNamed(header, "transfer-encoding")) chunked ||= listsToken(header.value, "chunked");
    else if (isNamed(header, "connection")) closes ||= listsToken(header.value, "close");
    else if (isNamed(header, "content-length")) {
      lengths++;
      wrongLength ||= header.value !== String(size);
    }
  }
  const unambiguous = chunked ? lengths === 0 : !wrongLength && (lengths > 0 || size === 0);
  return { chunked, persistent: unambiguous && !closes };
}

export const lastChunk = "0\r\n\r\n";

/** What to write for one piece of a chunked body. An empty chunk would end the body, so it is left out. */
export function chunkOf(piece: Uint8Array): (string | Uint8Array)[] {
  return piece.length === 0 ? [] : [`${piece.length.toString(16)}\r\n`, piece, "\r\n"];
}
