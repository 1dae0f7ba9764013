import type { Host } from "../../model/host.ts";
import type { Output } from "../../report/output.ts";
import { checkReady } from "../../workspace/check-ready.ts";
import type { Workspace } from "../../workspace/open.ts";
import type { Suite } from "../../workspace/suite.ts";
import type { Ledger } from "../../workspace/watch/ledger.ts";
import { choicesHere } from "../cluster/flags.ts";
import type { Invocation } from "../define-command.ts";
import { openWorkspaceFor, terminalIn } from "../flags/workspace.ts";
import { showDiagnostics } from "../show-failure.ts";
import type { Terminal } from "../terminal.ts";
import { tuneFor } from "../tuning.ts";
import type { RunFlags } from "./flags.ts";
import { warningsAbout } from "./idle-flags.ts";
import type { ApiCheck } from "./openapi.ts";
import { asksForOpenApi } from "./openapi-flags.ts";
import { outputForPeople, type Report, reportsFor } from "./reporters.ts";

interface Prepared {
  readonly workspace: Workspace;
  /** With `--shard`, only that part. */
  readonly suite: Suite;
  readonly terminal: Terminal;
  readonly reports: readonly Report[];
  readonly forPeople: Output;
  readonly api: ApiCheck | undefined;
}

/** Reads all that a run needs, so that what is wrong shows before any request. A ledger notes the files. */
export async function prepare(invocation: Invocation<RunFlags>, ledger?: Ledger, ask?: Host["ask"]): Promise<Prepared> {
  const { flags, operands } = invocation;
  const workspace = await openWorkspaceFor(
    { ...choicesHere(flags), beforeParse: ledger ? undefined : tuneFor },
    { env: invocation.terminal.env, ask, ledger },
  );
  const terminal = terminalIn(workspace, invocation);
  const reports = reportsFor(flags, workspace.config);

  const whole = await workspace.load([...operands, ...flags.globs]);
  const warnings = [...warningsAbout(invocation, workspace.config), ...whole.warnings];
  if (warnings.length > 0) await showDiagnostics(warnings, terminal.stderr);
  await checkReady(whole, flags, workspace.host);
  const suite = flags.shard
    ? (await import("../cluster/shard.ts")).shardOf(whole, flags.shard, terminal.stderr)
    : whole;
  const canMerge = reports.some(({ format }) => format === "json");
  const api =
    suite.plans.length > 0 && asksForOpenApi(flags)
      ? await (await import("./openapi.ts")).openApiCheck(flags, { workspace, suite, terminal, ledger, canMerge })
      : undefined;
  return { workspace, suite, terminal, reports, forPeople: outputForPeople(reports, flags, terminal), api };
}
