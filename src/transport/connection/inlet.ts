import type { OnReadOpts, Socket } from "node:net";

const slabSize = 128 * 1024;
const leastRoom = 16 * 1024;

/** Small reads all land here, and are copied out: a slab for each of a thousand sockets would be cold, and mostly empty. */
let landing: Buffer | undefined;

/**
 * Where a socket's bytes come in. A socket that was made with `onread` skips Node's streams and their allocation for
 * each read. While much is coming, it fills slabs of its own from front to back. The receiver may keep what it gets.
 */
export class Inlet {
  receiver: (bytes: Buffer) => void = () => {};
  #room: Buffer | undefined;

  readonly onread: OnReadOpts = {
    buffer: () => {
      landing ??= Buffer.allocUnsafeSlow(slabSize);
      return this.#room ?? landing;
    },
    callback: (length, buffer) => {
      const room = this.#room;
      const bytes = room ? room.subarray(0, length) : copyOf(buffer, length);
      if (room && room.length - length >= leastRoom) this.#room = room.subarray(length);
      else this.#room = length >= leastRoom ? Buffer.allocUnsafeSlow(slabSize) : undefined;
      this.receiver(bytes);
      return true;
    },
  };

  /** Takes the bytes of a socket that was made without `onread`, as those of TLS and of tunnels are. */
  attach(socket: Socket): void {
    socket.on("data", (bytes: Buffer) => this.receiver(bytes)).resume();
  }
}

function copyOf(bytes: Uint8Array, length: number): Buffer {
  const copy = Buffer.allocUnsafe(length);
  copy.set(new Uint8Array(bytes.buffer, bytes.byteOffset, length));
  return copy;
}
