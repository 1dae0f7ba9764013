import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../../test/support/cli.ts";
import { serve } from "../../test/support/server.ts";
import { format, ParseError, parse, run } from "../index.ts";

test("files from memory are uploaded, and what the run writes comes back", async () => {
  const server = await serve(() => ({
    headers: { "Content-Type": "application/json" },
    body: '{"id":9007199254740993}',
  }));
  const text = `POST {{api}}\n[Options]\noutput: reply.json\nfile,photo.png;\nHTTP 200\n[Captures]\nid: jsonpath "$.id"\n`;
  const files = { "t/upload.hurl": text, "t/photo.png": Uint8Array.of(1, 2, 3) };
  const result = await run("t", { files, variables: { api: server.url } });
  expect([...server.requests[0].body]).toEqual([1, 2, 3]);
  expect(result.success).toBe(true);
  expect(result.files[0].requests).toMatchObject([
    { file: "t/upload.hurl", line: 1, outcome: "passed", captures: { id: 9007199254740993n } },
  ]);
  expect(Buffer.from(result.written["t/reply.json"]).toString()).toBe('{"id":9007199254740993}');
});

test("with files given, a file on the disk is not read", async () => {
  const { failures } = await run("a.hurl", { files: { "a.hurl": "POST http://127.0.0.1:1\nfile,package.json;" } });
  expect(failures).toMatchObject([{ line: 2, message: "cannot read package.json: it is not among the files given" }]);
  await expect(run("examples/hurl", { files: {} })).rejects.toThrow("not among the files given");
});

test("a failed test resolves, with its secrets masked in results and events", async () => {
  const { url } = await serve(({ target }) => ({ body: target }));
  const events = [];
  const files = { "a.hurl": `GET ${url}/{{token}}\nHTTP 200\n[Asserts]\nbody == "x"` };
  const result = await run("a.hurl", { files, secrets: { token: "hunter2" }, onEvent: (event) => events.push(event) });
  expect(result).toMatchObject({
    success: false,
    failures: [{ file: "a.hurl", line: 4, text: expect.stringContaining("/***") }],
  });
  expect(events.map(({ kind }) => kind)).toEqual(["fileStart", "request", "fileEnd"]);
  expect(JSON.stringify([result, events])).not.toContain("hunter2");
});

test("every file that does not parse is in the rejection", async () => {
  const error = await run(["a.hurl", "b.hurl"], { files: { "a.hurl": "get x", "b.hurl": "GET x\nHTTP no" } }).catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(ParseError);
  expect(error.diagnostics).toMatchObject([
    { file: "a.hurl", line: 1 },
    { file: "b.hurl", line: 2 },
  ]);
});

test("a run of no request rejects", async () => {
  await expect(run("a.hurl", { files: { "a.hurl": "# later" } })).rejects.toThrow("there is no request to run");
});

test("runs side by side share no cookie, variable or secret", async () => {
  const { url } = await serve(({ path, header }) => ({
    headers: { "Set-Cookie": `me=${path}` },
    body: header("cookie") ?? "",
  }));
  const files = { "a.hurl": `GET ${url}/{{me}}\nGET ${url}/\nHTTP 200\n[Captures]\ncookie: body` };
  const [first, second] = await Promise.all([
    run("a.hurl", { files, variables: { me: "ada" }, secrets: { other: "kim" } }),
    run("a.hurl", { files, variables: { me: "kim" } }),
  ]);
  expect([first, second].map(({ files }) => files[0].requests[1].captures.cookie)).toEqual(["me=/ada", "me=/kim"]);
});

test("changing a result does not change what a later run sees", async () => {
  const { url } = await serve(() => ({ headers: { Date: "today", Color: "red" } }));
  const files = { "a.hurl": `GET ${url}\nHTTP 200\nColor: red` };
  const { headers } = (await run("a.hurl", { files })).files[0].requests[0].response;
  for (const header of headers) header.value = "changed";
  headers.length = 0;
  expect((await run("a.hurl", { files })).files[0].success).toBe(true);
});

test("the signal ends a run that waits", async () => {
  const server = await serve(() => undefined);
  const stop = new AbortController();
  const running = run("a.hurl", { files: { "a.hurl": `GET ${server.url}` }, signal: stop.signal });
  await vi.waitUntil(() => server.requests.length > 0);
  stop.abort();
  expect(await running).toMatchObject({ success: false, interrupted: true });
});

test("a run that is ended during a script leaves no port open", async () => {
  const ports = () => process.getActiveResourcesInfo().filter((name) => name === "MessagePort").length;
  const before = ports();
  const server = await serve();
  const stop = new AbortController();
  const files = { "a.http": `GET ${server.url}\n\n> {% for (;;); %}` };
  const running = run("a.http", { files, signal: stop.signal });
  await vi.waitUntil(() => ports() > before, { timeout: 10_000 });
  stop.abort();
  expect(await running).toMatchObject({ interrupted: true });
  expect(ports()).toBe(before);
});

test("options apply to every request, and a wrong one is a TypeError", async () => {
  const server = await serve();
  const files = { "a.hurl": `GET ${server.url}` };
  await run("a.hurl", { files, options: { header: ["A: 1", "B: 2"], "max-time": 5000 } });
  expect(["a", "b"].map(server.requests[0].header)).toEqual(["1", "2"]);
  await expect(run("a.hurl", { files, options: { insecrue: true } })).rejects.toThrow("did you mean insecure?");
  await expect(run("a.hurl", { files, options: { retry: "often" } })).rejects.toThrow(TypeError);
  await expect(run("a.hurl", { files, variables: { f() {} } })).rejects.toThrow("variable f: a function");
});

describe.each([
  ["in memory", (files) => ({ files })],
  [
    "on the disk",
    (files) => {
      const before = process.cwd();
      process.chdir(folderWith(files));
      onTestFinished(() => process.chdir(before));
      return {};
    },
  ],
])("a project %s", (_, open) => {
  test("has its configuration, as under pelt run", async () => {
    const server = await serve();
    const config = `environments:\n  dev:\n    api: ${server.url}\nheaders:\n  X-Team: blue\ntimeuot: 1s\n`;
    const options = open({ "pelt.yaml": config, "t/a.hurl": "GET {{api}}/a", "t/b.http": "GET {{api}}/b" });
    const events = [];
    expect((await run("t", { ...options, onEvent: (event) => events.push(event) })).success).toBe(true);
    expect(server.requests.map(({ target, header }) => `${target} ${header("x-team")}`)).toEqual([
      "/a blue",
      "/b blue",
    ]);
    expect(events[0]).toMatchObject({ kind: "warning", warning: { file: "pelt.yaml", line: 6 } });
  });

  test("masks its private environment, and refuses an environment that it lacks", async () => {
    const { url } = await serve();
    const options = open({
      "http-client.private.env.json": '{"dev": {"password": "open-sesame"}}',
      "a.http": `GET ${url}/?x={{password}}`,
    });
    const { files } = await run("a.http", { ...options, environment: "dev" });
    expect(files[0].requests[0].request.url).toBe(`${url}/?x=***`);
    await expect(run("a.http", { ...options, environment: "deb" })).rejects.toThrow(ParseError);
  });
});

test.each([
  [[], {}, "run needs the path"],
  [undefined, {}, "run needs the path"],
  ["a.hurl", { varaibles: {} }, "did you mean variables?"],
  ["a.hurl", { allowShell: "false" }, "allowShell must be true or false"],
  ["a.hurl", { files: new Map() }, "files must be a plain object"],
  ["a.hurl", { files: { "a.hurl": 3 } }, "the file a.hurl must be text or bytes"],
  ["a.hurl", { secrets: { pin: 1234 } }, "the secret pin must be text"],
])("run(%j, %j) is a TypeError", async (paths, options, message) => {
  await expect(run(paths, options)).rejects.toMatchObject({
    name: "TypeError",
    message: expect.stringContaining(message),
  });
});

test("a secret or an option that is undefined counts as absent", async () => {
  const files = { "a.hurl": `GET ${(await serve()).url}` };
  const result = await run("a.hurl", { files, secrets: { token: undefined }, options: { proxy: undefined } });
  expect(result.success).toBe(true);
});

test("parse lists the requests of either language", async () => {
  expect((await parse("GET {{api}}/a\n[Options]\nname: first\ntags: x, y\n")).requests).toEqual([
    { line: 1, name: "first", tags: ["x", "y"], method: "GET", url: "{{api}}/a" },
  ]);
  expect((await parse("### Make one\nPOST {{api}}/b\n", { file: "a.http" })).requests).toMatchObject([
    { line: 2, name: "Make one", method: "POST" },
  ]);
  await expect(parse("GET x\nHTTP no", { file: "a.hurl" })).rejects.toThrow("--> a.hurl:2:6");
});

test("format tidies a text", async () => {
  expect(await format("GET   http://localhost\nA:1")).toBe("GET http://localhost\nA: 1\n");
});
