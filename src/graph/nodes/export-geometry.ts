import { meshExtensions } from '../../formats/write/mesh/formats.ts';
import { defineNode, geometry, path } from '../define-node.ts';
import { unitParameter } from './shared/surface-parameters.ts';

export const exportGeometryNode = defineNode({
  id: 'export-geometry',
  label: 'Export Geometry',
  category: 'Output',
  description: 'Writes a mesh, curves or points. PLY and CSV keep the attributes.',
  inputs: { geometry: geometry() },
  outputs: {},
  parameters: {
    path: path({
      label: 'File',
      access: 'write',
      extensions: [...meshExtensions, 'csv'],
      description: 'The file to write.',
    }),
    unit: unitParameter,
  },
  async evaluate(inputs, parameters, { files, task, frame }) {
    const { writeGeometry } = await import('../../formats/write/mesh/index.ts');
    const options = { unit: parameters.unit, mayBeEmpty: frame !== undefined };
    await files.write(await writeGeometry(parameters.path, inputs.geometry, task, options));
    return {};
  },
});
