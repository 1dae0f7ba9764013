/** The text of one input file, under the name that messages show for it. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** How the file was saved, when not as UTF-8. */
  readonly encoding?: "UTF-16" | "Windows-1252" | undefined;
}

/** For code that walks a result without knowing its types. */
export function isSource(thing: unknown): thing is Source {
  return typeof thing === "object" && thing !== null && "name" in thing && "text" in thing;
}

/** A stretch of a source, as UTF-16 offsets. `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. A column counts code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

// Most runs never ask for a line number, so lines are found on first use.
const lineStartsCache = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartsCache.get(source);
  if (!starts) {
    starts = [0];
    for (let at = source.text.indexOf("\n"); at >= 0; at = source.text.indexOf("\n", at + 1)) starts.push(at + 1);
    lineStartsCache.set(source, starts);
  }
  return starts;
}

/** The line on which a span starts. */
export function lineOf({ source, start }: Span): number {
  const starts = lineStarts(source);
  let low = 0;
  let high = starts.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if ((starts[middle] ?? 0) <= start) low = middle;
    else high = middle;
  }
  return low + 1;
}

export function positionOf(span: Span): Position {
  const line = lineOf(span);
  const before = span.source.text.slice(lineSpan(span.source, line).start, span.start);
  return { line, column: [...before].length + 1 };
}

/** A whole line, less its line break. A line past the last one is empty. */
export function lineSpan(source: Source, line: number): Span {
  const starts = lineStarts(source);
  const start = starts[line - 1] ?? source.text.length;
  let end = (starts[line] ?? source.text.length + 1) - 1;
  if (end > start && source.text[end - 1] === "\r") end--;
  return { source, start, end };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function linesOf(source: Source): Span[] {
  return lineStarts(source).map((_, index) => lineSpan(source, index + 1));
}
