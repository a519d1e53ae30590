import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { checkFramePaths } from '../../graph/frames.ts';
import type { DrawingOptions } from '../../graph/recipes/options/samples.ts';
import { shardOf } from '../../graph/shard.ts';
import type { Session } from '../session.ts';
import { printJson, say } from '../terminal.ts';
import { checkFarmOptions } from './farm-options.ts';
import { spreadOverFrames } from './frames.ts';
import { chooseTemplates, sortByFit } from './graphs.ts';
import { findInputs, readList } from './inputs.ts';
import { planItems } from './items.ts';
import { runItems } from './run-items.ts';
import type { Unreadable } from './search.ts';
import { allocatedThreads, announce, readPlan, submit, type Plan, type SlurmOptions } from './slurm.ts';
import { checkReport, closingLines, exitCodeOf, summaryOf, writeReport, type Result } from './summary.ts';
import { fill, type TemplateOptions } from './template.ts';

export interface BatchOptions extends TemplateOptions, DrawingOptions, SlurmOptions {
  readonly list?: string;
}

const NO_MATCH = 'no model was found there';

/** Returns the exit code. */
export async function batch(session: Session, words: readonly string[], given: BatchOptions): Promise<number> {
  const options = given.slurm ? given : { ...given, threads: given.threads ?? allocatedThreads() };
  const { shard, slurm, quiet, json } = options;
  checkFarmOptions(options);
  const { failures, ...plan } = options.plan
    ? { failures: [], ...readPlan(options.plan) }
    : await makePlan(session, words, options);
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
    const code = announce(
      `${formatCount(plan.items.length)} files`,
      await submit(plan, options, session.dist),
      options,
    );
    return code || (failures.length > 0 ? 2 : 0);
  }

  const items = shard ? shardOf(plan.items, shard) : plan.items;
  const results = await runItems(session, items, options);
  const summary = summaryOf([...failures.map(failureOf), ...results], process.uptime());
  if (!quiet || summary.failed > 0) for (const line of closingLines(summary)) say(line);
  if (json) printJson(summary);
  if (report !== undefined) await writeReport(report, summary);
  return exitCodeOf(summary);
}

/** `failures` are the places that gave no item: they fail the batch, but stop nothing else. */
async function makePlan(
  session: Session,
  words: readonly string[],
  options: BatchOptions,
): Promise<Plan & { failures: Unreadable[] }> {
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
  for (const input of fitting) checkFramePaths(fill(input.template, input), options.frames);
  const framed = options.frames
    ? await spreadOverFrames(session, fitting, options.frames, options)
    : { fitting, refused: [] };
  return { items: planItems(framed.fitting), failures: [...empty, ...unreadable, ...refused, ...framed.refused] };
}

function failureOf({ path, error }: Unreadable): Result {
  return { input: path, status: 'failed', outputs: [], seconds: 0, warnings: [], error, code: 2 };
}
