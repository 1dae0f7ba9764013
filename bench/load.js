import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { env, isInstalled, median, medianRatio, peakMegabytes, spreadOfRatios } from "./measure.js";

const connections = 50;
const seconds = 10;
/** A shared machine changes pace within a round, by more than the contenders differ. */
const rounds = 15;
/** wrk only shows the limit, and no goal rests on it. */
const wrkRounds = 3;
const askedRate = 2000;

const node = process.execPath;
const pelt = (...args) => [node, resolve("dist/cli.js"), "load", "load.hurl", "--json", "--quiet", ...args];
const flatOut = (time) => pelt("--vus", `${connections}`, "--duration", `${time}s`);

/** Each prints its rows with `row(label, figures, goal)`, where a goal is `{ met, shown }`. */
export const loadCases = [
  {
    name: "load",
    title: `Load on ${connections} connections with 3 asserts, in requests a second (median of ${rounds})`,
    async measure(folder, servers, row) {
      const runs = { autocannon: [], pelt: [], wrk: [] };
      const url = prepare(folder, servers);
      let [counted, seen] = [0, 0];
      for (let round = 0; round < rounds; round++) {
        runs.autocannon.push(await autocannon(url));
        const run = await countedByServer(flatOut(seconds), folder, servers);
        runs.pelt.push(run.rps);
        counted += run.counted;
        seen += run.seen;
        if (round < wrkRounds && isInstalled("wrk")) runs.wrk.push(await wrk(url));
      }
      for (const [label, samples] of Object.entries(runs).filter(([, { length }]) => length > 0)) {
        const ratio = medianRatio(samples, runs.autocannon);
        const spread = label === "pelt" ? spreadOfRatios(samples, runs.autocannon) : "";
        const goal = label === "pelt" ? { met: ratio >= 1.2, shown: "1.2x" } : undefined;
        row(label, `${whole(median(samples))} /s  ${ratio.toFixed(2).padStart(5)}x${spread}`, goal);
      }
      row("pelt's count, less nginx's", `${whole(counted - seen)} of ${seen}`, { met: counted === seen, shown: "0" });
    },
  },
  {
    name: "load-rate",
    title: `Load at ${askedRate} requests a second, as nginx counts them`,
    async measure(folder, servers, row) {
      prepare(folder, servers);
      const command = pelt("--rate", `${askedRate}`, "--duration", `${seconds}s`);
      const achieved = (await countedByServer(command, folder, servers)).seen / seconds;
      const off = Math.abs(achieved / askedRate - 1);
      row("pelt", `${whole(achieved)} /s  ${(100 * off).toFixed(2)}% off`, { met: off <= 0.02, shown: "2%" });
    },
  },
  {
    name: "load-memory",
    title: `Peak memory under load on ${connections} connections`,
    async measure(folder, servers, row) {
      prepare(folder, servers);
      const short = await peakMegabytes(flatOut(6), folder);
      const long = await peakMegabytes(flatOut(60), folder);
      row("6 s", `${whole(short)} MB`);
      row("60 s", `${whole(long)} MB  ${(long / short).toFixed(2).padStart(5)}x`, {
        met: long / short <= 1.2,
        shown: "1.2x",
      });
    },
  },
];

function prepare(folder, { fast }) {
  const url = `${fast}/users/1`;
  const asserts = 'jsonpath "$.id" == 4217\njsonpath "$.roles[0]" == "admin"';
  writeFileSync(join(folder, "load.hurl"), `GET ${url}\nHTTP 200\n[Asserts]\n${asserts}\n`);
  return url;
}

async function countedByServer(command, folder, servers) {
  const before = await servers.served();
  const { requests, assertions, rates } = JSON.parse(await outputOf(command, folder));
  if (requests.failed + assertions.failed > 0 || assertions.checked !== requests.total) {
    throw new Error("pelt did not check and pass every response");
  }
  return { rps: rates.rps, counted: requests.total, seen: (await servers.served()) - before };
}

async function autocannon(url) {
  const script = resolve("node_modules/autocannon/autocannon.js");
  const output = await outputOf([node, script, "--json", "-c", `${connections}`, "-d", `${seconds}`, url]);
  return JSON.parse(output).requests.average;
}

async function wrk(url) {
  const output = await outputOf(["wrk", "-t1", `-c${connections}`, `-d${seconds}s`, url]);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(output)[1]);
}

async function outputOf([program, ...args], cwd) {
  return (await promisify(execFile)(program, args, { cwd, env })).stdout;
}

function whole(figure) {
  return figure.toFixed(0).padStart(6);
}
