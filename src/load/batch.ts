let waiting: (() => void)[] = [];
/** How much was waiting at the latest look. */
let seen = 0;
let looks = 0;

/** Responses that keep coming must not hold up those that are in. */
const maxLooks = 4;

/**
 * Runs `work` once the event loop has read from every socket that is ready. Each response is then timed before any is
 * judged, and the virtual users go through the engine in step, which the processor's caches reward.
 */
export function inNextBatch(work: () => void): void {
  if (waiting.push(work) === 1) setImmediate(runOnceComplete);
}

/** More sockets become ready while the first are read, so the loop goes round until it finds none. */
function runOnceComplete(): void {
  if (waiting.length > seen && ++looks < maxLooks) {
    seen = waiting.length;
    setImmediate(runOnceComplete);
    return;
  }
  const batch = waiting;
  waiting = [];
  seen = looks = 0;
  for (const work of batch) work();
}
