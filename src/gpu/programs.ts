import barnesHut from '../../shaders/methods/barnes-hut.wgsl?raw';
import exact from '../../shaders/methods/exact.wgsl?raw';
import stochastic from '../../shaders/methods/stochastic.wgsl?raw';
import tree from '../../shaders/methods/tree.wgsl?raw';
import lane from '../../shaders/packets/lane.wgsl?raw';
import subgroup from '../../shaders/packets/subgroup.wgsl?raw';
import sum from '../../shaders/sum.wgsl?raw';
import tile from '../../shaders/tile.wgsl?raw';
import { roulettes, type Kernel, type Method, type SumSettings } from '../compute/backend.ts';
import { sumKernels } from '../compute/sum-kernels.ts';
import { MOMENTS, nodeWords, type SourceKind } from '../summation/tree/layout.ts';
import type { Program } from './device.ts';

const kernelFiles = import.meta.glob<string>('../../shaders/kernels/*.wgsl', {
  query: '?raw',
  import: 'default',
  eager: true,
} as { eager: true });

/** A kernel's own file, and the one that describes its sources. */
function kernelCode(name: Kernel['name'], kind: SourceKind): string {
  const files = { masses: ['masses', name], dipoles: [name, `${name}-points`], triangles: [name, `${name}-triangles`] };
  const parts = files[kind].map((file): string | undefined => kernelFiles[`../../shaders/kernels/${file}.wgsl`]);
  if (parts.includes(undefined) || (kind === 'masses') === (sumKernels[name].sources === 'surface'))
    throw new Error(`the ${name} kernel does not sum over ${kind}`);
  return parts.join('');
}

const methods: Record<Method, string> = { exact, 'barnes-hut': tree + barnesHut, stochastic: tree + stochastic };

/** The shader for one kernel and one method. */
export function sumProgram(kind: SourceKind, { name }: Kernel, settings: SumSettings, subgroups: boolean): Program {
  const kernel = kernelCode(name, kind);
  const { method } = settings;
  const order = method === 'exact' ? 0 : settings.order;
  // These size an array in a buffer, which an `override` may not.
  const sizes = `const ORDER = ${order}u;\nconst MOMENT_WORDS = ${nodeWords(kind, order) - MOMENTS}u;\n`;
  return {
    label: `${method} ${name} of ${kind}, order ${order}`,
    code: (subgroups ? subgroup : lane) + sizes + tile + sum + kernel + methods[method],
    constants: method === 'stochastic' ? { ROULETTE: roulettes.indexOf(settings.roulette) } : {},
  };
}
