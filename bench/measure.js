import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

// Extra certificates add some 50 ms to every start of Node, and a proxy must not see loopback traffic.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_EXTRA_CA_CERTS|NODE_OPTIONS|HURL_.*|.*_proxy)$/i.test(name)),
);

export function isInstalled(program) {
  return spawnSync(program, ["--help"], { stdio: "ignore" }).error === undefined;
}

/**
 * Times each contender `runs` times, in turns so that a slow spell of the machine falls on all of them, after one
 * run to warm the caches. A contender with `milliseconds` in place of a `command` is a computed ideal.
 */
export async function compare(contenders, runs, cwd) {
  const results = contenders.map((contender) => ({ ...contender, samples: [] }));
  for (let round = 0; round <= runs; round++) {
    for (const result of results.filter(({ command, error }) => command && !error)) {
      const { milliseconds, code } = await time(result.command, cwd);
      if (code !== 0) result.error = `failed with exit code ${code}`;
      else if (round > 0) result.samples.push(milliseconds);
    }
  }
  for (const result of results.filter(({ command }) => command)) {
    result.milliseconds = result.error ? Number.NaN : median(result.samples);
    if (result.label === "pelt") result.peakMegabytes = await peakMegabytes(result.command, cwd);
  }
  return results;
}

async function time([program, ...args], cwd) {
  const start = performance.now();
  const [code] = await once(spawn(program, args, { cwd, env, stdio: "ignore", timeout: 300_000 }), "exit");
  return { milliseconds: performance.now() - start, code };
}

/** In a run of its own, so that the probe is in none of the times. */
export async function peakMegabytes([node, ...args], cwd) {
  const probe = join(cwd, "peak.cjs");
  writeFileSync(
    probe,
    'process.on("exit", () => require("fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)));',
  );
  await time([node, "--require", probe, ...args], cwd);
  return (Number(readFileSync(join(cwd, "peak"), "utf8")) * 1024) / 1e6;
}

export function median(samples) {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

/** Of each round's ratio. A machine has slow spells, and two medians taken apart may each come from a different one. */
export function medianRatio(samples, baselines) {
  return median(ratiosOf(samples, baselines));
}

/** Where the middle half of the rounds' ratios lie, as it is printed. */
export function spreadOfRatios(samples, baselines) {
  const ratios = ratiosOf(samples, baselines).sort((a, b) => a - b);
  const quarter = ratios.length >> 2;
  return ` (${ratios[quarter].toFixed(2)} to ${ratios.at(-1 - quarter).toFixed(2)})`;
}

function ratiosOf(samples, baselines) {
  return samples.map((sample, round) => sample / baselines[round]);
}
