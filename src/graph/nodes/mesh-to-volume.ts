import type { SolidRule } from '../../compute/rule.ts';
import { overhangOf } from '../../field/solid.ts';
import { boolean, defineNode, geometry, number, volume } from '../define-node.ts';
import { warnIfBeside } from '../lay-grid.ts';
import { bandParameter, likeInput, placedGridParameters } from './shared/grid-parameters.ts';
import { bandFor, kindParameter, solidOptionsOf, solidParameters } from './shared/side-parameters.ts';
import { sumOptionsOf, sumParameters } from './shared/sum-parameters.ts';

export const meshToVolumeNode = defineNode({
  id: 'mesh-to-volume',
  label: 'Mesh to Volume',
  category: 'Volume',
  description:
    'Makes the solid that a mesh, curves or a scan stand for: it repairs, decides what is inside, and measures.',
  keywords: 'voxelize solidify sdf remesh',
  traits: ['repairs', 'solidifies', 'windowed'],
  inputs: { geometry: geometry(), like: likeInput },
  outputs: { volume: volume() },
  parameters: {
    kind: kindParameter,
    ...placedGridParameters,
    band: { ...bandParameter, when: { kind: ['sdf', 'fog'] } },
    ...solidParameters,
    rule: { ...solidParameters.rule, default: 'auto' as SolidRule, advanced: true },
    repair: boolean({
      default: true,
      advanced: true,
      description: 'Welds, closes cracks and turns flipped faces first.',
    }),
    ...sumParameters,
    method: { ...sumParameters.method, advanced: true },
    paths: { ...sumParameters.paths, advanced: true },
    softening: number({
      default: 0,
      min: 0,
      unit: 'units',
      advanced: true,
      description: 'Blurs each point of a cloud over this distance.',
    }),
  },
  async evaluate(inputs, parameters, context) {
    const { task, compute, isWindow } = context;
    const { meshToVolume } = await import('../../volume/mesh-to-volume.ts');
    const { solidBoundsOf } = await import('../../geometry/parts.ts');
    const solid = solidOptionsOf(parameters);
    const band = bandFor(parameters, task);
    const request = { ...parameters, band, margin: overhangOf(solid), like: inputs.like?.grid };
    const bounds = solidBoundsOf(inputs.geometry);
    const grid = context.layGrid(bounds, request);
    if (!isWindow) warnIfBeside(grid, bounds, request.margin, task);
    const { kind, repair, method, tolerance, beta, order, paths, frontier, roulette, shuffle, seed, softening } =
      parameters;
    const winding = {
      ...sumOptionsOf({ method, tolerance, beta, order, paths, frontier, roulette, shuffle, seed }),
      softening,
    };
    return {
      volume: await meshToVolume(
        inputs.geometry,
        grid,
        { ...solid, kind, band, repair, winding, isWindow },
        compute,
        task,
      ),
    };
  },
});
