/**
 * Takes up one response for each turn of the event loop. Files that run at once would otherwise move in step: each new
 * connection would wait for the asserts of all the others before it sent its request, and so in every round.
 */
export function oneAtATime(): (work: () => void) => void {
  const waiting: (() => void)[] = [];
  const takeNext = (): void => {
    waiting[0]?.();
    waiting.shift();
    if (waiting.length > 0) setImmediate(takeNext);
  };
  return (work) => {
    if (waiting.push(work) === 1) setImmediate(takeNext);
  };
}
