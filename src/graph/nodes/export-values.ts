import { InputError } from '../../core/errors.ts';
import { valueExtensions, writeValues } from '../../formats/write/values.ts';
import { scalarsOf, valuesOf } from '../../geometry/attributes.ts';
import { defineNode, geometry, path, text } from '../define-node.ts';

export const exportValuesNode = defineNode({
  id: 'export-values',
  label: 'Export Values',
  category: 'Output',
  description: 'Writes one value for each point, with its standard error if it has one. A PLY is coloured by it.',
  inputs: { points: geometry() },
  outputs: {},
  parameters: {
    path: path({ label: 'File', access: 'write', extensions: valueExtensions, description: 'The file to write.' }),
    attribute: text({ default: '', description: 'Which values to write. Left empty, those that were stored last.' }),
  },
  async evaluate({ points }, parameters, { files }) {
    const names = scalarsOf(points, 'point').map(({ name }) => name);
    const name = parameters.attribute || (names.findLast((each) => !each.endsWith('_error')) ?? names.at(-1) ?? '');
    const values = names.includes(name) ? valuesOf(points, 'point', name) : undefined;
    if (!values) {
      throw new InputError(
        names.length === 0
          ? 'The points have no values; Evaluate Field or Classify gives them some'
          : `The points have no attribute "${name}"; they have ${names.join(', ')}`,
      );
    }
    await files.write(
      await writeValues(parameters.path, points, {
        name,
        values,
        errors: valuesOf(points, 'point', `${name}_error`),
      }),
    );
    return {};
  },
});
