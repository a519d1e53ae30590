import { createEngine } from '../../src/engine/engine.ts';
import { createPreviews } from '../../src/engine/preview/previews.ts';
import { nodeCpuPlatform } from '../../src/node/cpu-platform.ts';
import { graph, memoryFiles, objOf } from '../support/graphs.ts';

/** The real engine on this thread, with a mesh at `mesh.obj`. */
export function previewEngine(mesh) {
  const files = memoryFiles({ 'mesh.obj': objOf(mesh) });
  const cpu = nodeCpuPlatform(new URL('../../dist/', import.meta.url));
  return Object.assign(createEngine({ files, cpu, threads: 1, gpu: async () => undefined }, createPreviews), { files });
}

export function chain({ resolution = 24, thickness = 0, sum = {}, samples = 0 } = {}) {
  return graph(
    {
      import: ['import', { path: 'mesh.obj' }],
      repair: ['repair'],
      samples: ['sample-surface', { count: samples || 1 }, { muted: samples === 0 }],
      winding: ['winding-number', sum],
      solid: ['threshold', { resolution, thickness }],
      export: ['export', { path: 'out.vdb' }],
    },
    'import.geometry -> repair.geometry',
    'repair.geometry -> samples.geometry',
    'samples.geometry -> winding.geometry',
    'winding.field -> solid.field',
    'solid.volume -> export.volume',
  );
}

export const VOLUME = { node: 'solid', socket: 'volume' };
export const FIELD = { node: 'winding', socket: 'field' };
