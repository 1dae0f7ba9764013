import { describe, expect, test } from "vitest";
import { echo, runAgainst } from "../../../../test/support/dialects.ts";
import { redirect, serve } from "../../../../test/support/server.ts";
import { readHttp } from "../read.ts";

const block = (yaml, request) => `###\n---\n${yaml}\n---\n${request}\n\n`;
const stepsOf = async (text) => (await readHttp({ name: "a.http", text })).steps;

describe("the top of a file", () => {
  test("gives defaults to every request, but no name and no marks", async () => {
    const top = "---\nid: all\nignore: true\ndisplay: verbose\ntimeout: 1000\nhost: BASE\n---\n";
    const run = await runAgainst(echo, `${top}###\n\nGET / # first\n\n###\n\nPOST / # second\n`);
    expect(run.sent).toEqual(["GET /", "POST /"]);
    for (const { about, settings } of run.attempts) {
      expect([about.id, about.notes.get("display"), settings.maxTime]).toEqual([undefined, "verbose", 1000]);
    }
  });

  test("names the request right below it, and still gives the others its host", async () => {
    const top = "---\nid: first\ndescription: The first\nneeds: third\nhost: BASE\n---\nGET /1\n\n";
    const run = await runAgainst(echo, `${top}###\nGET /2\n${block("id: third", "GET /3")}`);
    expect(run.sent).toEqual(["GET /3", "GET /1", "GET /2"]);
    expect(run.attempts[1].about).toMatchObject({ id: "first", title: "The first" });
  });

  test("gives no defaults from below a ###, if a request follows", async () => {
    const [, second] = await stepsOf(`${block("display: full", "GET http://h/1")}###\nGET http://h/2`);
    expect(second.about).toBeUndefined();
  });

  test("may make every request need one of them", async () => {
    const run = await runAgainst(
      echo,
      `---\nneeds: login\n---\n###\nGET BASE/a\n${block("id: login", "GET BASE/login")}`,
    );
    expect([run.problems, run.sent]).toEqual([[], ["GET /login", "GET /a"]]);
  });
});

test("a host may have a path, and gives way to a Host header and to a whole URL", async () => {
  const file = `---\nhost: BASE/api/\n---\n###\nGET /a\n###\nGET ?b=1\nGET ?b=2\n###\nGET /c\nHost: BASE\n###\nGET BASE/d\n`;
  expect((await runAgainst(echo, file)).sent).toEqual([
    "GET /api/a",
    "GET /api?b=1",
    "GET /api?b=2",
    "GET /c",
    "GET /d",
  ]);
});

test("an id keeps its spelling, and gives way to @name but not to a title", async () => {
  const steps = await stepsOf(
    `### Title\n---\nid: 1.10\n---\nGET http://h/\n${block("id: b", "# @name c\nGET http://h/")}`,
  );
  expect(steps.map(({ about }) => [about.id, about.title])).toEqual([
    ["1.10", "Title"],
    ["c", undefined],
  ]);
});

describe("needs", () => {
  test("runs a later block first, once, and its result can be used", async () => {
    const admin = "GET BASE/admin\nAuthorization: Bearer <%= login.body.jwt %>";
    const login = 'POST BASE/login\nContent-Type: application/json\n\n{"user": "ada"}\n\nHTTP/1.1 200 OK';
    const file =
      block("needs: login\n# signs in first", admin) + block("needs: login", admin) + block("id: login", login);
    const run = await runAgainst(() => ({ json: { jwt: "t0k" } }), file);
    expect(run.sent).toEqual(["POST /login", "GET /admin", "GET /admin"]);
    expect(run.requests[2].header("authorization")).toBe("Bearer t0k");
  });

  test("runs a block that is ignored, which then does not count as skipped", async () => {
    const run = await runAgainst(echo, block("id: a\nignore: true", "GET BASE/a") + block("needs: a", "GET BASE/b"));
    expect([run.sent, run.skipped]).toEqual([["GET /a", "GET /b"], []]);
  });

  test("goes on after a block that fails", async () => {
    const file = block("id: a", "GET BASE/a\n\nHTTP/1.1 404") + block("needs: a", "GET BASE/<%= a.error.message %>");
    const run = await runAgainst(echo, file);
    expect([run.success, run.sent]).toEqual([false, ["GET /a", "GET /a%20failed"]]);
  });

  test("finds a block in another file of the run", async () => {
    const files = {
      "a.http": block("needs: b", "GET BASE/<%= b.meta.path %>"),
      "b.http": block("id: b\npath: x", "GET BASE/b"),
    };
    expect((await runAgainst(echo, files, { paths: ["a.http", "b.http"] })).sent).toEqual(["GET /b", "GET /x"]);
  });

  test("fails at its line for a name that no block has, and for a circle", async () => {
    const missing = await runAgainst(echo, block("needs: nobody", "GET BASE/"));
    expect(missing.problems).toEqual(["a.http:3: no request of this run is named nobody"]);
    const circle = await runAgainst(echo, block("id: a\nneeds: a", "GET BASE/"));
    expect([circle.problems, circle.sent]).toEqual([[expect.stringMatching(/^a.http:4: .*a → a/)], []]);
  });

  test("in a circle fails the block that it starts at, and the others run", async () => {
    const file =
      block("id: a\nneeds: b", "GET BASE/a") +
      block("id: b\nneeds: a", "GET BASE/b?<%= a.error.message %>") +
      block("needs: a", "GET BASE/c") +
      block("id: d", "GET BASE/d");
    const run = await runAgainst(echo, file);
    expect(run.problems).toEqual(["a.http:4: these requests need each other: a → b → a"]);
    expect([run.success, run.sent]).toEqual([false, ["GET /b?a%20failed", "GET /c", "GET /d"]]);
  });

  test("in circles that share a block fails that block once", async () => {
    const file =
      block("id: a\nneeds: [b, c]", "GET BASE/a") +
      block("id: b\nneeds: a", "GET BASE/b") +
      block("id: c\nneeds: b", "GET BASE/c");
    const run = await runAgainst(echo, file);
    expect([run.problems, run.sent]).toEqual([
      [expect.stringMatching(/^a.http:4: .*need each other/)],
      ["GET /b", "GET /c"],
    ]);
  });

  test("in a long circle names only its first blocks", async () => {
    const blocks = Array.from({ length: 30 }, (_, n) => block(`id: r${n}\nneeds: r${(n + 1) % 30}`, "GET BASE/"));
    const run = await runAgainst(echo, blocks.join(""));
    expect([run.problems, run.sent.length]).toEqual([[expect.stringMatching(/: r0 → r1 .* r19 → … → r0$/)], 29]);
  });
});

test("an import runs its file first, once", async () => {
  const own = block("import: ./lib/b.http", "GET BASE/<%= b.response.status %>");
  const files = { "a.http": own + own, "lib/b.http": block("id: b", "GET BASE/b?status=201") };
  const run = await runAgainst(echo, files, { paths: ["a.http", "lib/b.http"] });
  expect(run.sent).toEqual(["GET /b?status=201", "GET /201", "GET /201"]);
});

test("only and ignore choose what runs, also by a template", async () => {
  const file =
    block("ignore: true", "GET BASE/1") +
    block("only: <%= !!process.env.ONE %>", "GET BASE/2") +
    block("ignore: false", "GET BASE/3");
  expect((await runAgainst(echo, file)).sent).toEqual(["GET /2", "GET /3"]);
  expect((await runAgainst(echo, file, { env: { ONE: "1" } })).sent).toEqual(["GET /2"]);
});

test("a timeout ends a slow request, and does not count the delay", async () => {
  const routes = { "/slow": () => undefined, "/fast": {} };
  const run = await runAgainst(
    routes,
    block("timeout: 30", "GET BASE/slow") + block("delay: 20\ntimeout: 0", "GET BASE/fast"),
  );
  expect(run.failures.map(({ kind }) => kind)).toEqual(["timeout"]);
  expect(run.attempts[1].settings).toMatchObject({ delay: 20, maxTime: 0 });
});

test.each([
  ["follow", 2, true],
  ["manual", 1, true],
  ["error", 1, false],
])("redirect: %s makes %i requests", async (mode, count, success) => {
  const run = await runAgainst({ "/": redirect("/b"), "/b": {} }, block(`redirect: ${mode}`, "GET BASE/"));
  expect([run.sent.length, run.success]).toEqual([count, success]);
});

describe("a template in front matter", () => {
  test("reads the environment, may choose keys, and types what it spells", async () => {
    const yaml = `host: <%= Deno.env.get("HOST") %>\nn: <%= 40 + 1 %>\ns: "<%= 1 %>"\n<% if (false) { %>\nk: 1\n<% } else { %>\nk: 2\n<% } %>`;
    const { url } = await serve(echo);
    const request = "POST /\n\n<%= [meta.n + 1, meta.s + 1, meta.k] %>\n\nHTTP/1.1 200\n\n42,11,2";
    expect((await runAgainst(echo, block(yaml, request), { env: { HOST: url } })).problems).toEqual([]);
  });

  test("gives values that are never YAML", async () => {
    const env = { NOTE: "a: [b\nignore: true # {{x}}" };
    const run = await runAgainst(echo, block("note: <%= process.env.NOTE %>", "POST BASE/\n\n<%= meta.note %>"), {
      env,
    });
    expect(run.requests[0].text).toBe(env.NOTE);
  });

  test("may define globals for the requests", async () => {
    const run = await runAgainst(
      echo,
      "---\n<% globalThis.twice = (n) => n * 2 %>\n---\n###\nGET BASE/<%= twice(4) %>\n",
    );
    expect(run.sent).toEqual(["GET /8"]);
  });

  test("that throws fails its own block alone", async () => {
    const run = await runAgainst(echo, block("id: <%= nope %>", "GET BASE/1") + block("id: b", "GET BASE/2"));
    expect(run.problems).toEqual(["a.http:3: ReferenceError: 'nope' is not defined"]);
    expect(run.sent).toEqual(["GET /2"]);
  });
});

test.each([
  ["id: a\nid: b", "a.http:4: this front matter cannot be read"],
  ["id: a\nnote: b: c", "a.http:4: this front matter cannot be read"],
  ["id: <%= 1 %>\nlist: [1,\n", "a.http:4: this front matter cannot be read"],
  ["id: a\nb: *nowhere", "a.http:4: this front matter cannot be read"],
  ["just words", "a.http:3: this front matter cannot be read"],
  ["a: &a [*a]", "a.http:3: a value holds itself, or is nested more than 1000 deep"],
  ["id: a\ntimeout: soon", 'a.http:4: timeout needs a number of milliseconds, not the text "soon"'],
  ["delay: -1", "a.http:3: delay needs a number of milliseconds, not the number -1"],
  ["only: yes", 'a.http:3: only needs true or false, not the text "yes"'],
  ["id: [a]", 'a.http:3: id needs text, not the list ["a"]'],
  ["redirect: never", 'a.http:3: redirect needs follow, manual or error, not the text "never"'],
])("%j is refused at its line", async (yaml, problem) => {
  const run = await runAgainst(echo, block(yaml, "GET BASE/"));
  expect([run.problems, run.sent]).toEqual([[problem], []]);
});

test("a key that is nearly a known one is a warning, unless a template reads it", async () => {
  const run = await runAgainst(echo, block("timout: 5\nhosts: a\ncolour: red", "GET BASE/<%= meta.hosts %>"));
  expect(run.warnings).toEqual(["a.http:3: the key timout does nothing"]);
});

test("a command is a warning, since it is not run", async () => {
  const run = await runAgainst(echo, block("command: exit 1", "") + block("id: a", "GET BASE/a"));
  expect(run.warnings).toEqual(["a.http:3: the key command does nothing"]);
});
