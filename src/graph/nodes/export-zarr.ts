import { InputError } from '../../core/errors.ts';
import { boolean, defineNode, integer, path, volume } from '../define-node.ts';

export const exportZarrNode = defineNode({
  id: 'export-zarr',
  label: 'Export Zarr',
  category: 'Output',
  description:
    'Writes a volume as an OME-Zarr folder with coarser levels. It runs from the command line or the library.',
  keywords: 'ome ngff napari neuroglancer shard',
  traits: ['windowed'],
  inputs: { volume: volume() },
  outputs: {},
  parameters: {
    path: path({ label: 'Folder', access: 'write', extensions: ['zarr'], description: 'The folder to write.' }),
    half: boolean({ default: false, advanced: true, description: 'Stores 16-bit floats.' }),
    shard: integer({ default: 1, min: 1, advanced: true, description: 'The part of the volume that this job makes.' }),
    shards: integer({ default: 1, min: 1, advanced: true, description: 'How many jobs share the volume.' }),
  },
  async evaluate(inputs, { path: folder, ...options }, { files, compute, task }) {
    if (!files.large) throw new InputError('The editor cannot write a folder: save the graph, and use windvox run');
    const { writeZarr } = await import('../../formats/write/zarr/index.ts');
    await writeZarr(folder, inputs.volume, await files.large.openStore(folder), options, compute.zarr, task);
    return {};
  },
});
