import { inputExtensions } from '../../../formats/read/formats.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { choice, number, path, type NodeContext, type ParametersOf } from '../../define-node.ts';
import { folderOf } from '../../files.ts';
import { sceneParameters } from './scene-parameters.ts';
import { tableParameters } from './table-parameters.ts';

export const importParameters = {
  path: path({ label: 'File', access: 'read', extensions: inputExtensions, description: 'The file to read.' }),
  up: choice({
    choices: ['keep', 'y', 'z'],
    default: 'keep',
    description: 'Turns the geometry so that this axis is up.',
  }),
  scale: number({ default: 1, min: 0, description: 'Multiplies every length: 0.001 turns millimetres into metres.' }),
  ...sceneParameters,
  ...tableParameters,
};

export async function importFile(
  reader: 'readGeometry' | 'readPoints',
  { path: file, up, ...options }: ParametersOf<typeof importParameters>,
  { files, task, frame }: NodeContext,
): Promise<Geometry> {
  const [readers, bytes] = await Promise.all([import('../../../formats/read/index.ts'), files.read(file)]);
  // Of the two nodes, only Import has the trait `animated`.
  const pose = reader === 'readGeometry' ? { frame } : {};
  const readSibling = (relative: string): Promise<Uint8Array> => files.read(folderOf(file) + relative);
  return readers[reader](file, bytes, { ...options, up: up === 'keep' ? undefined : up, ...pose, readSibling }, task);
}
