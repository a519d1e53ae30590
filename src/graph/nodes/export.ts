import { outputFormatOf, volumeExtensions } from '../../formats/write/formats.ts';
import { meshExtensions } from '../../formats/write/mesh/formats.ts';
import { checkDense } from '../../solid/grid.ts';
import { isWindows } from '../../volume/windows.ts';
import { boolean, defineNode, path, volume } from '../define-node.ts';
import { surfaceParameters } from './shared/surface-parameters.ts';

export const exportNode = defineNode({
  id: 'export',
  label: 'Export',
  category: 'Output',
  description: 'Writes a volume in the format that the extension names. A mesh format gets its surface.',
  traits: ['windowed'],
  inputs: { volume: volume() },
  outputs: {},
  parameters: {
    path: path({
      label: 'File',
      access: 'write',
      extensions: [...volumeExtensions, ...meshExtensions],
      description: 'The file to write.',
    }),
    half: boolean({ default: false, advanced: true, description: 'Stores 16-bit floats, where the format has them.' }),
    compress: boolean({
      default: false,
      advanced: true,
      description: 'Compresses the values, where the format allows: smaller and slower.',
    }),
    upright: boolean({
      default: false,
      advanced: true,
      description: "Stands a y-up model upright in a .vox file's scene.",
    }),
    ...surfaceParameters,
  },
  checkGrid(grid, parameters) {
    if (outputFormatOf(parameters.path).dense) checkDense(grid);
  },
  async evaluate(inputs, { path: file, ...options }, { compute, files, task, frame }) {
    if (isWindows(inputs.volume) && files.large) {
      const { streamVdb } = await import('../../formats/write/vdb/streamed.ts');
      const spill = await files.large.openSpill(file);
      await streamVdb(file, inputs.volume, spill, (made) => files.write(made), { ...options, compute }, task);
      return {};
    }
    const { writeVolume } = await import('../../formats/write/index.ts');
    const mayBeEmpty = frame !== undefined;
    await files.write(await writeVolume(file, inputs.volume, { ...options, compute, mayBeEmpty }, task));
    return {};
  },
});
