import { expect, it } from "vitest";
import { imported, languages } from "../../../test/support/imports.ts";
import { serve } from "../../../test/support/server.ts";

it.each(languages)("a field's name with + and %% reaches the server as it is, from a %s file", async (language) => {
  const server = await serve();
  const name = "a+b %41[]";
  const schema = { type: "object", required: [name], properties: { [name]: { type: "string", example: "1" } } };
  const post = {
    parameters: [{ name, in: "query", required: true, example: "1", schema: { type: "string" } }],
    requestBody: { content: { "application/x-www-form-urlencoded": { schema } } },
    responses: { 200: { description: "ok" } },
  };
  const openapi = { openapi: "3.0.0", info: { title: "A" }, servers: [{ url: server.url }], paths: { "/": { post } } };
  const body = { mode: "urlencoded", urlencoded: [{ key: `${name}{{n}}`, value: "1" }] };
  const postman = {
    info: { name: "A", schema: "https://schema.getpostman.com/json/collection/v2.1.0/collection.json" },
    variable: [{ key: "n", value: "2" }],
    item: [{ name: "a", request: { method: "POST", url: server.url, body } }],
  };
  for (const document of [openapi, postman]) await (await imported(document, language)).run();
  const [first, second] = server.requests;
  const names = [first.target.slice(1), first.text, second.text].flatMap((text) => [
    ...new URLSearchParams(text).keys(),
  ]);
  expect(names).toEqual([name, name, `${name}2`]);
});
