import { boundsOf } from '../../geometry/bounds.ts';
import { defaultSumOptions } from '../../summation/options.ts';
import { boolean, defineNode, geometry, volume } from '../define-node.ts';
import { bandParameter, likeInput, placedGridParameters } from './shared/grid-parameters.ts';
import { bandFor, kindParameter, solidOptionsOf, solidParameters } from './shared/side-parameters.ts';

export const meshToVolumeNode = defineNode({
  id: 'mesh-to-volume',
  label: 'Mesh to Volume',
  category: 'Volume',
  description:
    'Makes the solid that a mesh, curves or a scan stand for: it repairs, decides what is inside, and measures.',
  traits: ['repairs', 'solidifies'],
  inputs: { geometry: geometry(), like: likeInput },
  outputs: { volume: volume() },
  parameters: {
    kind: kindParameter,
    ...placedGridParameters,
    band: { ...bandParameter, when: { kind: ['sdf', 'fog'] } },
    ...solidParameters,
    repair: boolean({
      default: true,
      advanced: true,
      description: 'Welds, closes cracks and turns flipped faces first.',
    }),
  },
  async evaluate(inputs, parameters, context) {
    const { task, compute } = context;
    const { repair } = await import('../../geometry/repair.ts');
    const { windingField } = await import('../../solid/winding-field.ts');
    const { threshold } = await import('../../volume/threshold.ts');
    const solid = solidOptionsOf(parameters);
    const band = bandFor(parameters, task);
    const grid = context.layGrid(boundsOf(inputs.geometry), {
      ...parameters,
      band,
      margin: solid.thickness / 2,
      like: inputs.like?.grid,
    });
    const mesh = parameters.repair ? await repair(inputs.geometry, task.part(0, 0.2, 'repair')) : inputs.geometry;
    const field = windingField(mesh, defaultSumOptions, compute);
    const options = { ...solid, kind: parameters.kind, level: 0, band };
    return {
      volume: await threshold(field, grid, options, compute, task.part(0.2, 1)).finally(() => field.release?.()),
    };
  },
});
