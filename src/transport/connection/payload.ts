import type { Writable } from "node:stream";
import { headerValue } from "../../model/headers.ts";
import type { Payload } from "../../model/http.ts";
import type { WireRequest } from "../wire.ts";
import type { RoundTrip } from "./round-trip.ts";
import { listsToken } from "./semantics.ts";

export const pieceSize = 64 * 1024;

export type Written = string | Uint8Array;

export function sizeOf(body: Payload): number {
  let size = 0;
  for (const part of body) size += part instanceof Uint8Array ? part.length : part.size;
  return size;
}

/** Whether a body can go out with its head, which spares it an `Uploader`. */
export function fitsOneWrite(body: Payload, trip: RoundTrip): body is readonly Uint8Array[] {
  if (trip.settings.limitRate || expectsContinue(trip.request)) return false;
  return sizeOf(body) <= pieceSize && body.every((part) => part instanceof Uint8Array);
}

export function expectsContinue(request: WireRequest): boolean {
  return listsToken(headerValue(request.headers, "expect") ?? "", "100-continue");
}

/** With one system call. */
export function writeTogether(stream: Writable, parts: readonly Written[], written?: () => void): void {
  stream.cork();
  for (let at = 0; at < parts.length; at++) stream.write(parts[at], at === parts.length - 1 ? written : undefined);
  stream.uncork();
}
