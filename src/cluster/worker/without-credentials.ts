// On one machine, Hurl's reports show a credential that no one declared. On their way through Redis they must not.
import { Redactor } from "../../engine/redact/redactor.ts";
import type { Pair } from "../../model/http.ts";
import { isCredential, percentDecoded, redactUrls } from "../../report/cases/credentials.ts";
import { credentialsIn, shortestCredential } from "../../report/cases/scrubber.ts";
import type { FileDetail } from "../suite/result-text.ts";

const cover = "***";
const jsonMember = /("([^"\\\n]{1,100})"\s*:\s*")([^"\\]*(?:\\.[^"\\]*){0,1000})(?=")/g;
const multipartField = /(; name="([^"\r\n]{1,100})"\r\n\r\n)([^\r\n]*)/g;

/** Hides what has the name of a credential, and then each such value wherever else it shows. Bodies must be decoded. */
export function withoutCredentials(details: readonly FileDetail[]): FileDetail[] {
  const hider = new Hider(details.flatMap(({ result }) => result.attempts.flatMap(credentialsIn)));
  const hidden = hider.walk("", details) as FileDetail[];
  const sought = [...hider.found].filter((value) => value.length >= shortestCredential && value !== "undefined");
  return new Redactor(sought).mask(hidden);
}

class Hider {
  readonly found: Set<string>;

  constructor(known: readonly string[]) {
    this.found = new Set(known);
  }

  /** A copy. A source stays as it is: it came with the job, and spans point into it. */
  walk(key: string, thing: unknown): unknown {
    if (typeof thing === "string")
      return key === "content" || key === "data" ? this.#inBody(thing) : this.#inUrls(thing);
    if (typeof thing !== "object" || thing === null || key === "source") return thing;
    if (thing instanceof Uint8Array) return Buffer.from(this.#inBody(Buffer.from(thing).toString("latin1")), "latin1");
    if (thing instanceof Map) return new Map([...thing].map(([name, value]) => [name, this.#named(name, value)]));
    if (Array.isArray(thing) && (key === "cookies" || key === "storedCookies"))
      return thing.map((cookie: Pair) => ({ ...cookie, value: this.#hide(cookie.value) }));
    if (Array.isArray(thing)) return thing.map((item) => this.walk("", item));
    if (Object.getPrototypeOf(thing) !== Object.prototype) return thing;
    if ("name" in thing && "value" in thing) return { ...thing, value: this.#named(String(thing.name), thing.value) };
    const members = Object.entries(thing).map(([name, member]) => [
      name,
      key === "settings" && typeof member === "string" ? this.#inSetting(name, member) : this.walk(name, member),
    ]);
    return Object.fromEntries(members);
  }

  #hide = (value: string): string => {
    this.found.add(value).add(percentDecoded(value));
    return value && cover;
  };

  /** A scheme, and a cookie's name and attributes, stay. */
  #named(name: string, value: unknown): unknown {
    if (!isCredential(name)) return this.walk("", value);
    if (typeof value !== "string") return typeof value === "number" ? cover : this.walk("", value);
    if (/^set-cookie$/i.test(name)) return value.replace(/(?<==)[^;]*/, this.#hide);
    if (/^cookie$/i.test(name)) return value.replace(/(?<==)[^;]*/g, this.#hide);
    const scheme = (/authorization$/i.test(name) && /^\w+ +/.exec(value)?.[0]) || "";
    return scheme + this.#hide(value.slice(scheme.length));
  }

  #inSetting(name: string, value: string): string {
    if (name === "user" || name === "clientCertificate") return value.replace(/(?<=:).*/s, this.#hide);
    return name === "proxy" ? value.replace(/(?<=:)(?!\/\/).*(?=@)/s, this.#hide) : this.#inUrls(value);
  }

  #inUrls(text: string): string {
    return redactUrls(text, this.#hide);
  }

  /** The `&` lets a form's first field be found as the others are. */
  #inBody(text: string): string {
    const inField = (whole: string, before: string, name: string, value: string): string =>
      isCredential(name) ? before + this.#hide(value) : whole;
    return this.#inUrls(`&${text}`).slice(1).replace(jsonMember, inField).replace(multipartField, inField);
  }
}
