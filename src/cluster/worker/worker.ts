import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { Failure } from "../../model/diagnostic.ts";
import { version } from "../../model/version.ts";
import { type JobData, type Problem, prefix, type QueueName, type Task, timing } from "../protocol.ts";
import { connect, type RedisAddress, redisFailure } from "../redis.ts";
import { Assignment } from "./assignment.ts";
import { type Machine, openOrder } from "./open-order.ts";
import { makeShare, runTests } from "./tasks.ts";

interface WorkerOptions extends Machine {
  readonly address: RedisAddress;
  /** How many jobs of tests run at once. */
  readonly concurrency: number;
  /** Tests in progress still run to their end. A share of a load ends at once. */
  readonly signal: AbortSignal;
  log(line: string): void;
}

/** A job whose worker has died goes to another, though not for ever: it may be what kills them. */
const recovery = {
  lockDuration: timing.silence,
  lockRenewTime: 2 * timing.heartbeat,
  stalledInterval: timing.heartbeat,
  maxStalledCount: 2,
};

/** Takes jobs until the signal fires. */
export async function work(options: WorkerOptions): Promise<void> {
  const { address, concurrency, signal, log } = options;
  // In containers, host names and process ids both repeat.
  const name = `${hostname()}-${randomBytes(3).toString("hex")}`;
  const redis = await connect(address, { lasting: true });
  let trouble = "";
  const complain = (error: unknown): void => {
    const { message } = redisFailure("trouble with", address, error);
    if (message !== trouble) log(message);
    trouble = message;
  };
  const take = (queue: QueueName, atOnce: number): Worker<JobData> =>
    new Worker<JobData>(queue, ({ data }) => carryOut(data, redis, name, options), {
      ...recovery,
      connection: redis,
      prefix,
      concurrency: atOnce,
      skipVersionCheck: true,
    }).on("error", complain);
  const workers = [take("tests", concurrency), take("load", 1)];

  await Promise.all(workers.map((worker) => worker.waitUntilReady()));
  log(`Worker ${name} (pelt ${version}) is ready for jobs from ${address.shown}`);
  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
  log("Stopping once the jobs in progress are done");
  await Promise.all(workers.map((worker) => worker.close(redis.status !== "ready")));
  redis.disconnect();
}

async function carryOut(job: JobData, redis: Redis, name: string, options: WorkerOptions): Promise<void> {
  const assignment = new Assignment(redis, job, name);
  try {
    if (!(await assignment.accept())) return;
    if (job.version !== version) {
      throw new Failure("config", `it is pelt ${version}, and refuses a job from pelt ${job.version}`, {
        hint: "install the same version on every machine",
      });
    }
    const { task } = job;
    options.log(`Running ${describe(task)}`);
    if ("files" in task) await runTests(await openOrder(assignment, options, task.files), assignment, task.depth);
    else await makeShare(await openOrder(assignment, options), task.shape, assignment, options.signal);
  } catch (error) {
    const problem = problemOf(error);
    options.log(`Gave up a job: ${error instanceof Failure ? problem.message : error}`);
    await assignment.tell({ kind: "refused", problem });
  } finally {
    assignment.close();
  }
}

function describe(task: Task): string {
  if ("files" in task) return task.files.join(", ");
  return `share ${task.shape.share.index + 1} of ${task.shape.share.count} of a load`;
}

/** The text of a bug has not been masked, so it stays on this machine. */
function problemOf(error: unknown): Problem {
  if (!(error instanceof Failure))
    return { kind: "runtime", message: "it met a fault of its own", hint: "see its log" };
  const { kind, message, hint } = error.diagnostic;
  return { kind, message, hint };
}
