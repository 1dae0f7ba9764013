import type { Diagnostic } from "../../model/diagnostic.ts";
import type { Pair } from "../../model/http.ts";
import type { Attempt } from "../../model/results.ts";
import { isObject, type Value } from "../../model/value.ts";
import { type PlainDiagnostic, plainDiagnostic } from "../diagnostic/plain.ts";
import { isCredential, percentDecoded, redacted, redactUrls } from "./credentials.ts";

/** Takes credentials out of free text. It must see a text before that is cut. */
export type Scrub = (text: string) => string;

/** A shorter value would match by chance. */
export const shortestCredential = 6;

/** A credential that is hidden in its header must not show where a response echoes it, or a failure quotes it. */
export function scrubberFor(attempt: Attempt): Scrub {
  const values = [...new Set(credentialsIn(attempt))]
    // A script writes that word for a credential that it lacks, and the failure must be able to say so.
    .filter((value) => value.length >= shortestCredential && value !== "undefined")
    .sort((a, b) => b.length - a.length);
  return (text) => redactUrls(values.reduce((rest, value) => rest.replaceAll(value, redacted), text));
}

export function credentialsIn({ request, exchanges, captures, asserts }: Attempt): string[] {
  const requests = [...exchanges.map((each) => each.request), ...(request ? [request] : [])];
  const heads = [...requests, ...exchanges.map((each) => each.response)];
  return [
    ...requests.flatMap(({ url }) => credentialsInUrl(url)),
    ...heads.flatMap(({ headers }) => headers.filter(({ name }) => isCredential(name)).flatMap(credentialsInHeader)),
    ...captures.flatMap(({ name, value }) => credentialsInValue(name, value)),
    // Cookies are found in their headers, without their names and attributes.
    ...asserts.flatMap(({ comparison }) =>
      comparison?.actual && !/cookie/i.test(comparison.subject)
        ? credentialsInValue(comparison.subject, comparison.actual.value)
        : [],
    ),
  ];
}

function credentialsInUrl(url: string): string[] {
  const found: string[] = [];
  redactUrls(url, (hidden) => {
    found.push(hidden, percentDecoded(hidden));
    return "";
  });
  return found;
}

/** A scheme, and a cookie's name and attributes, are left to explain a failure. */
function credentialsInHeader({ name, value }: Pair): string[] {
  if (!/cookie$/i.test(name)) return [value.replace(/^\w+ +/, "")];
  const cookies = value.split(";", /^set/i.test(name) ? 1 : undefined);
  return cookies.map((cookie) => cookie.slice(cookie.indexOf("=") + 1).trim());
}

function credentialsInValue(name: string, value: Value): string[] {
  if (typeof value === "string") return isCredential(name) ? [value] : [];
  return isObject(value) ? [...value].flatMap(([key, member]) => credentialsInValue(key, member)) : [];
}

export function scrubbedDiagnostic(diagnostic: Diagnostic, scrub: Scrub = redactUrls): PlainDiagnostic {
  const { message, label, actual, expected, diff, hint } = diagnostic;
  const plain = plainDiagnostic({
    ...diagnostic,
    message: scrub(message),
    label: label && scrub(label),
    actual: actual && scrub(actual),
    expected: expected && scrub(expected),
    diff: diff && { expected: scrub(diff.expected), actual: scrub(diff.actual) },
    hint: hint && scrub(hint),
  });
  // Character for character, so that the carets still point at their text.
  const lines = plain.lines?.map((line) => ({
    ...line,
    text: redactUrls(line.text, ({ length }) => "*".repeat(length)),
  }));
  return { ...plain, request: plain.request && redactUrls(plain.request), lines };
}
