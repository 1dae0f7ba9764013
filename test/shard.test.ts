import { describe, expect, it } from "vitest";
import { folderWith, pelt } from "./support/cli.ts";
import { serve } from "./support/server.ts";

describe("--shard and pelt merge", () => {
  it("add up to the whole run, with its exit code", async () => {
    const api = await serve({ "/a": {} });
    const cwd = folderWith({ "a.hurl": `GET ${api.url}/a\nHTTP 200\n`, "b.hurl": `GET ${api.url}/b\nHTTP 200\n` });
    const shard = (number) =>
      pelt(["run", "--shard", `${number}/3`, "--json", "--output-file", `out/${number}.json`], { cwd });
    const shards = await Promise.all([1, 2, 3].map(shard));
    expect(shards.map(({ code }) => code)).toEqual([0, 1, 0]);
    expect(shards[2].stderr).toContain("Shard 3/3 is empty");

    const merged = await pelt(["merge", "out", "out/1.json", "--json"], { cwd });
    expect([merged.code, JSON.parse(merged.stdout).summary]).toEqual([
      1,
      { total: 2, passed: 1, failed: 1, skipped: 0 },
    ]);
    expect((await pelt(["merge", "out/*.json"], { cwd })).stdout).toContain("--> b.hurl:2:6");
    expect((await pelt(["merge", "out", "-o", "junit"], { cwd })).stdout).toContain("<testsuites");
    expect(await pelt(["merge", "out/1.json", "out/3.json"], { cwd })).toMatchObject({
      code: 64,
      stdout: "",
      stderr: expect.stringContaining("the report of shard 2/3 is missing\n"),
    });
    expect((await pelt(["merge", "out/1.json"], { cwd })).stderr).toContain("shard 2/3 is missing, and 1 more");
  });

  describe("with --openapi", () => {
    /** Each path is asked for by a shard of its own. */
    async function sharded(paths, ...flags) {
      const api = await serve(() => ({}));
      const operation = { get: { responses: { 200: { description: "ok" } } } };
      const document = {
        openapi: "3.0.0",
        info: { title: "A", version: "1" },
        paths: { "/a": operation, "/b": operation },
      };
      const tests = paths.map((path, at) => [`${at}.hurl`, `GET ${api.url}${path}\nHTTP 200\n`]);
      const cwd = folderWith({ "api.json": JSON.stringify(document), ...Object.fromEntries(tests) });
      const run = (at, ...more) =>
        pelt(["run", "--openapi", "api.json", "--shard", `${at}/2`, ...flags, ...more], { cwd });
      const shards = await Promise.all([1, 2].map((at) => run(at, "--json", "--output-file", `out/${at}.json`)));
      return { run, shards, merged: await pelt(["merge", "out"], { cwd }) };
    }

    it.each([
      [["/a", "/b"], ["--min-coverage", "100"], 0, /^$/],
      [["/a", "/a"], ["--min-coverage", "100"], 1, /reached 50% of the operations/],
      [["/a", "/other"], [], 0, /^$/],
      [["/other", "/other"], [], 1, /no request matched an operation of api.json/],
    ])("leave the verdict on %j %j to the merge", async (paths, flags, code, message) => {
      const { shards, merged } = await sharded(paths, ...flags);
      expect(merged).toMatchObject({ code, stderr: expect.stringMatching(message) });
      expect(shards.map(({ code }) => code)).toEqual([0, 0]);
      expect(shards[1].stderr).toContain("pelt merge judges the shards together");
    });

    it("do not pass over a shortfall when there is no report to merge", async () => {
      const { run } = await sharded(["/a", "/other"]);
      expect(await run(1, "--min-coverage", "10")).toMatchObject({
        code: 64,
        stderr: expect.stringContaining("whole suite"),
      });
      expect(await run(2)).toMatchObject({ code: 1, stderr: expect.stringContaining("no request matched") });
    });
  });

  it("read a report that a shell saved in another encoding", async () => {
    const { stdout } = await pelt(["run", "--json"], { files: { "a.http": `### café\nGET ${(await serve()).url}\n` } });
    const files = { "a.json": Buffer.from(`\ufeff${stdout}`, "utf16le"), "b.json": Buffer.from(stdout, "latin1") };
    const merged = await pelt(["merge", ".", "--json"], { files });
    expect(JSON.parse(merged.stdout).tests.map(({ name }) => name)).toEqual(["café", "café"]);
    expect(merged.stderr).toMatch(/^warning: b\.json:\d+: this is not UTF-8/);
  });

  it.each([
    [["run", "--shard", "5/4"], 64, "as 2/4"],
    [["run", "--workers", "2"], 64, "--workers needs --redis"],
    [["merge"], 64, "no report to merge"],
    [["merge", "other.json"], 2, "is not the JSON report of a run"],
  ])("refuse %j", async (args, code, message) => {
    const result = await pelt(args, { files: { "other.json": "{}" } });
    expect(result).toMatchObject({ code, stderr: expect.stringContaining(message) });
  });
});
