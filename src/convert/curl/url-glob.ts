import { type Diagnostic, Failure } from "../../model/diagnostic.ts";
import type { Span } from "../../model/source.ts";

const MOST_URLS = 100;

/** An escaped bracket, a placeholder, a set, or a range of numbers or of letters with its step. */
const PIECE =
  /(\\[[\]{}]|\{\{[^{}]*\}\}|\{(?:\\.|\{\{[^{}]*\}\}|[^{}\\])*\}|\[(?:\d+-\d+|[a-z]-[a-z]|[A-Z]-[A-Z])(?::\d+)?\])/;

/** The URLs that curl makes of one, in its order. Brackets that it would refuse, as in `filter[name]`, are text. */
export function expandGlob(url: string, span: Span, warnings: Diagnostic[]): string[] {
  const warn = (message: string, hint: string): void => void warnings.push({ kind: "warning", message, span, hint });
  let urls = [""];
  for (const [index, piece] of url.split(PIECE).entries()) {
    const isText = index % 2 === 0 || piece.startsWith("{{");
    const choices = isText ? [piece] : choicesOf(piece);
    if (urls.length * choices.length > MOST_URLS) throw tooMany();
    // Documentation writes {id} for a value to fill in, and no one writes a set of one.
    const isLone = !isText && piece.startsWith("{") && choices.length === 1;
    if (isLone) warn(`${piece} stays in the URL, where curl would drop its braces`, "for a variable, write $NAME");
    urls = urls.flatMap((start) => (isLone ? [piece] : choices).map((choice) => start + choice));
  }
  if (urls.length > 1)
    warn(`this URL is a pattern, and becomes ${urls.length} requests`, "to send it as written, add --globoff");
  return urls;
}

function choicesOf(piece: string): string[] {
  if (piece.startsWith("\\")) return [piece.slice(1)];
  const inner = piece.slice(1, -1);
  if (piece.startsWith("{")) return inner.split(/(?<!\\),/).map((choice) => choice.replace(/\\(.)/g, "$1"));
  const [from = "", to = "", stride = "1"] = inner.split(/[-:]/);
  const isNumeric = /\d/.test(from);
  const [first = 0, last = 0] = [from, to].map((end) => (isNumeric ? Number(end) : end.charCodeAt(0)));
  const step = Number(stride);
  if (last < first || step === 0 || last > Number.MAX_SAFE_INTEGER) {
    throw new Failure("syntax", `${piece} is not a range`, { hint: "to send it as written, add --globoff" });
  }
  const length = Math.floor((last - first) / step) + 1;
  if (length > MOST_URLS) throw tooMany();
  return Array.from({ length }, (_, at) =>
    isNumeric ? String(first + at * step).padStart(from.length, "0") : String.fromCharCode(first + at * step),
  );
}

function tooMany(): Failure {
  return new Failure("syntax", `this URL is a pattern for more than ${MOST_URLS} requests`, {
    hint: "put a $VARIABLE in its place, and run the file with --data",
  });
}
