import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Session } from '../session.ts';
import { printJson, say } from '../terminal.ts';
import { findInputs, readList } from './inputs.ts';
import { planJobs, shardOf, type Shard } from './jobs.ts';
import { runJobs } from './run-jobs.ts';
import { allocatedThreads, readPlan, submit, type Plan, type SlurmOptions } from './slurm.ts';
import { checkReport, closingLines, exitCodeOf, summaryOf, writeReport, type Result } from './summary.ts';
import { createTemplate, type TemplateOptions } from './template.ts';

export interface BatchOptions extends TemplateOptions, SlurmOptions {
  readonly list?: string;
  readonly shard?: Shard;
  readonly slurm?: boolean;
  /** How the tasks of a job array get their work. */
  readonly plan?: string;
}

const NO_MATCH = 'no model was found there';

/** Returns the exit code. */
export async function batch(session: Session, words: readonly string[], options: BatchOptions): Promise<number> {
  const { shard, slurm, quiet, json } = options;
  if (slurm && shard) throw new InputError('--slurm makes its own shards, so leave out --shard');
  if (!slurm && (options.slurmTasks || options.slurmOption))
    throw new InputError('--slurm-tasks and --slurm-option need --slurm');
  const { unmatched, ...plan } = options.plan
    ? { unmatched: [], ...readPlan(options.plan) }
    : await makePlan(words, options);
  const report = slurm ? options.report : options.report?.replaceAll('{shard}', String(shard?.index ?? 1));
  if (report !== undefined) {
    const used = plan.jobs.flatMap(({ path, outputs }) => [
      path,
      ...outputs,
      ...outputs.map((output) => `${output}.json`),
    ]);
    await checkReport(report, [...used, options.graph ?? [], options.list ?? []].flat());
  }
  for (const word of unmatched) say(`error: ${word}: ${NO_MATCH}`);

  if (slurm) {
    const { code, ...submission } = await submit(plan, options, session.dist);
    const { job, tasks, logs } = submission;
    if (!quiet)
      say(
        `Submitted ${formatCount(plan.jobs.length)} files as Slurm job ${job} of ${tasks} tasks; its logs go to ${logs}`,
      );
    if (code !== 0) say(`error: a task of Slurm job ${job} failed; see its log in ${logs}`);
    if (json) printJson(submission);
    return code || (unmatched.length > 0 ? 2 : 0);
  }

  const jobs = shard ? shardOf(plan.jobs, shard) : plan.jobs;
  const threads = options.threads ?? allocatedThreads();
  const results = await runJobs(session, plan.template, jobs, { ...options, threads });
  const summary = summaryOf([...unmatched.map(failureOf), ...results], process.uptime());
  if (!quiet || summary.failed > 0) for (const line of closingLines(summary)) say(line);
  if (json) printJson(summary);
  if (report !== undefined) await writeReport(report, summary);
  return exitCodeOf(summary);
}

async function makePlan(words: readonly string[], options: BatchOptions): Promise<Plan & { unmatched: string[] }> {
  const template = await createTemplate(options, (message) => say(`warning: ${message}`));
  const all = [...words, ...(options.list === undefined ? [] : await readList(options.list))];
  if (all.length === 0) throw new InputError('There are no inputs: give files, folders, globs or a --list of them');
  const { inputs, unmatched } = await findInputs(all);
  if (inputs.length === 0) throw new InputError(`${unmatched.join(', ')}: ${NO_MATCH}`);
  return { template, jobs: planJobs(template, inputs), unmatched };
}

function failureOf(input: string): Result {
  return { input, status: 'failed', outputs: [], seconds: 0, warnings: [], error: `${input}: ${NO_MATCH}`, code: 2 };
}
