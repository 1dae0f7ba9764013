import { setImmediate as turn } from "node:timers/promises";
import { expect, test } from "vitest";
import { inNextBatch } from "./batch.ts";

test("a batch takes in what comes in the next turn of the event loop", async () => {
  const log = [];
  inNextBatch(() => log.push("first"));
  await turn();
  log.push("second comes");
  await new Promise(inNextBatch);
  expect(log).toEqual(["second comes", "first"]);
});

test("work that keeps coming does not hold a batch up", async () => {
  let [done, turns] = [false, 0];
  inNextBatch(() => (done = true));
  for (; !done && turns < 100; turns++) {
    inNextBatch(() => {});
    await turn();
  }
  expect(turns).toBe(4);
});
