import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { createServer as createHttp2Server, createSecureServer } from "node:http2";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { build } from "rolldown";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { TestCertificates } from "../../../test/support/certificates.ts";
import { serveHttpProxy } from "../../../test/support/proxies.ts";
import { listen, openWire, serveRaw } from "../../../test/support/wire.ts";
import { defaultSettings } from "../../model/settings.ts";

const ok = "HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok";
const usualTrust = { trustedIdleTime: defaultSettings.trustedIdleTime };
const post = { body: "once" };
const postsSeenBy = (server) => server.received().split("POST /").length - 1;

test("requests in a row share a connection, and requests at once do not", async () => {
  const server = await serveRaw(ok);
  const { send } = openWire();
  for (let count = 0; count < 5; count++) await send(server.url, { maxTime: 10_000 + count, resolve: [] });
  expect(server.sockets).toHaveLength(1);
  await Promise.all([send(server.url), send(server.url), send(server.url)]);
  expect(server.sockets).toHaveLength(3);
});

test("a POST takes the connection of the request just before it", async () => {
  const server = await serveRaw(ok);
  const { send } = openWire();
  // A stalled machine may turn any one gap into a pause.
  for (let count = 0; count < 20; count++) await send(server.url, post);
  expect(server.sockets.length).toBeLessThan(10);
});

test("each origin keeps its connection, up to a limit", async () => {
  const server = await serveRaw(ok);
  const { send } = openWire({}, { connectTo: [`::127.0.0.1:${server.port}`] });
  for (const name of "abab") await send(`http://${name}.test`);
  expect(server.sockets).toHaveLength(2);
  for (let count = 0; count < 30; count++) await send(`http://host${count}.test`);
  await vi.waitFor(() => expect(server.sockets.filter((socket) => !socket.destroyed)).toHaveLength(16));
});

test("closing the pool closes its connections", async () => {
  const server = await serveRaw(ok);
  const { send, pool } = openWire();
  await send(server.url);
  pool.close();
  await vi.waitFor(() => expect(server.sockets[0].destroyed).toBe(true));
});

test("HTTP/3 is refused", async () => {
  const { url } = await serveRaw(ok);
  const failure = await openWire().failure(url, { httpVersion: "3" });
  expect(failure).toMatchObject({ kind: "runtime", message: "HTTP/3 is not supported" });
});

test.each([
  ["closes", (socket) => socket.end()],
  ["resets", (socket) => socket.resetAndDestroy()],
  ["sends a 408 on", (socket) => socket.write("HTTP/1.1 408 Timeout\r\nContent-Length: 0\r\n\r\n")],
])("an idle connection that the server %s is not used again", async (_, spoil) => {
  const server = await serveRaw(ok);
  const { text } = openWire();
  await text(server.url);
  spoil(server.sockets[0]);
  await vi.waitFor(() => expect(server.sockets[0].destroyed).toBe(true), { interval: 5 });
  expect([await text(server.url, post), postsSeenBy(server)]).toEqual(["ok", 1]);
});

test("bytes past the end of a response never become the next one", async () => {
  const server = await serveRaw(`${ok}HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nstale`);
  const { text } = openWire();
  expect([await text(server.url), await text(server.url), server.sockets.length]).toEqual(["ok", "ok", 2]);
});

describe("when a kept connection dies under a request", () => {
  async function dyingAtSecond(lastWords = "") {
    const server = await serveRaw((socket, count) => (count === 2 ? socket.end(lastWords) : socket.write(ok)));
    const wire = openWire();
    await wire.send(server.url);
    return { server, ...wire };
  }

  test.each(["GET", "PUT", "DELETE", "POST", "PATCH"])("%s is not sent again", async (method) => {
    const { server, failure } = await dyingAtSecond();
    expect((await failure(server.url, { method, body: "x" })).hint).toMatch(/may have handled the request/);
    expect(server.received().split(`${method} /`)).toHaveLength(method === "GET" ? 3 : 2);
  });

  test("nor is one whose response has begun", async () => {
    const { server, failure } = await dyingAtSecond("HTTP/1.1 2");
    expect([(await failure(server.url)).kind, server.sockets.length]).toEqual(["network", 1]);
  });
});

test("a POST passes, once, however close it comes to the server's idle limit", async () => {
  const delays = [...Array.from({ length: 21 }, (_, step) => 190 + step), 600];
  const tryAfter = async (delay) => {
    const server = await serveRaw((socket) => socket.setTimeout(200, () => socket.destroy()).write(ok));
    const { text } = openWire({}, usualTrust);
    await text(server.url);
    await sleep(delay);
    return [await text(server.url, post), postsSeenBy(server), server.sockets.length];
  };
  expect(await Promise.all(delays.map(tryAfter))).toEqual(delays.map(() => ["ok", 1, 2]));
});

test("a POST passes after a response from a server that always hangs up without saying so", async () => {
  const server = await serveRaw((socket) => socket.write(ok, () => socket.destroy()));
  const { text } = openWire();
  for (let count = 0; count < 20; count++) expect(await text(server.url, post)).toBe("ok");
  expect(postsSeenBy(server)).toBe(20);
});

test("a server that was seen to hang up without saying so gets a new connection for each request", async () => {
  const server = await serveRaw((socket, count) => socket.write(ok, () => count === 1 && socket.destroy()));
  const stoppedClock = vi.spyOn(process, "hrtime").mockReturnValue([1, 0]);
  onTestFinished(() => stoppedClock.mockRestore());
  const { text } = openWire();
  for (let count = 0; count < 4; count++) expect(await text(server.url)).toBe("ok");
  expect(server.sockets).toHaveLength(4);
});

describe("a connection that the server may be about to close", () => {
  const error = "HTTP/1.1 500 Oops\r\nContent-Length: 0\r\n\r\n";
  const closing = (socket) => vi.waitFor(() => expect(socket.destroyed).toBe(true), { timeout: 10_000 });

  function stopClock() {
    const clock = vi.spyOn(process, "hrtime").mockReturnValue([1, 0]);
    onTestFinished(() => clock.mockRestore());
    return (seconds) => clock.mockReturnValue([1 + Math.floor(seconds), (seconds % 1) * 1e9]);
  }

  test("is not used after a 500, until one has stayed open after it", async () => {
    const server = await serveRaw(error);
    const { send } = openWire();
    await send(server.url);
    await send(server.url);
    expect(server.sockets).toHaveLength(2);
    await closing(server.sockets[0]);
    for (let count = 0; count < 4; count++) await send(server.url);
    expect(server.sockets).toHaveLength(3);
  });

  test("is not used when its server hangs up a moment after each response", async () => {
    const server = await serveRaw((socket) => {
      setTimeout(() => socket.destroy(), 1);
      socket.write(ok);
    });
    const { text } = openWire();
    stopClock();
    for (let count = 0; count < 10; count++) expect(await text(server.url)).toBe("ok");
    expect(server.received().match(/GET /g)).toHaveLength(10);
  });

  test("is never used after a 500 of a server that then hangs up", async () => {
    const server = await serveRaw((socket) => socket.write(error, () => setTimeout(() => socket.destroy(), 20)));
    const { send } = openWire();
    await send(server.url);
    await sleep(600);
    for (let count = 0; count < 3; count++) expect((await send(server.url)).response.status).toBe(500);
    expect(server.sockets).toHaveLength(4);
  });

  test("is not used after a long pause, until one has outlasted such a pause", async () => {
    const server = await serveRaw(ok);
    const { send } = openWire();
    const setClock = stopClock();
    const connectionsAt = async (seconds) => {
      setClock(seconds);
      await send(server.url);
      return server.sockets.length;
    };
    expect([await connectionsAt(0), await connectionsAt(0.5), await connectionsAt(2.5)]).toEqual([1, 1, 2]);
    await closing(server.sockets[0]);
    expect([await connectionsAt(4.5), await connectionsAt(6.5), await connectionsAt(11.5)]).toEqual([2, 2, 3]);
  });

  test("is never used after a pause as long as the server's limit", async () => {
    const server = await serveRaw(ok);
    const { send } = openWire();
    const setClock = stopClock();
    for (const round of [0, 1, 2]) {
      setClock(5 * round);
      const answered = send(server.url);
      server.sockets[round - 1]?.destroy();
      expect((await answered).response.status).toBe(200);
      if (round === 1) await sleep(600);
    }
    expect(server.sockets).toHaveLength(3);
  });
});

test("NTLM's answer stays on the connection of its challenge, even after a pause", async () => {
  const server = await serveRaw(ok);
  const { send } = openWire({}, usualTrust);
  await send(server.url, post);
  await sleep(150);
  await send(server.url, { ...post, headers: ["Authorization: NTLM TlRMTVNTUAADAAAA"] });
  expect(server.sockets).toHaveLength(1);
});

describe("in a process of its own", () => {
  const certificates = new TestCertificates();
  const dir = join(certificates.folder, "bundle");
  afterAll(() => certificates.remove());
  beforeAll(async () => {
    const output = { dir, format: "cjs", dynamicImportInCjs: false };
    await build({ input: join(import.meta.dirname, "pool.ts"), platform: "node", output });
  });

  /** Sends two requests, leaves the pool open, and resolves only if the process then ends by itself. */
  async function run(secure, port, settings) {
    const request = { method: "GET", origin: { secure, host: "localhost", port }, target: "/", body: [] };
    const script = `
      const before = new Set(process.moduleLoadList);
      const [request, settings] = JSON.parse(process.argv[2]);
      const pool = new (require("./pool.js").ConnectionPool)({ env: {} });
      const sinkFor = () => settings.stall && (() => new Promise(() => {}));
      const send = () => pool.exchange(request, settings, { signal: new AbortController().signal, sinkFor });
      send().then(send).then(({ response }) => response.status, ({ message }) => message).then((status) => {
        console.log(JSON.stringify({ status, loaded: process.moduleLoadList.filter((name) => !before.has(name)) }));
      });`;
    const input = JSON.stringify([
      { ...request, headers: [{ name: "Host", value: "localhost" }] },
      { ...defaultSettings, ipFamily: 4, insecure: true, ...settings },
    ]);
    await writeFile(join(dir, "main.js"), script);
    const { stdout } = await promisify(execFile)(process.execPath, ["main.js", input], { cwd: dir, timeout: 20_000 });
    return JSON.parse(stdout);
  }

  test("plain HTTP loads no heavy module, and its idle connection lets the process end", async () => {
    const { status, loaded } = await run(false, (await serveRaw(ok)).port);
    expect(status).toBe(200);
    expect(loaded.filter((name) => /\b(tls|http2?|dns|crypto|zlib|perf_hooks)\b/.test(name))).toEqual([]);
  });

  test("an exchange that waits on nothing keeps it alive until its verdict", async () => {
    const { status } = await run(false, (await serveRaw(ok)).port, { stall: true, maxTime: 500 });
    expect(status).toMatch(/500 ms/);
  });

  test("an idle HTTP/2 connection lets it end", async () => {
    const { port } = await listen(createHttp2Server((_request, response) => response.end()));
    expect((await run(false, port, { httpVersion: "2-prior-knowledge" })).status).toBe(200);
  });

  test("an idle connection with TLS inside TLS lets it end", async () => {
    const { port } = await listen(createSecureServer(certificates.server, (_request, response) => response.end()));
    const proxy = await serveHttpProxy({ tls: certificates.server });
    expect((await run(true, port, { proxy: proxy.url })).status).toBe(200);
  });
});
