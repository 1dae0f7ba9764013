import type { Socket } from "node:net";
import { writeDirectly } from "../connection/direct-write.ts";

let due: { readonly socket: Socket; readonly bytes: Buffer }[] = [];

/** Writes a batch of requests back to back, once all are built, so that a server is woken once and not for each. */
export function writeWithBatch(socket: Socket, bytes: Buffer): void {
  // A tick that is queued from a promise comes after every promise that is due.
  if (due.push({ socket, bytes }) === 1) process.nextTick(writeAll);
}

function writeAll(): void {
  const batch = due;
  due = [];
  for (const { socket, bytes } of batch) writeDirectly(socket, bytes);
}
