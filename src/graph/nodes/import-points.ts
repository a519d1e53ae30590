import { defineNode, geometry } from '../define-node.ts';
import { importFile, importParameters } from './shared/import-file.ts';

export const importPointsNode = defineNode({
  id: 'import-points',
  label: 'Import Points',
  category: 'Input',
  description: "Reads places to ask about, in the file's order: an N×3 array, a table, or the points of any geometry.",
  inputs: {},
  outputs: { points: geometry() },
  parameters: importParameters,
  evaluate: async (_, parameters, context) => ({ points: await importFile('readPoints', parameters, context) }),
});
