import { volumeInputExtensions } from '../../formats/read/volume/formats.ts';
import { choice, defineNode, number, path, text, volume } from '../define-node.ts';
import { importParameters } from './shared/import-file.ts';

export const importVolumeNode = defineNode({
  id: 'import-volume',
  label: 'Import Volume',
  category: 'Input',
  description: 'Reads a volume and its channels from a file, on its own grid.',
  keywords: 'vdb nrrd npy vox openvdb magicavoxel',
  inputs: {},
  outputs: { volume: volume() },
  parameters: {
    path: path({ label: 'File', access: 'read', extensions: volumeInputExtensions, description: 'The file to read.' }),
    kind: choice({
      choices: ['keep', 'sdf', 'occupancy', 'fog'],
      default: 'keep',
      description: "Turns the file's solid into another kind of volume.",
    }),
    gridName: text({
      default: '',
      advanced: true,
      description: 'Which grid of a VDB file to read. Left empty, a level set or else a density.',
    }),
    holds: choice({
      choices: ['auto', 'sdf', 'occupancy', 'fog', 'value', 'density'],
      default: 'auto',
      advanced: true,
      description:
        "What a volume file's values are. Occupancy and fog are solid above 0, a density above a level, and the others below 0.",
    }),
    above: number({
      default: 0,
      when: { holds: ['density'] },
      description: "The solid is where a volume file's values are above this, as bone is in a CT scan.",
    }),
    channels: text({
      default: 'all',
      advanced: true,
      description: 'The channels to read: all, none, or names with commas between them.',
    }),
    up: { ...importParameters.up, description: 'Turns the volume so that this axis is up.' },
    scale: importParameters.scale,
  },
  async evaluate(_, { path: file, kind, holds, above, channels, up, ...rest }, { compute, files, task }) {
    const [{ readVolume }, bytes] = await Promise.all([import('../../formats/read/volume/index.ts'), files.read(file)]);
    const options = {
      ...rest,
      ...(holds === 'density' ? { above } : { holds: holds === 'auto' ? undefined : holds }),
      channels: channels === 'all' ? undefined : channels.split(',').map((name) => name.trim()),
      up: up === 'keep' ? undefined : up,
      read: (beside: string) => files.read(beside),
    };
    const read = await readVolume(file, bytes, options, compute.mesh, task.part(0, 0.8));
    task.state('holds', holds === 'density' ? holds : read.kind);
    if (kind === 'keep' && holds !== 'density') return { volume: read };
    const { convertVolume } = await import('../../formats/read/volume/convert.ts');
    return { volume: await convertVolume(read, kind === 'keep' ? 'sdf' : kind, compute.voxels, task.part(0.8, 1)) };
  },
});
