import { request } from "node:http";
import { Duplex } from "node:stream";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Failure } from "../../model/diagnostic.ts";
import { ResponseParser } from "./response-parser.ts";

const bytesOf = (text) => Buffer.from(text, "latin1");
const lines = (pairs) => pairs.map(({ name, value }) => `${name}: ${value}`);
const ok = "HTTP/1.1 200 OK\r\n";
const chunked = `${ok}Transfer-Encoding: chunked\r\n\r\n`;

function parse(pieces, method = "GET") {
  const seen = { interim: [], body: "", rest: "" };
  const parser = new ResponseParser(method, {
    onInterim: (status) => seen.interim.push(status),
    onHead: (head, length) => Object.assign(seen, head, { headers: lines(head.headers), length }),
    onBody: (chunk) => {
      seen.body += chunk.toString("latin1");
    },
  });
  for (const piece of pieces) if (piece) seen.rest += piece.slice(parser.feed(bytesOf(piece)));
  const { done, endsAtClose, persistent } = parser;
  return { ...seen, done, endsAtClose, persistent, trailers: lines(parser.trailers) };
}

/** Whole, a byte at a time, and cut in two at every place. */
function splits(text) {
  return [[...text], ...[...text].map((_, at) => [text.slice(0, at), text.slice(at)])];
}

describe("a head that repeats the one before", () => {
  const head = `${ok}Content-Length: 2\r\n\r\n`;

  test("is read as it was, with a body of its own", () => {
    const first = parse([`${head}hi`]);
    for (const pieces of splits(`${head}yo`)) expect(parse(pieces)).toEqual({ ...first, body: "yo" });
  });

  test.each([
    ["another method", [head], "HEAD", { done: true, body: "" }],
    ["one more header", [`${ok}Content-Length: 2\r\nConnection: close\r\n\r\nhi`], "GET", { persistent: false }],
    ["one other byte", [`${head.replace("2\r", "1\r")}hi`], "GET", { body: "h", rest: "i" }],
    ["an interim response", [`HTTP/1.1 100 Go\r\n\r\n${head}hi`], "GET", { interim: [100], body: "hi" }],
    ["the start of another head", [`HTTP/1.1 404 No\r\nX: `, `${head}hi`], "GET", { status: 404 }],
  ])("is told apart by %s", (_, pieces, method, expected) => {
    parse([`${head}hi`]);
    expect(parse(pieces, method)).toMatchObject(expected);
  });
});

describe("however it is split, the parser reads", () => {
  test.each([
    [
      "a body of a given length",
      `${ok}Content-Length: 2\r\n\r\nhi`,
      { version: "1.1", status: 200, reason: "OK", body: "hi", length: 2, persistent: true },
    ],
    ["no further than the response", `${ok}Content-Length: 2\r\n\r\nhiHTTP`, { body: "hi", rest: "HTTP" }],
    ["a length that is repeated", `${ok}Content-Length: 2, 2\r\ncontent-length: 02\r\n\r\nhi`, { body: "hi" }],
    ["chunks", `${chunked}2\r\nhi\r\nA\r\n0123\r\n6789\r\n000\r\n\r\n`, { body: "hi0123\r\n6789", persistent: true }],
    ["chunk extensions", `${chunked}2 ; a="b;c"\r\nhi\r\n0;last\r\n\r\n`, { body: "hi", length: undefined }],
    ["trailers", `${chunked}2\r\nhi\r\n0\r\nSum: 1\r\nB: x\r\n y\r\n\r\n`, { trailers: ["Sum: 1", "B: x y"] }],
    ["codings in any case", `${ok}TRANSFER-ENCODING: identity, Chunked\r\n\r\n1\r\na\r\n0\r\n\r\n`, { body: "a" }],
    [
      "chunks in spite of a length, and then distrusts the connection",
      `${ok}Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n`,
      { body: "hi", persistent: false },
    ],
    ["a body up to the close", `${ok}\r\nall\r\n\r\n`, { body: "all\r\n\r\n", done: false, endsAtClose: true }],
    ["no body after 204", "HTTP/1.1 204 \r\n\r\n", { status: 204, reason: "", persistent: true }],
    ["no body after 304", "HTTP/1.1 304\r\nContent-Length: 9\r\n\r\n", { status: 304, length: 0 }],
    ["no further than a 101", "HTTP/1.1 101 Go\r\n\r\n\x81\x00", { status: 101, rest: "\x81\x00", persistent: false }],
    [
      "past interim responses",
      "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Hints\r\nLink: a\r\n\r\nHTTP/1.1 204 No\r\n\r\n",
      { interim: [100, 103], status: 204, headers: [] },
    ],
    ["past blank lines before the status", "\r\n\nHTTP/1.1 204 No\r\n\r\n", { status: 204 }],
    ["bare line feeds", "HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n2\nhi\n0\nA: b\n\n", { body: "hi" }],
    [
      "folded, padded, empty and repeated headers",
      "HTTP/1.1 204 No\r\nA: one\r\n\t two \r\n  three\r\nb :\t x:y \r\nC:\r\nD:\r\n late\r\nA: 2\r\n\r\n",
      { headers: ["A: one two three", "b: x:y", "C: ", "D: late", "A: 2"] },
    ],
    [
      "UTF-8 where it is valid, and Latin-1 elsewhere",
      "HTTP/1.1 204 Succ\xe8s\r\nA: voil\xc3\xa0\r\nB: caf\xe9\r\n\r\n",
      { reason: "Succès", headers: ["A: voilà", "B: café"] },
    ],
    ["that 1.0 closes", "HTTP/1.0 204 No\r\n\r\n", { version: "1.0", persistent: false }],
    ["that 1.0 stays when it says so", "HTTP/1.0 204 No\r\nConnection: Keep-Alive\r\n\r\n", { persistent: true }],
    ["that 1.1 closes when it says so", "HTTP/1.1 204 No\r\nConnection: x, Close\r\n\r\n", { persistent: false }],
  ])("%s", (_, text, expected) => {
    for (const pieces of splits(text)) expect(parse(pieces)).toMatchObject({ done: true, rest: "", ...expected });
  });

  test.each(["Content-Length: 5", "Transfer-Encoding: chunked"])("no body for HEAD, with %s", (header) => {
    for (const pieces of splits(`${ok}${header}\r\n\r\n`)) {
      expect(parse(pieces, "HEAD")).toMatchObject({ done: true, length: 0, persistent: true });
    }
  });
});

test.each([
  ["SSH-2.0-Server\r\n", /status line/],
  ["\x15\x03\x01\x00\x02", /status line/],
  ["HTTP/2 200\r\n\r\n", /status line/],
  ["HTTP/1.1 20 OK\r\n\r\n", /status line/],
  ["HTTP/1.1 2000\r\n\r\n", /status line/],
  [`${ok}no colon\r\nA: b\r\n\r\n`, /a name, a colon and a value/],
  [`${ok}: nameless\r\n\r\n`, /a name, a colon and a value/],
  [`${ok}A: b\0c\r\n\r\n`, /NUL/],
  [`${ok}A: b\rC: d\r\n\r\n`, /carriage return/],
  [`${ok}Content-Length: 1\r\nContent-Length: 2\r\n\r\n`, /lengths that disagree/],
  ...["-1", "+1", "0x1", "1.0", "1 1", "", "9".repeat(20)].map((n) => [
    `${ok}Content-Length: ${n}\r\n\r\n`,
    /not a number/,
  ]),
  [`${ok}Transfer-Encoding: gzip, chunked\r\n\r\n`, /not supported/],
  ...["", "xyz", "-1", "0x2", "2 2", "f".repeat(16)].map((size) => [`${chunked}${size}\r\n`, /start with its size/]),
  [`${chunked}1\r\nhi\r\n`, /longer than its size/],
  [`${chunked}0\r\nbad trailer\r\n\r\n`, /a name, a colon and a value/],
])("refuses %j, however it is split", (text, reason) => {
  for (const pieces of splits(text)) expect(() => parse(pieces)).toThrow(reason);
});

test.each([
  ["one header", `${ok}A: `, "a", /larger than 1 MiB/],
  ["headers", ok, "A: b\r\n", /larger than 1 MiB/],
  ["blank lines", "", "\r\n", /larger than 1 MiB/],
  ["interim responses", "", "HTTP/1.1 102 Wait\r\n\r\n", /larger than 1 MiB/],
  ["trailers", `${chunked}0\r\n`, "A: b\r\n", /larger than 1 MiB/],
  ["a chunk size", chunked, "0", /too long/],
  ["chunk extensions", chunked, `1;${"e".repeat(1000)}\r\na\r\n`, /too long/],
])("gives up on an endless run of %s", (_, start, unit, reason) => {
  const block = unit.repeat(Math.ceil(65536 / unit.length));
  expect(() => parse([start, ...Array(17).fill(block)])).toThrow(reason);
});

describe("on generated responses", () => {
  const field = fc.tuple(fc.stringMatching(/^X-[\w!#$%&'*+.^`|~-]{1,8}$/), fc.stringMatching(/^[ \t!-~]{0,20}$/));
  const fields = fc.array(field, { maxLength: 5 }).map((all) => all.map(([k, v]) => `${k}:${v}\r\n`).join(""));
  const data = fc.uint8Array({ minLength: 1, maxLength: 40 }).map((bytes) => Buffer.from(bytes).toString("latin1"));
  const chunk = fc
    .tuple(data, fc.constantFrom("", ";a", ";a=b", ';a="b c"'))
    .map(([text, extension]) => `${text.length.toString(16)}${extension}\r\n${text}\r\n`);
  const rest = fc.oneof(
    data.map((text) => `Content-Length: ${text.length}\r\n\r\n${text}`),
    data.map((text) => `\r\n${text}`),
    fc
      .tuple(fc.array(chunk), fields)
      .map(([all, end]) => `Transfer-Encoding: chunked\r\n\r\n${all.join("")}0\r\n${end}\r\n`),
  );
  const response = fc
    .tuple(
      fc.constantFrom("", "HTTP/1.1 100 Continue\r\n\r\n", "HTTP/1.1 103 Hints\r\nLink: </a>\r\n\r\n"),
      fc.constantFrom("HTTP/1.1 200 OK", "HTTP/1.1 404 Not Found", "HTTP/1.0 500 ", "HTTP/1.1 999 a  b"),
      fields,
      rest,
    )
    .map(([interim, status, headers, end]) => `${interim}${status}\r\n${headers}${end}`);

  function parseWithNode(text) {
    const socket = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
    const paired = (raw) => raw.flatMap((name, at) => (at % 2 === 0 ? [`${name}: ${raw[at + 1]}`] : []));
    socket.push(bytesOf(text));
    socket.push(null);
    return new Promise((resolve, reject) => {
      const read = async (message) => ({
        body: (await buffer(message)).toString("latin1"),
        version: message.httpVersion,
        status: message.statusCode,
        reason: message.statusMessage,
        headers: paired(message.rawHeaders),
        trailers: paired(message.rawTrailers),
      });
      request({ createConnection: () => socket }, (message) => resolve(read(message)))
        .on("error", reject)
        .end();
    });
  }

  test("agrees with Node's parser", async () => {
    await fc.assert(
      fc.asyncProperty(response, fc.nat(), async (text, cut) => {
        const at = cut % text.length;
        expect(parse([text.slice(0, at), text.slice(at)])).toMatchObject(await parseWithNode(text));
      }),
    );
  });

  test("reaches one verdict on a damaged response, whole or byte by byte, and throws only failures", () => {
    const verdict = (pieces) => {
      try {
        return parse(pieces);
      } catch (error) {
        return error instanceof Failure ? "refused" : expect.unreachable(String(error));
      }
    };
    fc.assert(
      fc.property(response, fc.nat(), fc.constantFrom("", "\r", "\n", ":", " ", "\0", "9"), (text, place, damage) => {
        const at = place % text.length;
        const damaged = text.slice(0, at) + damage + text.slice(at + 1);
        expect(verdict([...damaged])).toEqual(verdict([damaged]));
      }),
      { numRuns: 1000 },
    );
  });
});
