// Measures whole processes against a baseline from the same run. `npm run bench -- NAME…` picks cases.
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { cases as timedCases } from "./cases.js";
import { growthCase } from "./growth.js";
import { loadCases } from "./load.js";
import { compare, isInstalled, medianRatio, spreadOfRatios } from "./measure.js";
import { startServers } from "./servers.js";

const cases = [...timedCases, growthCase, ...loadCases];
const names = process.argv.slice(2);
const unknown = names.filter((name) => !cases.some((each) => each.name === name));
if (unknown.length > 0) {
  console.error(`There is no case ${unknown.join(", ")}. Choose from: ${cases.map(({ name }) => name).join(", ")}`);
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), "pelt-bench-"));
const servers = await startServers(folder);
console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
try {
  for (const each of cases.filter(({ name }) => names.length === 0 || names.includes(name))) {
    await (each.measure ? reportRows(each) : report(each));
  }
} finally {
  servers.stop();
  rmSync(folder, { recursive: true, force: true });
}

async function report({ name, title, goal, memoryGoal, runs, prepare }) {
  const { baseline, pelt, peers = [] } = prepare(folder, servers);
  const contenders = [baseline, { label: "pelt", ...pelt }, ...peers.filter(({ command }) => isInstalled(command[0]))];
  const results = await compare(contenders, runs, folder);
  console.log(`${title} (${name}, median of ${runs})`);
  for (const { label, milliseconds, samples, error } of results) {
    const baselines = baseline.command ? results[0].samples : samples.map(() => baseline.milliseconds);
    const ratio = samples.length > 0 ? medianRatio(samples, baselines) : 1;
    const spread = label === "pelt" && !error ? spreadOfRatios(samples, baselines) : "";
    const figures = error ?? `${milliseconds.toFixed(0).padStart(6)} ms  ${ratio.toFixed(2).padStart(5)}x${spread}`;
    const verdict = label === "pelt" && goal ? judge(!error && ratio <= goal, `${goal}x`) : "";
    console.log(`  ${label.padEnd(28)}${figures}${verdict}`);
  }
  if (memoryGoal) {
    const { peakMegabytes } = results[1];
    const verdict = judge(peakMegabytes <= memoryGoal, `${memoryGoal} MB`);
    console.log(`  ${"pelt's peak memory".padEnd(28)}${peakMegabytes.toFixed(0).padStart(6)} MB        ${verdict}`);
  }
  console.log();
}

async function reportRows({ name, title, measure }) {
  console.log(`${title} (${name})`);
  await measure(folder, servers, (label, figures, goal) => {
    console.log(`  ${label.padEnd(28)}${figures}${goal ? judge(goal.met, goal.shown) : ""}`);
  });
  console.log();
}

function judge(met, shown) {
  if (!met) process.exitCode = 1;
  return `  ${met ? "meets" : "MISSES"} the goal of ${shown}`;
}
