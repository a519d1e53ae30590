import type { Kernel, Sources, Sums, SumSettings } from '../compute/backend.ts';
import { parameterOf, sumKernels } from '../compute/sum-kernels.ts';
import type { Task } from '../core/task.ts';
import { hash } from '../summation/hash.ts';
import { buildTree } from '../summation/tree/build-tree.ts';
import { SOURCE_WORDS, sourceCountOf, sourceKindOf, type SourceKind } from '../summation/tree/layout.ts';
import { packSources } from '../summation/tree/pack-sources.ts';
import { sumProgram } from './programs.ts';
import type { Layout, Part } from './residents.ts';
import { floatBits, type Session } from './session.ts';
import type { Pass } from './tiles.ts';

/** Fewer queries do not shorten the work of one lane, so that is spread over passes of at most this much. */
const PASS_SOURCES = 2 ** 15;
const PASS_PATHS = 64;

export async function sum(
  { device, residents, tiles }: Session,
  sources: Sources,
  kernel: Kernel,
  wanted: SumSettings,
  queries: Float32Array,
  task: Task,
  onSubmitted: () => void,
): Promise<Sums> {
  const settings: SumSettings = sourceCountOf(sources) > 0 ? wanted : { ...wanted, method: 'exact' };
  const used = (all: Sources): Sources => (sumKernels[kernel.name].sources === 'surface' ? all : withoutNormals(all));
  const kind = sourceKindOf(used(sources));
  const pipeline = await device.pipeline(sumProgram(kind, kernel, settings, device.subgroups));
  const resident = await residents.get(sources, layoutFor(kind, settings, used), task);

  const parameter = parameterOf(kernel);
  const passes = resident.parts.flatMap((part, i) =>
    passesOver(part, i, kind === 'triangles' ? 0 : parameter, settings),
  );
  const pace = resident.paceOf(JSON.stringify([kernel, { ...settings, seed: 0 }]));
  const withErrors = settings.method === 'stochastic' && settings.paths > 1;
  return tiles.run({ pipeline, passes, pace, withErrors }, queries, task, onSubmitted);
}

function withoutNormals(sources: Sources): Sources {
  return sources.kind === 'points' ? { ...sources, normals: undefined } : sources;
}

function layoutFor(kind: SourceKind, { method, order }: SumSettings, used: (all: Sources) => Sources): Layout<Sources> {
  return {
    name: method === 'exact' ? kind : `${method} tree of ${kind}, order ${order}`,
    bytesPerSource: 4 * SOURCE_WORDS[kind],
    async build(part, task) {
      const size = sourceCountOf(part);
      if (method === 'exact') return { arrays: [packSources(used(part))], size };
      const { sources, nodes } = await buildTree(used(part), method, order, task);
      return { arrays: [sources, nodes], size };
    },
  };
}

function passesOver({ buffers, size }: Part, partIndex: number, parameter: number, settings: SumSettings): Pass[] {
  const { method, beta, frontier, paths, seed } = settings;
  const [total, most] = method === 'exact' ? [size, PASS_SOURCES] : [method === 'stochastic' ? paths : 1, PASS_PATHS];
  const opening = floatBits(method === 'stochastic' ? frontier : beta);
  // Each part draws its own numbers, so that their variances add.
  const key = hash(partIndex, seed);
  const count = Math.max(1, Math.ceil(total / most));
  return Array.from({ length: count }, (_, pass) => {
    const [start, end] = [pass, pass + 1].map((boundary) => Math.floor((boundary * total) / count));
    const share = floatBits((end - start) / total);
    return { settings: Uint32Array.of(floatBits(parameter), start, end, share, opening, key), buffers };
  });
}
