import { writeSync } from "node:fs";
import type { Socket } from "node:net";

/** Node does not document `_handle`, and on Windows its descriptor is -1. Without one, the stream does the writing. */
type Exposed = Socket & { readonly encrypted?: boolean; readonly _handle?: { readonly fd?: number } | null };

/**
 * As `socket.write`, straight to the system where that is safe. The stream's bookkeeping for one write costs more than
 * checking a response does. What the system does not take at once still goes through the stream.
 */
export function writeDirectly(socket: Socket, bytes: Buffer): void {
  const taken = tryWrite(socket, bytes);
  if (taken < bytes.length) socket.write(bytes.subarray(taken));
}

function tryWrite(socket: Exposed, bytes: Buffer): number {
  const descriptor = socket._handle?.fd ?? -1;
  if (descriptor < 0 || socket.encrypted || socket.writableLength > 0) return 0;
  try {
    return writeSync(descriptor, bytes);
  } catch {
    // The buffer is full, which the stream waits out, or the connection is lost, which it reports.
    return 0;
  }
}
