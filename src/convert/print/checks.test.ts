import { describe, expect, test } from "vitest";
import { runText } from "../../../test/support/engine.ts";
import { serve } from "../../../test/support/server.ts";
import { printPlan } from "./print.ts";

const documents = [
  { v: 42 },
  { v: "42" },
  { v: 4.5 },
  { v: "abc" },
  { v: "" },
  { v: true },
  { v: null },
  { v: [] },
  { v: [1, 2] },
  { v: ["abc"] },
  { v: [{ n: 1 }, { n: 2 }] },
  { v: [{ n: 1 }, {}] },
  { v: { n: 1 } },
  {},
];

/** The verdicts of a file and of its translation on each document. */
async function verdicts(name, text, language) {
  const server = await serve(({ path }) => ({ json: documents[Number(path.slice(1))], headers: { "X-Count": "7" } }));
  const run = async (files) => {
    const passed = [];
    for (const index of documents.keys()) {
      const { success, plans } = await runText(files, { variables: { url: `${server.url}/${index}`, n: 42 } });
      expect(plans[0].error).toBeUndefined();
      passed.push(success);
    }
    return passed;
  };
  const { plans } = await runText({ [name]: text }, { variables: { url: server.url } });
  const printed = printPlan(plans[0], language);
  return { ...printed, before: await run({ [name]: text }), after: await run({ [`t.${language}`]: printed.text }) };
}

function expectNoWeaker({ before, after, text, lost }) {
  expect(lost, text).toEqual([]);
  expect(
    documents.filter((_, index) => after[index] && !before[index]),
    text,
  ).toEqual([]);
  expect(after, text).toContain(true);
}

describe("an assert passes on no response that its original fails on", () => {
  test.each([
    ...["== 42", '== "42"', '== "abc"', "== true", "== null", "== [1, 2]", "!= 42", "!= null", "not == 42"],
    ...["exists", "not exists", "isString", "isInteger", "isFloat", "isList", "isObject", "isEmpty", "count == 2"],
    ...["count > 0", "contains 1", 'includes "abc"', 'startsWith "a"', "matches /^a.c$/", "nth 1 == 2"],
    ...["each isNumber", "any == 1", 'in ["abc", null]'],
  ])("Hurl's %s", async (test) => {
    expectNoWeaker(await verdicts("t.hurl", `GET {{url}}\nHTTP 200\n[Asserts]\njsonpath "$.v" ${test}\n`, "http"));
  });

  test.each(
    [
      ...["== 42", '== "abc"', "!= 42", '!= "42"', "!= null", "== {{n}}", "> 5", "<= {{n}}", "exists", "!exists"],
      ...["type number", "type null", "type array", "length 2", "length > 0", "length 0", 'contains "b"'],
      ...['!contains "b"', "includes 1", "in [42, 43]", "!in [42, 43]", "!includes 1", "matches /^A/i"],
      ...["each > 0", "each .n > 0", "each .n exists"],
    ]
      .map((test) => `body.v ${test}`)
      .concat([
        "body.v.# == 2",
        "body.v.0.n == 1",
        "body.v.#(n>1).n == 2",
        "body.v.#(n>1)#.n includes 2",
        "header X-Count == 7",
        "header X-Count > 6",
        "status in [200, 201]",
        "status != 500",
        "duration < 60000",
        'body contains "abc"',
        "body type object",
      ]),
  )("hitspec's %s", async (line) => {
    expectNoWeaker(await verdicts("t.http", `GET {{url}}\n\n>>>\nexpect ${line}\n<<<\n`, "hurl"));
  });

  test.each([
    "?? body v == 42",
    "?? body v.length == 2",
    "?? body v isTrue",
    "?? status == 200",
    'HTTP/1.1 200\nContent-Type: application/json\n\n{"v": [{"n": 1}]}',
  ])("another dialect's %j", async (check) => {
    for (const language of ["hurl", "http"]) {
      const found = await verdicts("t.http", `GET {{url}}\n\n${check}\n`, language);
      expectNoWeaker(found);
    }
  });
});

describe("a check and a capture of the same variable keep their order", () => {
  const [check, capture] = [">>>\nexpect body.v == {{v}}\n<<<\n", ">>>capture\nv from body.v\n<<<\n"];
  test.each(["hurl", "http"])("in %s", async (language) => {
    const checkFirst = await verdicts("t.http", `@v = abc\n\nGET {{url}}\n\n${check}${capture}`, language);
    expectNoWeaker(checkFirst);
    const captureFirst = await verdicts("t.http", `@v = abc\n\nGET {{url}}\n\n${capture}${check}`, language);
    expect(captureFirst.after[0], captureFirst.text).toBe(true);
  });
});

describe("a check that is lost is listed, stays as a comment, and fails", () => {
  test.each([
    ["t.hurl", "GET {{url}}\nHTTP 200\n[Asserts]\nsha256 exists\n", "http", "sha256 exists"],
    ["t.hurl", "GET {{url}}\nHTTP 200\n[Asserts]\nstatus == 200 or status == 201\n", "http", "or status == 201"],
    ["t.http", "GET {{url}}\n\n> {% client.test('fine', () => {}); %}\n", "hurl", "client.test('fine'"],
    ["t.http", "GET {{url}}\n\n>>>\nexpect body.@keys !includes x\n<<<\n", "hurl", "expect body.@keys"],
  ])("%s: %j", async (name, text, language, quotation) => {
    const { before, after, lost, text: printed } = await verdicts(name, text, language);
    expect(before).not.toContain(false);
    expect(after).not.toContain(true);
    expect(lost).toMatchObject([{ kind: "warning", span: { source: { name } } }]);
    expect(printed.split("\n").find((line) => line.includes(quotation))).toMatch(/^#/);
  });
});
