import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Session } from '../session.ts';
import { printJson, say } from '../terminal.ts';
import { chooseTemplates, sortByFit } from './graphs.ts';
import { findInputs, readList } from './inputs.ts';
import { planItems, shardOf, type Shard } from './items.ts';
import { runItems } from './run-items.ts';
import type { Unreadable } from './search.ts';
import { allocatedThreads, readPlan, submit, type Plan, type SlurmOptions } from './slurm.ts';
import { checkReport, closingLines, exitCodeOf, summaryOf, writeReport, type Result } from './summary.ts';
import type { TemplateOptions } from './template.ts';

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
  const { failures, ...plan } = options.plan
    ? { failures: [], ...readPlan(options.plan) }
    : await makePlan(words, options);
  const report = slurm ? options.report : options.report?.replaceAll('{shard}', String(shard?.index ?? 1));
  if (report !== undefined) {
    const used = plan.items.flatMap(({ path, outputs }) => [
      path,
      ...outputs,
      ...outputs.map((output) => `${output}.json`),
    ]);
    await checkReport(report, [...used, options.graph ?? [], options.list ?? []].flat());
  }
  for (const { error } of failures) say(`error: ${error}`);

  if (slurm) {
    const { code, ...submission } = await submit(plan, options, session.dist);
    const { job, tasks, logs } = submission;
    if (!quiet)
      say(
        `Submitted ${formatCount(plan.items.length)} files as Slurm job ${job} of ${tasks} tasks; its logs go to ${logs}`,
      );
    if (code !== 0) say(`error: a task of Slurm job ${job} failed; see its log in ${logs}`);
    if (json) printJson(submission);
    return code || (failures.length > 0 ? 2 : 0);
  }

  const items = shard ? shardOf(plan.items, shard) : plan.items;
  const threads = options.threads ?? allocatedThreads();
  const results = await runItems(session, items, { ...options, threads });
  const summary = summaryOf([...failures.map(failureOf), ...results], process.uptime());
  if (!quiet || summary.failed > 0) for (const line of closingLines(summary)) say(line);
  if (json) printJson(summary);
  if (report !== undefined) await writeReport(report, summary);
  return exitCodeOf(summary);
}

/** `failures` are the places that gave no item: they fail the batch, but stop nothing else. */
async function makePlan(words: readonly string[], options: BatchOptions): Promise<Plan & { failures: Unreadable[] }> {
  const templateOf = await chooseTemplates(options, (message) => say(`warning: ${message}`));
  const all = [...words, ...(options.list === undefined ? [] : await readList(options.list))];
  if (all.length === 0) throw new InputError('There are no inputs: give files, folders, globs or a --list of them');
  const { inputs, unmatched, unreadable } = await findInputs(all);
  if (inputs.length === 0) {
    const empty = unmatched.length > 0 ? [`${unmatched.join(', ')}: ${NO_MATCH}`] : [];
    throw new InputError([...empty, ...unreadable.map(({ error }) => error)].join('\n'));
  }
  const { fitting, refused } = sortByFit(inputs, templateOf);
  const empty = unmatched.map((path) => ({ path, error: `${path}: ${NO_MATCH}` }));
  return { items: planItems(fitting), failures: [...empty, ...unreadable, ...refused] };
}

function failureOf({ path, error }: Unreadable): Result {
  return { input: path, status: 'failed', outputs: [], seconds: 0, warnings: [], error, code: 2 };
}
