import { once } from "node:events";
import { connect, createServer } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { writeDirectly } from "./direct-write.ts";

async function connectedPair() {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const client = connect(server.address().port, "127.0.0.1");
  const [[peer]] = await Promise.all([once(server, "connection"), once(client, "connect")]);
  return { client, peer };
}

test("texts arrive whole and in order, also when the system takes only a part", async () => {
  const { client, peer } = await connectedPair();
  const texts = ["né", "né", "é".repeat(8 << 20), "after", "after"];
  for (const each of texts) writeDirectly(client, Buffer.from(each));
  expect(client.writableLength).toBeGreaterThan(0);
  client.end();
  expect((await text(peer)) === texts.join("")).toBe(true);
});

test("a lost connection is reported by the socket, and not thrown", async () => {
  const { client, peer } = await connectedPair();
  peer.resetAndDestroy();
  writeDirectly(client, Buffer.from("a"));
  const [error] = await once(client, "error");
  expect(error.code).toMatch(/^(EPIPE|ECONNRESET)$/);
});
