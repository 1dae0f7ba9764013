import { lstatSync, mkdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { makeFolderFor, replaceFile } from "./files/atomic-file.ts";
import { errorCode, fileError } from "./files/file-error.ts";

/** Milliseconds after which a lock is taken to be that of a run which was killed. */
const abandonedAfter = 10_000;

/** Where reports are read for appending, and written. */
export const diskStore = {
  async read(path: string): Promise<string | undefined> {
    try {
      // A report sent to /dev/stdout or a pipe has nothing to append to, and reading it would block.
      return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : undefined;
    } catch (error) {
      throw fileError(error, "runtime", "read", path);
    }
  },
  write: (path: string, contents: string): Promise<void> => replaceFile(path, contents),
  async update(path: string, contents: () => Promise<string>): Promise<void> {
    makeFolderFor(path);
    const unlock = await lock(path);
    try {
      await replaceFile(path, await contents());
    } finally {
      unlock?.();
    }
  },
};

/** Only one process can make a folder. A device needs no lock, and where none can be made, writing says why. */
async function lock(path: string): Promise<(() => void) | undefined> {
  const folder = join(dirname(path), `.${basename(path)}.lock`);
  const unlock = (): void => rmSync(folder, { recursive: true, force: true });
  for (;;) {
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) return undefined;
      const held = lstatSync(folder, { throwIfNoEntry: false });
      if (held && Math.abs(Date.now() - held.mtimeMs) > abandonedAfter) unlock();
      mkdirSync(folder);
      return unlock;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") return undefined;
    }
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
