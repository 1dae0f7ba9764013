import { closeSync, openSync } from "node:fs";
import type { Socket } from "node:net";

/**
 * Keeps a TCP socket from taking the last descriptor that the process may have. pelt reads its own code as it needs it,
 * so without one it could neither go on with the other connections, nor report that this one failed.
 */
export function sparingADescriptor(connect: () => Socket): Socket {
  let spare: number | undefined;
  // Node makes the socket's descriptor in a tick that `connect` queues. No other work comes between the three.
  process.nextTick(() => (spare = takeDescriptor()));
  try {
    return connect();
  } finally {
    process.nextTick(() => spare === undefined || closeSync(spare));
  }
}

function takeDescriptor(): number | undefined {
  try {
    return process.platform === "win32" ? undefined : openSync("/dev/null", "r");
  } catch {
    // Most likely none is left, which the socket will report.
    return undefined;
  }
}
