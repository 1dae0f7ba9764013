import { describe, expect, test } from "vitest";
import { runText } from "../../../test/support/engine.ts";
import { serve } from "../../../test/support/server.ts";
import { echo, serveMessages, serveSockets } from "../../../test/support/streams.ts";
import { serveRaw } from "../../../test/support/wire.ts";

/** The sections start at line 5. */
async function run({ url }, sections, { time = "10s", files, ...options } = {}) {
  const text = `GET ${url}\n[Options]\nmax-time: ${time}\nHTTP 101\n${sections}\n`;
  const result = await runText({ "a.hurl": text, ...files }, options);
  const [attempt] = result.attempts;
  return {
    ...result,
    attempt,
    failure: result.failures[0],
    messages: attempt.stream?.messages.map(({ data }) => data),
  };
}

const updates = [{ n: 1, state: "new" }, { n: 2, state: "busy" }, "tick"];

test("an assert on the body of a handshake fails, where it would hold of nothing", async () => {
  const { failure } = await run(await serveSockets(), '[Asserts]\nbody not contains "error"');
  expect(failure).toMatchObject({
    message: expect.stringMatching(/no body as a whole/),
    hint: expect.stringContaining("[Receive]"),
  });
});

test("it fails beside a script too, which may still read that response", async () => {
  const { url } = await serveSockets();
  const script = `WEBSOCKET ${url}\n\n{{+response\n  console.log(response.statusCode, response.rawBody.length)\n}}\n`;
  expect((await runText({ "a.http": script })).problems).toEqual([]);
  const { problems } = await runText({ "a.http": `${script}\n>>>\nexpect body !contains "error"\n<<<\n` });
  expect(problems).toEqual([expect.stringMatching(/no body as a whole/)]);
});

test("it fails beside a >> too", async () => {
  const { url } = await serveSockets();
  const text = `WEBSOCKET ${url}\n\n>> out.txt\n\n>>>\nexpect body !contains "error"\n<<<\n`;
  expect((await runText({ "a.http": text })).problems).toEqual([expect.stringMatching(/no body as a whole/)]);
});

test("the tests that end a case still run after a 101 that opens no WebSocket", async () => {
  const { url } = await serveRaw("HTTP/1.1 101 Switching\r\nUpgrade: other\r\n\r\n");
  const files = { "a-req.http": `GET ${url}\n`, "a-test.js": 'tp.Test("ran", () => Fail("as it should"));' };
  expect((await runText(files)).problems).toEqual([expect.stringContaining("as it should")]);
});

describe("[Send]", () => {
  test("sends each form of body, bytes as a binary frame, with variables filled in", async () => {
    const server = await serveSockets();
    const sections = '[Send]\n{"n": {{n}}}\n[Send]\n`a {{n}}`\n[Send]\nhex,00ff;\n[Send]\nfile,b.bin;';
    const { problems } = await run(server, sections, { variables: { n: 9007199254740993n }, files: { "b.bin": "b" } });
    expect(problems).toEqual([]);
    expect(server.heard).toEqual([
      '{"n": 9007199254740993}',
      "a 9007199254740993",
      Buffer.of(0, 255),
      Buffer.from("b"),
    ]);
    expect(await server.closed).toBe(1000);
  });

  test("comes after the request's own body, which is no part of the handshake", async () => {
    const server = await serveSockets();
    await runText({ "a.hurl": `GET ${server.url}\n{"first": 1}\nHTTP 101\n[Send]\n\`second\`\n` });
    expect(server.heard).toEqual(['{"first": 1}', "second"]);
    expect(server.requests[0].headers).not.toHaveProperty("content-length");
  });

  test("has no place for a form", async () => {
    const { problems } = await runText({ "a.hurl": `GET ${(await serveSockets()).url}\n[Form]\na: 1\n` });
    expect(problems).toEqual(["a.hurl:1: a form cannot be sent on a WebSocket"]);
  });

  test("fails once the server has closed", async () => {
    const server = await serveMessages(["bye"], 4000);
    const { problems } = await run(server, "[Receive]\n[Send]\n`late`");
    expect(problems).toEqual([
      "a.hurl:6: the message was not sent before the server closed the WebSocket with code 4000",
    ]);
  });

  test("fails in time when the server does not read", async () => {
    const server = await serveSockets((socket) => socket.pause());
    const { problems } = await run(server, "[Send]\nfile,big;", {
      time: "300ms",
      files: { big: Buffer.alloc(2 ** 25) },
    });
    expect(problems).toEqual(["a.hurl:5: the message was not sent within 300 ms"]);
  });
});

describe("[Receive]", () => {
  test("tests the next message, and its captures serve the next section", async () => {
    const server = await serveSockets((socket) => {
      socket.send('{"ticket": "t1"}');
      echo(socket);
    });
    const sections = '[Receive]\nt: jsonpath "$.ticket"\n[Send]\n`{{t}}!`\n[Receive]\nbody == "t1!"\nstatus == 101';
    const { problems, attempt } = await run(server, sections);
    expect(problems).toEqual([]);
    expect(attempt.captures).toEqual([{ name: "t", value: "t1" }]);
    expect(attempt.stream).toMatchObject({
      protocol: "websocket",
      dropped: 0,
      messages: [{ direction: "received" }, { direction: "sent", data: "t1!" }, { direction: "received", data: "t1!" }],
    });
  });

  test("reads a binary message with bytes", async () => {
    const { problems } = await run(await serveMessages([Buffer.of(0, 255)]), "[Receive]\nbytes == hex,00ff;");
    expect(problems).toEqual([]);
  });

  test("judges every assert, shows the message, and stops the sections after it", async () => {
    const server = await serveMessages(updates);
    const { failures, problems } = await run(
      server,
      '[Receive]\njsonpath "$.n" == 2\njsonpath "$.x" exists\n[Send]\n`no`',
    );
    expect(problems).toEqual([expect.stringContaining("a.hurl:6: $.n"), expect.stringContaining("a.hurl:7: $.x")]);
    expect(failures[0].hint).toBe('last received: #1 {"n":1,"state":"new"}');
    expect(server.heard).toEqual([]);
  });

  test("is a failed assert when nothing comes in time", async () => {
    const { problems, failure, attempt } = await run(await serveSockets(), "[Receive]", { time: "300ms" });
    expect(problems).toEqual(["a.hurl:5: no message came within 300 ms"]);
    expect(failure).toMatchObject({ kind: "assert", hint: "allow longer with max-time; nothing was received" });
    expect(attempt.asserts.at(-1).failure).toEqual(failure);
    expect(attempt.duration).toBeGreaterThan(250);
  });

  test("is a failed assert when the server closes first", async () => {
    const { problems, attempt } = await run(await serveMessages(["a"], 4001, "bye"), "[Receive]\n[Receive]");
    expect(problems).toEqual(["a.hurl:6: no message came before the server closed the WebSocket with code 4001 (bye)"]);
    expect(attempt.stream.closing).toEqual({ code: 4001, reason: "bye" });
  });

  test("is an error at its line when the message is past the limit", async () => {
    const overrides = [(settings) => Object.assign(settings, { maxResponseBytes: 3 })];
    const { problems, failure } = await run(await serveMessages(["four"]), "[Receive]", { overrides });
    expect(problems).toEqual(["a.hurl:5: a message is larger than the 3 bytes that may be held in memory"]);
    expect(failure.kind).toBe("runtime");
  });

  test.each(['event not == "a"', 'eventId not == "a"', "closeCode not == 1"])("does not pass %s", async (assert) => {
    const { problems } = await run(await serveMessages(["a"]), `[Receive]\n${assert}`);
    expect(problems).toEqual([expect.stringMatching(/^a.hurl:6: \w+ reads .* none here$/)]);
  });
});

describe("[ReceiveUntil]", () => {
  test("passes over messages, and captures only from the one that matches", async () => {
    const server = await serveMessages(["not JSON", ...updates]);
    const { problems, attempt } = await run(server, '[ReceiveUntil]\nn: jsonpath "$.n"\njsonpath "$.state" == "busy"');
    expect(problems).toEqual([]);
    expect(attempt.captures).toEqual([{ name: "n", value: 2 }]);
  });

  test("several in a row check a subsequence", async () => {
    const server = await serveMessages(updates, 1000);
    const until = (n) => `[ReceiveUntil]\njsonpath "$.n" == ${n}\n`;
    expect((await run(server, until(1) + until(2))).problems).toEqual([]);
    expect((await run(server, until(2) + until(1))).problems).toEqual([
      expect.stringContaining("a.hurl:8: no message matched"),
    ]);
  });

  test("says why the nearest message did not match, and lists the last ones", async () => {
    const server = await serveMessages(["hello", ...updates, Buffer.of(1)]);
    const sections = '[ReceiveUntil]\njsonpath "$.n" == 2\njsonpath "$.state" == "done"';
    const { problems, failure } = await run(server, sections, { time: "300ms" });
    expect(problems).toEqual(["a.hurl:7: no message matched within 300 ms"]);
    expect(failure).toMatchObject({ kind: "assert", actual: '"busy"', expected: '"done"' });
    expect(failure.label).toMatch(/^the nearest is #3, where \$\.state is "busy"/);
    expect(failure.hint).toContain('last received: #5 hex,01;, #4 tick, #3 {"n":2,"state":"busy"}');
  });

  test("keeps only the latest messages of a flood, and still ends in time", async () => {
    const server = await serveSockets((socket) => {
      let count = 0;
      const write = (error) =>
        error || socket.send(String(++count), (failed) => (count % 50 ? write(failed) : setImmediate(write, failed)));
      write();
    });
    const found = await run(server, '[ReceiveUntil]\nbody == "3000"');
    expect([found.problems, found.attempt.stream.dropped]).toEqual([[], 2000]);
    expect([found.messages.length, found.messages.at(-1)]).toEqual([1000, "3000"]);
    const { problems } = await run(server, '[ReceiveUntil]\nbody == "0"', { time: "300ms" });
    expect(problems).toEqual(["a.hurl:6: no message matched within 300 ms"]);
  });

  test("keeps fewer messages when they are large, and sums those up", async () => {
    const server = await serveMessages(Array(3).fill("x".repeat(3_000_000)), 1000);
    const { attempt, failure } = await run(server, '[ReceiveUntil]\nbody == "y"');
    expect([attempt.stream.messages.length, attempt.stream.dropped]).toEqual([1, 2]);
    expect(failure.hint).toContain("last received: #3 (3,000,000 characters)");
  });

  test("still picks its message when asserts are ignored, and only warns when there is none", async () => {
    const sections = '[ReceiveUntil]\njsonpath "$.n" == 2\ns: jsonpath "$.state"\n[ReceiveUntil]\nbody == "x"';
    const { success, attempt, warnings } = await run(await serveMessages(updates, 1000), sections, {
      ignoreAsserts: true,
    });
    expect([success, attempt.captures]).toEqual([true, [{ name: "s", value: "busy" }]]);
    expect(warnings).toEqual([expect.stringContaining("a.hurl:8: no message matched")]);
  });
});

describe("[End]", () => {
  test("passes over what is left, and reads how the server closed", async () => {
    const server = await serveMessages(updates, 4000, "bye");
    expect((await run(server, '[End]\ncloseCode == 4000\ncloseReason == "bye"')).problems).toEqual([]);
    expect((await run(server, "[End]\ncloseCode == 1000")).problems).toEqual([
      expect.stringContaining("a.hurl:6: the close code is 4000"),
    ]);
  });

  test("fails when the server stays open", async () => {
    const { problems } = await run(await serveMessages(["a"]), "[End]", { time: "300ms" });
    expect(problems).toEqual(["a.hurl:5: the stream did not end within 300 ms"]);
  });

  test("does not take a lost connection for an end, unless it expects that code", async () => {
    const server = await serveSockets((socket) => socket.terminate());
    for (const sections of ["[End]", "[End]\nstatus == 101"]) {
      expect((await run(server, sections)).problems).toEqual([
        expect.stringContaining("a.hurl:5: the stream did not end properly"),
      ]);
    }
    expect((await run(server, "[End]\ncloseCode == 1006")).problems).toEqual([]);
  });
});

describe("the handshake", () => {
  const forbidding = () => serve(() => ({ status: 403, json: { error: "no" } }));
  const socketUrl = ({ url }) => url.replace("http", "ws");

  test("may be refused, and is then judged as any response", async () => {
    const url = socketUrl(await forbidding());
    const text = `GET ${url}\nHTTP 403\n[Asserts]\njsonpath "$.error" == "no"\nurl == "${url}/"\n`;
    expect((await runText({ "a.hurl": text })).problems).toEqual([]);
    expect((await run({ url }, "[Receive]")).problems).toEqual([expect.stringMatching(/^a.hurl:4: .*403/)]);
  });

  test("that was refused fails the first section, whatever status was allowed", async () => {
    const { problems } = await runText({ "a.hurl": `GET ${socketUrl(await forbidding())}\nHTTP *\n[End]\n` });
    expect(problems).toEqual(["a.hurl:3: the server did not open a WebSocket, so there are no messages"]);
  });

  test("is judged before anything is sent", async () => {
    const server = await serveSockets();
    const { problems } = await run(server, '[Asserts]\nheader "X" exists\n[Send]\n`no`');
    expect([problems.length, await server.closed, server.heard]).toEqual([1, 1000, []]);
  });

  test("has only the time of a stream", async () => {
    const overrides = [(settings) => Object.assign(settings, { streamTime: 200 })];
    const { failures } = await runText({ "a.hurl": `GET ${socketUrl(await serveRaw(() => {}))}\n` }, { overrides });
    expect(failures[0].message).toContain("200 ms");
  });

  test("carries an OAuth2 token", async () => {
    const server = await serveSockets();
    const tokens = await serve(() => ({ json: { access_token: "t0ken", token_type: "Bearer" } }));
    const text = `GET ${server.url}\n[Options]\noauth2: client_credentials ${tokens.url} id s3cret\nHTTP 101\n`;
    expect((await runText({ "a.hurl": text })).problems).toEqual([]);
    expect(server.requests[0].headers.authorization).toBe("Bearer t0ken");
  });
});

test("a retry starts again on a new socket", async () => {
  let count = 0;
  const server = await serveSockets((socket) => socket.send(String(++count)));
  const text = `GET ${server.url}\n[Options]\nretry: 5\nretry-interval: 1ms\nHTTP 101\n[Receive]\nbody == "3"\n`;
  const { success, attempts } = await runText({ "a.hurl": text });
  expect(success).toBe(true);
  expect(attempts.map(({ stream }) => stream.messages.map(({ data }) => data))).toEqual([["1"], ["2"], ["3"]]);
});

test("the output of a stream is the last message that a section read", async () => {
  const { url } = await serveMessages(["a", "b", "c"], 1000);
  const text = `GET ${url}\n[Options]\noutput: got.txt\nHTTP 101\n[Receive]\n[Receive]\n[End]\n`;
  expect((await runText({ "a.hurl": text })).written).toEqual({ "got.txt": "b" });
});

test("an interrupt fails the section, and drops the socket", async () => {
  const abort = new AbortController();
  const server = await serveSockets((socket) => socket.on("message", () => abort.abort()));
  const { problems } = await run(server, "[Send]\n`go`\n[Receive]", { signal: abort.signal, time: "0" });
  expect(problems).toEqual(["a.hurl:7: interrupted while the stream was open"]);
  expect(await server.closed).toBe(1006);
});

test("a WEBSOCKET request of a .http file sends its messages, and waits where it says to", async () => {
  const server = await serveSockets(echo);
  const text = `WEBSOCKET ${server.url}\n\n{"n": 1}\n=== wait-for-server\n{"n": 2}\n=== wait-for-server\n`;
  const { problems, attempts } = await runText({ "a.http": text });
  expect([problems, server.heard]).toEqual([[], ['{"n": 1}', '{"n": 2}']]);
  expect(attempts[0].stream.messages.map(({ direction }) => direction)).toEqual([
    "sent",
    "received",
    "sent",
    "received",
  ]);
});
