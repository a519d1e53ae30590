import { boolean, defineNode, volume } from '../define-node.ts';
import { bandParameter, likeInput, placedGridParameters } from './shared/grid-parameters.ts';

const { grid, resolution, voxelSize, ...placement } = placedGridParameters;

export const resampleNode = defineNode({
  id: 'resample',
  label: 'Resample',
  category: 'Volume',
  keywords: 'crop trim resize',
  description: 'Puts a volume on larger or smaller voxels, or crops it to a box.',
  inputs: { volume: volume(), like: likeInput },
  outputs: { volume: volume() },
  parameters: {
    grid: { ...grid, advanced: false },
    crop: boolean({
      label: 'Crop Only',
      default: false,
      when: { grid: ['fit', 'box'] },
      description: 'Keeps the voxels as they are, and only changes how far the grid reaches.',
    }),
    resolution: { ...resolution, when: { ...resolution.when, crop: [false] } },
    voxelSize: { ...voxelSize, when: { ...voxelSize.when, crop: [false] } },
    ...placement,
    band: bandParameter,
  },
  async evaluate(inputs, parameters, { layGrid, compute, task }) {
    const { contentBounds, overlaps, resampleVolume, windowOver } = await import('../../volume/ops/regrid.ts');
    const band = parameters.band || Infinity;
    const own = inputs.volume.grid;
    const boxed = parameters.grid === 'box';
    const bounds = boxed ? { min: parameters.boxMin, max: parameters.boxMax } : contentBounds(inputs.volume);
    const crops = parameters.crop && parameters.grid !== 'size';
    const like = inputs.like?.grid ?? (crops ? windowOver(own, bounds, boxed ? 0 : parameters.padding) : undefined);
    const laid = layGrid(bounds, { ...parameters, band, like });
    if (!overlaps(own, laid)) task.warn('The volume is empty: the new grid lies beside the old one');
    return { volume: await resampleVolume(inputs.volume, laid, band, compute.voxels, task) };
  },
});
