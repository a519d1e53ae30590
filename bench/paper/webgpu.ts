// The WebGPU back end's work, as counts: they mean the same on a software adapter as on a GPU, and times do not.
import type { Backend } from '../../src/compute/backend.ts';
import { createGpuBackend } from '../../src/gpu/backend.ts';
import { nodeGpu } from '../../src/node/gpu-platform.ts';
import { contenders } from './contenders.ts';
import { ERROR_COLUMNS, errorCells, powerOfTwo, table, whole, type Section } from './report.ts';
import { gridQueries, POTENTIAL, samplesOf, type Model } from './scene.ts';
import { Trial } from './trial.ts';

const SIDE = 24;

export async function webGpu(cpu: Backend, model: Model): Promise<Section> {
  const gpu = await nodeGpu({ allowSoftware: true });
  const backend = gpu && (await createGpuBackend(gpu, { allowSoftware: true }));
  if (!backend) return { text: 'This machine has no WebGPU adapter; `windvox doctor` says what to do.' };
  const queries = gridQueries(SIDE);
  const rows = [];
  for (const count of [2 ** 15, 2 ** 20]) {
    const cloud = await samplesOf(model, count);
    const [reference, trial] = [cpu, backend].map((one) => new Trial(one, cloud, POTENTIAL, queries));
    for (const { name, choice } of contenders) {
      const { values, evaluations, nodesVisited } = await trial.run(choice);
      rows.push([
        powerOfTwo(count),
        name,
        whole(evaluations),
        whole(nodesVisited),
        ...errorCells(await reference.errorsOf(values)),
      ]);
    }
  }
  backend.dispose();
  const header = ['Sources', 'Method', 'Evaluations', 'Nodes visited', ...ERROR_COLUMNS];
  return { text: `${model.name}, ${SIDE}³ queries, on ${backend.device}.\n\n${table(header, rows, 2)}` };
}
