// All that this file exports is public, and must keep working in every later release.
import { resolve } from 'node:path';
import { transfer } from 'comlink';
import { InputError } from '../core/errors.ts';
import { backendChoices } from '../engine/protocol.ts';
import { checkFramePaths, parseFrames, planFrames } from '../graph/frames.ts';
import { checkParameter } from '../graph/parameters.ts';
import { bakeDocument, bakeOptionNames } from '../graph/recipes/bake.ts';
import type { BakeOptions, QueryOptions } from '../graph/recipes/options.ts';
import type { SampleOptions } from '../graph/recipes/options/samples.ts';
import { fieldDocument, queryOptionNames } from '../graph/recipes/query.ts';
import { checkChoice } from '../graph/recipes/recipe.ts';
import { sampleDocument, sampleOptionNames } from '../graph/recipes/sample.ts';
import { parseShard, shardOf, withShard } from '../graph/shard.ts';
import { threadsParameter } from '../node/engine-client.ts';
import { measurer } from '../node/measure.ts';
import type { JobOptions, QueryResult, Report, RunOptions, SplitOptions } from '../node/public-types.ts';
import { reportOf } from '../node/report.ts';
import { surveyInput } from '../node/survey-input.ts';
import { callEngine } from './engines.ts';
import { reportOfFrames } from './frames.ts';

export { InputError };
export type { BakeOptions, JobOptions, QueryOptions, QueryResult, Report, RunOptions, SampleOptions, SplitOptions };

/** Turns a geometry file into a volume or a closed mesh, as `windvox bake` does. */
export async function bake(
  input: string,
  output: string,
  options: BakeOptions & SplitOptions & JobOptions = {},
): Promise<Report> {
  const { job, warn, report } = begin(options, [...bakeOptionNames, 'frames', 'shard'], { input, output });
  const range = options.frames === undefined ? undefined : parseFrames(options.frames);
  const shard = options.shard === undefined ? undefined : parseShard([options.shard].flat().join('/'));
  const whole = bakeDocument(input, output, { ...options, ...surveyInput(input) }, warn);
  checkFramePaths(whole, range);
  if (!range) {
    const document = shard ? withShard(whole, shard) : whole;
    const { summary } = await callEngine(options, (engine, id, listener) =>
      engine.run({ ...job, id, document }, listener),
    );
    return report(summary);
  }
  const measure = measurer({ ...job, document: whole }, (send) =>
    callEngine({ ...options, onProgress: undefined }, send),
  );
  const { frames: all, document } = await planFrames(whole, range, measure);
  const frames = shard ? shardOf(all, shard) : all;
  if (frames.length === 0) throw new InputError(`The shard has no frame, since there are only ${all.length}`);
  const reports = [];
  for (const [n, frame] of frames.entries()) {
    const onProgress = (fraction: number): void => options.onProgress?.((n + fraction) / frames.length);
    const { summary } = await callEngine({ ...options, onProgress }, (engine, id, listener) =>
      engine.run({ ...job, id, document, frame }, listener),
    );
    reports.push(report(summary));
  }
  return reportOfFrames(reports);
}

/** Writes training samples of a geometry file's solid to an `.npz` file, as `windvox sample` does. */
export async function sample(input: string, output: string, options: SampleOptions & JobOptions = {}): Promise<Report> {
  const { job, warn, report } = begin(options, sampleOptionNames, { input, output });
  const document = sampleDocument(input, output, options, warn);
  const { summary } = await callEngine(options, (engine, id, listener) =>
    engine.run({ ...job, id, document }, listener),
  );
  return report(summary);
}

/** Evaluates a geometry file's field at `points`, which holds x, y and z of each. */
export async function query(
  input: string,
  points: ArrayLike<number>,
  options: QueryOptions & JobOptions = {},
): Promise<QueryResult> {
  const { job, warn, report } = begin(options, queryOptionNames, { input });
  const copy = copyOfPoints(points);
  const sampling = { ...job, ...fieldDocument(input, options, warn), errors: options.errors };
  const { result, summary } = await callEngine(options, (engine, id, listener) =>
    engine.sample(transfer({ ...sampling, id, points: copy }, [copy.buffer]), listener),
  );
  return { ...result, report: report(summary) };
}

/** Evaluates the Export nodes of a saved graph, as `windvox run` does. */
export async function run(graph: string, options: RunOptions = {}): Promise<Report> {
  const { job, report } = begin(options, ['set'], { graph });
  const { loadDocument } = await import('../node/load-document.ts');
  const loaded = await loadDocument(graph, Object.entries(options.set ?? {}));
  const folder = resolve(loaded.folder);
  const { summary } = await callEngine(options, (engine, id, listener) =>
    engine.run({ ...job, ...loaded, folder, id }, listener),
  );
  return report(summary);
}

function copyOfPoints(points: ArrayLike<number>): Float32Array | Float64Array {
  if (!(points?.length > 0 && points.length % 3 === 0) || typeof points[0] !== 'number') {
    throw new InputError('The points must be a flat list of numbers, three for each point');
  }
  for (let i = 0; i < points.length; i++) {
    if (Number.isFinite(points[i])) continue;
    throw new InputError(`Point ${Math.floor(i / 3)} (counting from 0) has a coordinate that is no finite number`);
  }
  return points instanceof Float32Array ? Float32Array.from(points) : Float64Array.from(points);
}

/** The options that no node checks. */
const optionTypes = { repair: 'boolean', errors: 'boolean', set: 'object', onProgress: 'function' };

interface Begun {
  readonly job: Pick<JobOptions, 'backend'> & { readonly folder: string };
  warn(this: void, message: string): void;
  report(this: void, summary: Parameters<typeof reportOf>[0]): Report;
}

/** Checks what types cannot for a caller in plain JavaScript. */
function begin(options: JobOptions, names: readonly string[], paths: Record<string, unknown>): Begun {
  if (typeof options !== 'object' || options === null) throw new InputError('The options must be an object');
  const { backend = 'auto', threads, signal } = options;
  const known = [...names, 'backend', 'threads', 'signal', 'onProgress'];
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray !== undefined) throw new InputError(`There is no option "${stray}"; there are ${known.join(', ')}`);
  for (const [name, path] of Object.entries(paths)) {
    if (typeof path !== 'string' || path === '') throw new InputError(`The ${name} must be the path of a file`);
  }
  for (const [name, type] of Object.entries(optionTypes)) {
    const given: string = typeof Reflect.get(options, name);
    if (given !== 'undefined' && given !== type) throw new InputError(`The option "${name}" must be of type ${type}`);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw new InputError('The option "signal" must be an AbortSignal');
  checkChoice('backend', backend, backendChoices);
  if (threads !== undefined) checkParameter(threadsParameter, threads, 'threads');
  const start = performance.now();
  const warnings: string[] = [];
  return {
    job: { backend, folder: process.cwd() },
    warn: (message) => void warnings.push(message),
    report: (summary) => reportOf(summary, (performance.now() - start) / 1000, warnings),
  };
}
