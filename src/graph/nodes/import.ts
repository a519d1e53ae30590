import { defineNode, geometry } from '../define-node.ts';
import { importFile, importParameters } from './shared/import-file.ts';

export const importNode = defineNode({
  id: 'import',
  label: 'Import',
  category: 'Input',
  description: 'Reads a mesh, curves or a point cloud from a file.',
  traits: ['animated'],
  inputs: {},
  outputs: { geometry: geometry() },
  parameters: importParameters,
  async evaluate(_, parameters, context) {
    const read = await importFile('readGeometry', parameters, context);
    context.task.count('points', read.positions.length / 3);
    context.task.count('triangles', read.triangles.length / 3);
    return { geometry: read };
  },
});
