// What a short run reads from disk. scripts/build/late-chunks.js says why it matters.
import { execFile, execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { cliPath, folderWith, pelt } from "./support/cli.ts";
import { serve } from "./support/server.ts";

const folder = join(dirname(cliPath), "chunks");
const chunks = readdirSync(folder).filter((name) => /^(?:core|late)-.*\.js$/.test(name));
const probe = `process.on("exit", () => console.log(Object.keys(require.cache).join("\\n")));`;
const groupsIn = (paths) => [...paths.matchAll(/chunks[/\\](late-[a-z]+|[a-z]+)/g)].map(([, name]) => name).sort();

test("the build has a core, and groups that are read late", () => {
  expect(groupsIn(chunks.map((name) => `chunks/${name}`).join("\n"))).toEqual([
    "core",
    "late-expressions",
    "late-failures",
    "late-options",
    "late-output",
  ]);
});

// A chunk that is read in the middle of another would find that one's exports still empty.
test.each(chunks)("reading %s reads no other late chunk", (name) => {
  const script = `${probe} require(${JSON.stringify(join(folder, name))})`;
  const read = groupsIn(execFileSync(process.execPath, ["-e", script], { encoding: "utf8" }));
  expect(read).toEqual([...new Set(["core", ...groupsIn(`chunks/${name}`), "rolldown"])]);
});

test.each([
  ['jsonpath "$.ids[0]" == 1', 0, []],
  ['jsonpath "$.ids" count == 1', 0, ["late-expressions"]],
  ['jsonpath "$.ids[0]" == 2', 4, ["late-expressions", "late-failures"]],
])("a file with %s reads only the groups that it calls", async (assert, code, groups) => {
  const { url } = await serve(() => ({ body: '{"ids":[1]}' }));
  const files = { "a.hurl": `GET ${url}\nHTTP 200\n[Asserts]\n${assert}\n`, "probe.cjs": probe };
  const result = await pelt(["--test", "a.hurl"], { files, env: { NODE_OPTIONS: "--require ./probe.cjs" } });
  expect([result.code, groupsIn(result.stdout).filter((name) => name.startsWith("late-"))]).toEqual([code, groups]);
});

test.skipIf(process.platform === "win32").each([
  ["--test", "--repeat", "60", "--jobs", "60"],
  ["load", "--vus", "60", "--duration", "1s", "--threads", "1"],
])("%s still reads the code that words a failure, when its sockets use up the descriptors", async (...args) => {
  const { url } = await serve(() => ({ json: { id: 1 }, headers: { "Set-Cookie": "a=b" } }));
  const cwd = folderWith({ "a.hurl": `GET ${url}\nHTTP 200\n[Asserts]\njsonpath "$.id" == 2\n` });
  const command = ["-c", 'ulimit -n 50 && exec "$@"', "sh", process.execPath, cliPath, ...args, "a.hurl"];
  const output = await new Promise((resolve) =>
    execFile("sh", command, { cwd, env: { PATH: process.env.PATH, HOME: cwd } }, (_, out, err) => resolve(out + err)),
  );
  expect(output).toMatch(/cannot connect to \S+: too many open files/);
  expect(output).toContain("$.id is 1, not 2");
  expect(output).not.toContain("EMFILE");
});
