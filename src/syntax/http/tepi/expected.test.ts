import { describe, expect, test } from "vitest";
import { echo, runAgainst } from "../../../../test/support/dialects.ts";
import { redirect } from "../../../../test/support/server.ts";

const against = (reply, expected) => runAgainst(() => reply, `GET BASE/\n\n${expected}\n`);
const problems = async (reply, expected) => (await against(reply, expected)).problems;

test("a status line, a header and a body are checked, each with a comment after it", async () => {
  const file = `GET BASE/ # ask

HTTP/1.1 200 OK # the status
Content-Type: text/plain # the type

Good day! # the text
`;
  const reply = { headers: { "Content-Type": "text/plain; charset=utf-8" }, body: "Good day!\n" };
  const run = await runAgainst(() => reply, file);
  expect(run.problems).toEqual([]);
  expect(run.attempts[0].asserts).toHaveLength(4);
});

describe("the status line", () => {
  test("may name any version", async () => {
    expect(await problems({ status: 400 }, "HTTP/2 400 Bad Request")).toEqual([]);
  });

  test("under a wrong status nothing else is examined", async () => {
    const run = await against(
      { status: 404, json: { error: "gone" } },
      'HTTP/1.1 200 OK\nX-A: 1\n\n{"a": <%= body.a.b %>}',
    );
    expect(run.problems).toEqual(["a.http:3: the status is 404 Not Found, not 200 OK"]);
    expect(run.failures[0].hint).toBe('the server says: {"error":"gone"}');
  });

  test("has its text compared exactly", async () => {
    expect(await problems({}, "HTTP/1.1 200 ok")).toEqual(['a.http:3: the status text is "OK", not "ok"']);
  });

  test("has its text passed over when the response has none", async () => {
    const bare = (_, response) => void response.socket.end("HTTP/1.1 200 \r\nContent-Length: 0\r\n\r\n");
    expect((await runAgainst(bare, "GET BASE/\n\nHTTP/1.1 200 OK\n")).problems).toEqual([]);
  });

  test("says so when the redirect that it expects was followed", async () => {
    const run = await runAgainst({ "/": redirect("/b"), "/b": {} }, "GET BASE/\n\nHTTP/1.1 302\n");
    expect(run.failures[0].hint).toContain("redirect: manual");
  });

  test("without a code compares nothing, and warns of what it leaves out", async () => {
    const run = await against({ status: 500 }, "HTTP/1.1\n<% assert(response.status === 500) %>\n\nunused");
    expect(run.problems).toEqual([]);
    expect(run.warnings).toEqual([expect.stringMatching(/^a.http:6: this is not compared/)]);
  });

  test("with something else than a code is refused before any request", async () => {
    const run = await against({}, "HTTP/1.1 OK");
    expect(run.problems).toEqual(['a.http:3: "OK" is not a status code']);
    expect(run.sent).toEqual([]);
  });

  test("may come from a template", async () => {
    expect(await problems({ status: 201 }, "HTTP/1.1 <%= 200 + 1 %> <%= response.statusText %>")).toEqual([]);
    expect(await problems({}, "HTTP/1.1 <%= 204 %>")).toEqual(["a.http:3: the status is 200 OK, not 204 No Content"]);
  });
});

describe("a header", () => {
  test.each([
    ["X-A", "one", "x-a: one", true],
    ["X-A", "one", "x-a: One", false],
    ["X-A", "a; b", "X-A: a;b", true],
    ["X-A", "a; b", "X-A: a; b", true],
    ["X-A", "a; b", "X-A: a", false],
    ["X-A", ["1", "2"], "X-A: 2", true],
    ["X-A", ["1", "2"], "X-A: 1, 2", true],
    ["X-A", ["1", "2"], "X-A: 3", false],
    ["X-A", "one", "X-B: one", false],
    ["Content-Type", "text/html; charset=UTF-8", "Content-Type: text/html; charset=UTF-8", true],
    ["Content-Type", "Text/HTML;charset=utf-8;v=1", 'Content-Type: text/html; charset="UTF-8"', true],
    ["Content-Type", "text/html", "Content-Type: text/html; charset=UTF-8", false],
    ["Content-Type", "text/html; v=a", "Content-Type: text/html; v=A", false],
    ["Content-Type", "text/plain", "Content-Type: text/html", false],
  ])("%s: %j against %s holds: %s", async (name, value, line, holds) => {
    expect((await against({ headers: { [name]: value } }, `HTTP/1.1 200\n${line}`)).success).toBe(holds);
  });

  test("ends with a value that ends in a line break, so a loop on one line gives several", async () => {
    const loop = `HTTP/1.1 200\n<% for (const [k, v] of [["A", 1], ["B", 2]]) { %> <%= k %>: <%= v + "\\n" %> <% } %>\nC: 3\n\nhi`;
    expect(await problems({ headers: { A: "1", B: "2", C: "3" }, body: "hi" }, loop)).toEqual([]);
    expect(await problems({ headers: { A: "1", B: "0", C: "0" }, body: "hi" }, loop)).toEqual([
      'a.http:4: header B is "0", not "2"',
      'a.http:5: header C is "0", not "3"',
    ]);
  });

  test("cannot be added by a line break inside a value", async () => {
    const reply = { headers: { A: "1", B: "2" } };
    expect(await problems(reply, 'HTTP/1.1 200\nA: <%= "1\\nB: 2" %>')).toHaveLength(1);
  });

  test("is not implied by a body", async () => {
    expect(await problems({ headers: { "Content-Type": "text/html" }, body: "hi" }, "HTTP/1.1 200\n\nhi")).toEqual([]);
  });
});

describe("a JSON body", () => {
  test.each([
    ['{"a":1,"b":{"c":2,"d":3}}', '{"b": {"d": 3}}', true],
    ["[1,2,3]", "[1, 2]", true],
    ["[1,2,3]", "[2]", false],
    ["[1]", "[1, 2]", false],
    ['{"a":1.0}', '{"a": 1}', true],
    ['{"a":9007199254740993}', '{"a": 9007199254740992}', false],
    ['{"a":"1"}', '{"a": 1}', false],
    ["{}", '{"a": null}', false],
    ['{"a":[]}', '{"a": {}}', false],
    ['{"a":1}', '{"a": 1} # a note', true],
    ['{"a":1}', '{\n  # a note\n  "a": 1\n}', true],
    ['{"a":1}', "not JSON", false],
    ['"hi"', '"hi"', true],
    ["", "{}", false],
  ])("%s has %s: %s", async (body, expected, holds) => {
    const reply = { headers: { "Content-Type": "application/problem+json" }, body };
    expect((await against(reply, `HTTP/1.1 200\n\n${expected}`)).success).toBe(holds);
  });

  const expected = 'HTTP/1.1 200\n\n{\n  "id": 7,\n  "user": {\n    "nmae": "Ada"\n  },\n  "tags": ["a", "b"]\n}';

  test("that differs in one place is shown at that line", async () => {
    const run = await against({ json: { id: 7, user: { name: "Ada" }, tags: ["a", "b"] } }, expected);
    expect(run.problems).toEqual(["a.http:8: $.user.nmae is not in the response"]);
    expect(run.failures[0].hint).toBe("did you mean $.user.name?");
  });

  test("that differs in several has each path listed", async () => {
    const run = await against({ json: { id: 8, user: {}, tags: ["a", "c"] } }, expected);
    expect(run.problems).toEqual(["a.http:6: the body differs in 3 places"]);
    expect(run.failures[0].diff).toEqual({
      expected: '$.id: 7\n$.user.nmae: "Ada"\n$.tags[1]: "b"\n',
      actual: '$.id: 8\n$.user.nmae is missing\n$.tags[1]: "c"\n',
    });
  });

  test("from a template is shown at the line that differs", async () => {
    const templated = 'HTTP/1.1 200\n\n{\n  "a": "<%= body.a %>",\n  "b": <%= 1 + 1 %>\n}\n<% assert(true) %>';
    expect(await problems({ json: { a: 'say "hi"', b: 3 } }, templated)).toEqual(["a.http:7: $.b is 3, not 2"]);
  });

  test("that is not sent as JSON is compared as text, and the failure says why", async () => {
    const run = await against(
      { headers: { "Content-Type": "text/plain" }, body: '{"a":1,"b":2}' },
      'HTTP/1.1 200\n\n{"a":1}',
    );
    expect(run.failures[0].hint).toBe("the response has the type text/plain, so its body is compared as text");
  });
});

describe("a text body", () => {
  test("is compared whole", async () => {
    expect(await problems({ body: "hello there" }, "HTTP/1.1 200\n\nhello")).toEqual([
      'a.http:5: the body is "hello there", not "hello"',
    ]);
  });

  test("may itself end in what looks like a comment", async () => {
    expect(await problems({ body: "room # 4" }, "HTTP/1.1 200\n\nroom # 4")).toEqual([]);
  });

  test("matches from a file with CRLF line ends", async () => {
    const run = await runAgainst(
      () => ({ body: "a\nb" }),
      "GET BASE/\r\n\r\nHTTP/1.1 200 OK\r\n\r\na\r\n<%= 'b' %>\r\n",
    );
    expect(run.problems).toEqual([]);
  });

  test("may use the file's variables", async () => {
    const file = "@who = Ada\n\nPOST BASE/\n\n{{who}} {{other}}\n\nHTTP/1.1 200\n\n{{who}} {{other}}\n";
    const run = await runAgainst(echo, file);
    expect([run.problems, run.requests[0].text]).toEqual([[], "Ada {{other}}"]);
  });
});
