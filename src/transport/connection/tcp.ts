import { connect, type OnReadOpts, type Socket } from "node:net";
import { type Dialing, reach } from "./dialing.ts";
import { codeOf } from "./failures.ts";
import { sparingADescriptor } from "./spare-descriptor.ts";

/** How long an address has to itself before the next is tried beside it. */
const headStart = 200;

/**
 * Connects to whichever address answers first (RFC 8305). Node's `autoSelectFamily` gives up on an address when it
 * moves to the next, which fails a distant server, and it loads `node:dns`.
 */
export function connectToAny(
  addresses: readonly string[],
  port: number,
  dialing: Dialing,
  onread: OnReadOpts | undefined,
): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const untried = [...addresses];
    const pending = new Set<Socket>();
    const errors: unknown[] = [];
    let timer: NodeJS.Timeout | undefined;

    const win = (socket: Socket): void => {
      clearTimeout(timer);
      untried.length = 0;
      for (const other of pending) if (other !== socket) other.destroy();
      resolve(socket);
    };

    const tryNext = (): void => {
      clearTimeout(timer);
      const host = dialing.abandoned ? undefined : untried.shift();
      if (host === undefined) {
        // A refusal says more than the other family's being unreachable.
        if (pending.size === 0) reject(errors.find((error) => codeOf(error) === "ECONNREFUSED") ?? errors[0]);
        return;
      }
      const socket = dialing.hold(sparingADescriptor(() => connect({ host, port, noDelay: true, onread })));
      pending.add(socket);
      if (untried.length > 0) timer = setTimeout(tryNext, headStart);
      reach(socket, "connect").then(
        () => win(socket),
        (error) => {
          errors.push(error);
          pending.delete(socket);
          tryNext();
        },
      );
    };

    tryNext();
  });
}
