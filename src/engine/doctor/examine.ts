import { methods, type Backend, type Kernel, type Method, type Sources } from '../../compute/backend.ts';
import { kernelNames, kernelWith, sumKernels } from '../../compute/sum-kernels.ts';
import type { Task } from '../../core/task.ts';
import { countUp, gather } from '../../geometry/gather.ts';
import { referenceSum } from '../../summation/reference.ts';
import type { Finding } from '../protocol.ts';
import { distancesToTorus, torus, voxelCentres } from './scene.ts';

interface Trial {
  readonly name: string;
  readonly allowed: number;
  readonly truth: Float64Array;
  run(queries: Float32Array): Promise<{ values: Float32Array; evaluations?: number }>;
}

const CHECKED_QUERIES = 256;
const MOST_QUERIES = 2 ** 21;
const SETTINGS = { beta: 2, order: 2, paths: 1, frontier: 0.5, roulette: 'ratio', seed: 1 } as const;
/** Bounds on the mean error. Those of the tree methods leave room for any packet size. */
const ALLOWED: Record<Method, number> = { exact: 1e-5, 'barnes-hut': 5e-4, stochastic: 1e-3 };
/** The flat triangles lie this near to the true torus. */
const ALLOWED_DISTANCE = 4e-4;

/** Checks each method and kernel against the float64 reference, and times it on at least `seconds` of work. */
export async function examine(backend: Backend, task: Task, seconds = 0.1): Promise<Finding[]> {
  const { triangles, points, charges } = torus();
  const fields = kernelNames.flatMap((name): [string, Sources, Kernel][] => {
    const { label, sources } = sumKernels[name];
    if (sources !== 'surface') return [[label.toLowerCase(), charges, kernelWith(name)]];
    return [
      [`${name}, triangles`, triangles, kernelWith(name, 0)],
      [`${name}, points`, points, kernelWith(name)],
    ];
  });
  const queries = voxelCentres(MOST_QUERIES);
  // Each from another block, so that they lie inside, outside and near the surface.
  const checked = gather(
    queries,
    countUp(CHECKED_QUERIES).map((i) => 101 * i),
    3,
  );
  const quiet = task.part(0, 0);
  const trials = fields.flatMap(([name, sources, kernel]) => {
    const truth = referenceSum(sources, kernel, checked);
    return methods.map((method): Trial => ({
      name: `${name}, ${method}`,
      allowed: ALLOWED[method],
      truth,
      run: (at) => backend.sum(sources, kernel, { ...SETTINGS, method }, at, quiet),
    }));
  });
  trials.push({
    name: 'nearest triangle',
    allowed: ALLOWED_DISTANCE,
    truth: distancesToTorus(checked),
    run: async (at) => ({ values: await backend.nearest(triangles, at, Infinity, quiet) }),
  });

  try {
    const findings: Finding[] = [];
    for (const trial of trials)
      task.progress(findings.push(await conduct(trial, checked, queries, seconds)) / trials.length);
    return findings;
  } finally {
    for (const sources of [triangles, points, charges]) backend.release(sources);
  }
}

async function conduct(trial: Trial, checked: Float32Array, queries: Float32Array, enough: number): Promise<Finding> {
  // This first call also compiles the shader and builds the tree, so it is not timed.
  const { values } = await trial.run(checked);
  const error = trial.truth.reduce((sum, truth, i) => sum + Math.abs(values[i] - truth), 0) / CHECKED_QUERIES;
  for (let count = CHECKED_QUERIES; ; count *= 2) {
    const began = performance.now();
    const { evaluations } = await trial.run(queries.subarray(0, 3 * count));
    const seconds = (performance.now() - began) / 1000;
    if (seconds < enough && count < MOST_QUERIES) continue;
    return {
      name: trial.name,
      right: error <= trial.allowed,
      error,
      queriesPerSecond: count / seconds,
      evaluationsPerSecond: evaluations && evaluations / seconds,
    };
  }
}
