import type { Settings } from "../model/settings.ts";
import { actOnEach, makeAttempt } from "./attempt.ts";
import { Delivery } from "./delivery.ts";
import type { Journal } from "./journal.ts";
import { type OpenAttempt, openAttempt } from "./open-attempt.ts";
import { paceOf, pauseBefore, wantsRetry } from "./retry.ts";
import type { Turn } from "./schedule.ts";
import type { StepScope } from "./scope.ts";

/** Makes attempts at a step's request until one is not to be retried. `repeat` counts from 0 within the round. */
export async function tryUntilSettled(
  scope: StepScope,
  settings: Readonly<Settings>,
  repeat: number,
  { number, last }: Turn,
  journal: Journal,
): Promise<"passed" | "failed" | "cancelled"> {
  const { step, round, context } = scope;
  const { run, file, outlets } = context;
  const outlet = last && !step.loop && repeat + 1 === settings.repeat && !journal.failed ? outlets.last : undefined;
  if (repeat > 0) round.settled.clear();
  for (let retry = 0, renewed = false; ; ) {
    run.emit({ kind: "attemptStart", file, step: number, retry });
    const attempt = openAttempt(step, number, settings);
    const own = settings.output === undefined ? undefined : Delivery.toPath(settings.output, scope, settings);
    const final = outlet && !own ? new Delivery(outlet, settings, context, step.span) : undefined;
    await makeAttempt(attempt, scope, own ?? final);
    if (round.cancelled && attempt.failures.length === 0) return "cancelled";
    const { reply, signal } = scope;
    journal.undelivered = reply && !final && outlets.last ? { step, settings, reply } : undefined;
    if (reply && step.keepsReply && step.about?.id !== undefined) context.client.replies.set(step.about.id, reply);

    const renews: boolean = !renewed && mayHaveStaleToken(attempt, scope);
    const pace = step.retry || settings.retries > 0 ? await paceOf(attempt, scope) : undefined;
    const mayRetry = pace !== undefined && retry < pace.retries;
    attempt.retried = !signal.aborted && (renews || (mayRetry && (await wantsRetry(attempt, scope))));
    if (step.lastly && reply && !attempt.retried) await actOnEach(step.lastly, attempt, scope);
    journal.attempt(withRound(attempt, scope, repeat));
    if (!attempt.retried) return attempt.failures.length > 0 ? "failed" : "passed";

    renewed ||= renews;
    if (renews) round.renewCredentials?.();
    else if (pace) await run.host.sleep(pauseBefore(++retry, pace), signal);
  }
}

/** A kept token may have been revoked. That costs one more attempt, which is not among the retries. */
function mayHaveStaleToken({ failures }: OpenAttempt, { reply, round }: StepScope): boolean {
  return failures.length > 0 && reply?.exchange.response.status === 401 && round.renewCredentials !== undefined;
}

function withRound(attempt: OpenAttempt, { round }: StepScope, repeat: number): OpenAttempt {
  const repeats = attempt.settings.repeat;
  // An endless repeat has only a first round, and nothing times infinity is not a number.
  if (round.count > 1 || repeats > 1) attempt.round = (round.index && round.index * repeats) + repeat + 1;
  if (round.warnings.length > 0) attempt.warnings = round.warnings.splice(0);
  return attempt;
}
