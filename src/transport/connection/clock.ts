/** Milliseconds on a clock that never jumps. The global `performance` would load a module at its first use. */
export function now(): number {
  const time = process.hrtime();
  return time[0] * 1e3 + time[1] / 1e6;
}

/** Node fires a longer timer at once. */
export const longestTimer = 2 ** 31 - 1;

/** As messages show it: `5 s`, `500 ms`. */
export function describeDuration(milliseconds: number): string {
  return milliseconds % 1000 === 0 ? `${milliseconds / 1000} s` : `${milliseconds} ms`;
}
