import masses from '../../shaders/kernels/masses.wgsl?raw';
import potential from '../../shaders/kernels/potential.wgsl?raw';
import smoothDistance from '../../shaders/kernels/smooth-distance.wgsl?raw';
import windingPoints from '../../shaders/kernels/winding-points.wgsl?raw';
import windingTriangles from '../../shaders/kernels/winding-triangles.wgsl?raw';
import winding from '../../shaders/kernels/winding.wgsl?raw';
import barnesHut from '../../shaders/methods/barnes-hut.wgsl?raw';
import exact from '../../shaders/methods/exact.wgsl?raw';
import stochastic from '../../shaders/methods/stochastic.wgsl?raw';
import tree from '../../shaders/methods/tree.wgsl?raw';
import lane from '../../shaders/packets/lane.wgsl?raw';
import subgroup from '../../shaders/packets/subgroup.wgsl?raw';
import sum from '../../shaders/sum.wgsl?raw';
import tile from '../../shaders/tile.wgsl?raw';
import { roulettes, type Kernel, type Method, type SumSettings } from '../compute/backend.ts';
import { MOMENTS, nodeWords, type SourceKind } from '../summation/tree/layout.ts';
import type { Program } from './device.ts';

const kernels: Record<Kernel['name'], Partial<Record<SourceKind, string>>> = {
  winding: { dipoles: winding + windingPoints, triangles: winding + windingTriangles },
  potential: { masses: masses + potential },
  'smooth-distance': { masses: masses + smoothDistance },
};

const methods: Record<Method, string> = { exact, 'barnes-hut': tree + barnesHut, stochastic: tree + stochastic };

/** The shader for one kernel and one method. */
export function sumProgram(kind: SourceKind, { name }: Kernel, settings: SumSettings, subgroups: boolean): Program {
  const kernel = kernels[name][kind];
  if (!kernel) throw new Error(`the ${name} kernel does not sum over ${kind}`);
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
