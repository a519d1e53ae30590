import type { Backend, Kernel, Sources, SumSettings } from '../compute/backend.ts';
import { kernelWith, sumKernels } from '../compute/sum-kernels.ts';
import { createTask } from '../core/task.ts';
import { countUp, gather } from '../geometry/gather.ts';
import { GpuFailure } from '../gpu/failure.ts';
import { torus, voxelCentres } from './doctor/scene.ts';

const QUERIES = 128;
/**
 * The largest error, as a share of the largest value. For the tree methods it is four or more times what a sound shader
 * gives without subgroups, where it errs most. All leave room for a GPU's rougher exp, atan2 and division.
 */
const ALLOWED = { exact: 2e-3, byOrder: [0.04, 0.02, 4e-3], printedRoulette: 0.1 };

/**
 * A driver may compile a shader wrongly and report nothing. So the first use of each shader on this GPU is preceded by a
 * small sum whose values the CPU knows. A shader that fails stays refused.
 */
export function checkedBackend(gpu: Backend, cpu: Backend): Backend {
  const { triangles, points, charges } = torus(24);
  // Each from another block, so that they lie inside, outside and near the surface.
  const queries = gather(
    voxelCentres(101 * QUERIES),
    countUp(QUERIES).map((i) => 101 * i),
    3,
  );
  const verdicts = new Map<string, boolean>();

  async function demand(shader: string, isRight: () => Promise<boolean>): Promise<void> {
    if (!verdicts.has(shader)) verdicts.set(shader, await isRight());
    if (!verdicts.get(shader)) throw new GpuFailure(`The GPU (${gpu.device}) gave wrong values in a test of ${shader}`);
  }

  async function sumsRight(sources: Sources, { name }: Kernel, wanted: SumSettings): Promise<boolean> {
    const scene = sumKernels[name].sources !== 'surface' ? charges : sources.kind === 'points' ? points : triangles;
    const settings = { ...wanted, beta: 2, frontier: 1, paths: 16, seed: 1 };
    const sum = async (on: Backend, changes?: Partial<SumSettings>): Promise<Float32Array> =>
      (await on.sum(scene, kernelWith(name), { ...settings, ...changes }, queries, createTask())).values;
    const { method, order, roulette } = wanted;
    const ofTree = method === 'stochastic' && roulette === 'printed' ? ALLOWED.printedRoulette : ALLOWED.byOrder[order];
    const right = agrees(
      await sum(gpu),
      await sum(cpu, { method: 'exact' }),
      method === 'exact' ? ALLOWED.exact : ofTree,
    );
    cpu.release(scene);
    return right;
  }

  async function searchesRight(): Promise<boolean> {
    const truth = await cpu.nearest(triangles, queries, Infinity, createTask());
    cpu.release(triangles);
    return agrees(await gpu.nearest(triangles, queries, Infinity, createTask()), truth, ALLOWED.exact);
  }

  return {
    ...gpu,
    async sum(sources, kernel, settings, at, task) {
      const { method, order, roulette } = settings;
      const variant = { exact: '', 'barnes-hut': `, order ${order}`, stochastic: `, order ${order}, ${roulette}` }[
        method
      ];
      await demand(`${kernel.name} over ${sources.kind} (${method}${variant})`, () =>
        sumsRight(sources, kernel, settings),
      );
      return gpu.sum(sources, kernel, settings, at, task);
    },
    async nearest(mesh, at, reach, task) {
      await demand('the nearest triangle', searchesRight);
      return gpu.nearest(mesh, at, reach, task);
    },
  };
}

/** NaN never agrees. */
function agrees(values: Float32Array, truth: Float32Array, allowed: number): boolean {
  const size = truth.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return truth.every((value, i) => Math.abs(values[i] - value) <= allowed * size);
}
