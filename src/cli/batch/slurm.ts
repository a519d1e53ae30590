import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../core/errors.ts';
import type { GraphDocument } from '../../graph/document.ts';
import { threadsParameter } from '../../node/engine-client.ts';
import { fileError } from '../../node/file-errors.ts';
import { printJson, say } from '../terminal.ts';
import { DEFAULT_TASKS, type FarmOptions } from './farm-options.ts';
import { sharedFolder } from './inputs.ts';
import type { BatchItem } from './items.ts';
import { hashText, STATE_FOLDER } from './records.ts';
import type { RunOptions } from './run-items.ts';
import { writeWhole } from './write-whole.ts';

/** A batch as it was submitted. Tasks start at any later time, and must agree on it whatever has happened to the folders. */
export interface Plan {
  readonly items: readonly BatchItem[];
}

/** On disk, each graph stands once and the items give its number. Version 1 had a single graph. */
type SavedPlan =
  | { templates: GraphDocument[]; items: (Omit<BatchItem, 'template'> & { template: number })[] }
  | { template: GraphDocument; jobs: Omit<BatchItem, 'template'>[] };

export interface SlurmOptions extends RunOptions, FarmOptions {
  readonly report?: string;
}

/** What each task of an array runs: the command's words, with `--plan` and its own `--shard`. */
export interface JobArray {
  readonly words: readonly string[];
  readonly plan: object;
  readonly tasks: number;
  /** The plan and the logs go below this. */
  readonly folder: string;
}

export interface Submission {
  readonly job: string;
  readonly tasks: number;
  /** The folder of the tasks' logs. */
  readonly logs: string;
  /** That of sbatch, which is the worst task's with `--wait`. */
  readonly code: number;
}

/** The CPUs that Slurm gave this task. Without cgroups, a process sees all those of its node. */
export function allocatedThreads(): number | undefined {
  const count = Number(process.env.SLURM_CPUS_PER_TASK ?? process.env.SLURM_CPUS_ON_NODE);
  return Number.isInteger(count) && count >= 1 ? Math.min(count, threadsParameter.max ?? count) : undefined;
}

export function readSaved(path: string): unknown {
  try {
    return JSON.parse(fs.readFileSync(path, 'utf8'));
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}

export function readPlan(path: string): Plan {
  const saved = readSaved(path) as SavedPlan;
  if ('jobs' in saved) return { items: saved.jobs.map((item) => ({ ...item, template: saved.template })) };
  return { items: saved.items.map((item) => ({ ...item, template: saved.templates[item.template] })) };
}

/** Submits a job array in which each task bakes one shard of a batch. `dist` is the build's folder. */
export function submit(plan: Plan, options: SlurmOptions, dist: URL): Promise<Submission> {
  const tasks = Math.min(options.slurmTasks ?? DEFAULT_TASKS, plan.items.length);
  const folder = plan.items.map(({ outputs }) => dirname(resolve(outputs[0]))).reduce(sharedFolder);
  const templates = [...new Set(plan.items.map(({ template }) => template))];
  const items = plan.items.map((item) => ({ ...item, template: templates.indexOf(item.template) }));
  return submitArray(
    { words: ['batch'], plan: { templates, items } satisfies SavedPlan, tasks, folder },
    options,
    dist,
  );
}

/** Says what was submitted, and returns the exit code. */
export function announce(what: string, { code, ...submission }: Submission, { quiet, json }: SlurmOptions): number {
  const { job, tasks, logs } = submission;
  if (!quiet) say(`Submitted ${what} as Slurm job ${job} of ${tasks} tasks; its logs go to ${logs}`);
  if (code !== 0) say(`error: a task of Slurm job ${job} failed; see its log in ${logs}`);
  if (json) printJson(submission);
  return code;
}

export async function submitArray(array: JobArray, options: SlurmOptions, dist: URL): Promise<Submission> {
  const { tasks } = array;
  const logs = join(array.folder, STATE_FOLDER, 'slurm');
  const content = JSON.stringify(array.plan);
  const planPath = join(logs, `${hashText(content)}.json`);
  await writeWhole(planPath, content);
  const words = [
    '--parsable',
    '--job-name=windvox',
    `--array=1-${tasks}`,
    `--output=${join(logs.replaceAll('%', '%%'), '%A_%a.log')}`,
    ...(options.threads ? [`--cpus-per-task=${options.threads}`] : []),
    ...(options.slurmOption ?? []),
  ];
  const { code, output, errors } = await sbatch(words, scriptOf(planPath, array, options, dist));
  const job = /^\d+/.exec(output)?.[0];
  if (job === undefined) throw new Error(`Slurm took no job: ${errors.trim() || `sbatch ended with ${code}`}`);
  process.stderr.write(errors);
  return { job, tasks, logs, code };
}

function scriptOf(
  planPath: string,
  array: JobArray,
  { backend, force, quiet, report }: SlurmOptions,
  dist: URL,
): string {
  const words = [
    process.execPath,
    fileURLToPath(new URL('node/windvox.js', dist)),
    ...array.words,
    `--plan=${planPath}`,
    ...(backend ? [`--backend=${backend}`] : []),
    ...(force ? ['--force'] : []),
    ...(quiet ? ['--quiet'] : []),
    ...(report ? [`--report=${report.includes('{shard}') ? report : report.replace(/\.\w+$/, '.{shard}$&')}`] : []),
  ];
  const command = `${words.map(shellWord).join(' ')} --shard="$SLURM_ARRAY_TASK_ID/${array.tasks}"`;
  return `#!/bin/sh\ncd ${shellWord(process.cwd())} && exec ${command}\n`;
}

function shellWord(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

async function sbatch(words: string[], script: string): Promise<{ code: number; output: string; errors: string }> {
  const child = spawn('sbatch', words);
  const ended = new Promise<number>((done, fail) => {
    child.on('close', (code) => done(code ?? 1));
    child.on('error', (error: NodeJS.ErrnoException) => {
      fail(error.code === 'ENOENT' ? new InputError("--slurm needs Slurm's sbatch, which is not on the PATH") : error);
    });
  });
  // sbatch does not read the script when it refuses an option.
  child.stdin.on('error', () => {}).end(script);
  const [code, output, errors] = await Promise.all([ended, text(child.stdout), text(child.stderr)]);
  return { code, output, errors };
}
