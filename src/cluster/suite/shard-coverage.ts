import { type Diagnostic, Failure } from "../../model/diagnostic.ts";
import type { RunReport, ShardCoverage } from "../../report/cases/case.ts";
import { formatPercent, percentOf } from "../../report/coverage.ts";

/** What fails a run with `--openapi` as a whole. */
export function shortfallsOf(coverage: ShardCoverage): Diagnostic[] {
  const { document, example, operations, reached, checkedNothing, minCoverage = 0 } = coverage;
  if (checkedNothing) {
    const message = `no request matched an operation of ${document}, so nothing was checked against it`;
    return [{ kind: "assert", message, hint: `its paths are like ${example}, on any host` }];
  }
  const percent = percentOf(reached.length, operations);
  const message = `the run reached ${formatPercent(percent)} of the operations, and --min-coverage asks for ${minCoverage}%`;
  return percent < minCoverage ? [{ kind: "assert", message }] : [];
}

/** What the shards reached together, for each document that they were checked against. */
export function mergeCoverage(parts: readonly RunReport[]): ShardCoverage[] {
  const merged = new Map<string, ShardCoverage>();
  for (const part of parts.flatMap(({ shard }) => shard?.openapi ?? [])) {
    const earlier = merged.get(part.document) ?? part;
    if (earlier.operations !== part.operations) {
      throw new Failure("usage", `the shards read different versions of ${part.document}`, {
        hint: "run all of them with the same files",
      });
    }
    const reached = [...new Set([...earlier.reached, ...part.reached])];
    merged.set(part.document, {
      ...part,
      reached,
      checkedNothing: reached.length === 0 && (earlier.checkedNothing || part.checkedNothing),
      minCoverage: Math.max(earlier.minCoverage ?? 0, part.minCoverage ?? 0),
    });
  }
  return [...merged.values()];
}
