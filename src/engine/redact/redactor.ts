import { Masker } from "./masker.ts";

/** The one place where secrets are masked. It costs nothing until there is one. */
export class Redactor {
  #masker: Masker | undefined;

  constructor(secrets: Iterable<string>) {
    for (const secret of secrets) this.add(secret);
  }

  add(secret: string): void {
    if (secret === "") return;
    this.#masker ??= new Masker();
    this.#masker.add(secret);
  }

  /** A masked copy of the same shape, or the thing itself while there are no secrets. */
  mask<T>(thing: T): T {
    return this.#masker ? this.#masker.mask(thing) : thing;
  }
}
