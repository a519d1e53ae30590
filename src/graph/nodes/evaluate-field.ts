import { attribute, withAttributes } from '../../geometry/attributes.ts';
import { boolean, defineNode, field, geometry, text } from '../define-node.ts';

export const evaluateFieldNode = defineNode({
  id: 'evaluate-field',
  label: 'Evaluate Field',
  category: 'Geometry',
  description: "Stores a field's value on each point of a geometry.",
  inputs: { points: geometry(), field: field({ width: 'any' }) },
  outputs: { points: geometry() },
  parameters: {
    name: text({ default: '', description: "The attribute's name. Left empty, it is the field's, such as winding." }),
    errors: boolean({ default: false, description: 'Also stores the standard error of each value, as NAME_error.' }),
  },
  async evaluate({ points, field: source }, parameters, { task }) {
    const name = parameters.name || source.quantity.replace('-', '_');
    const count = points.positions.length / 3;
    const { values, errors } = await source.sample(points.positions, task, { errors: parameters.errors });
    task.count('queries', count);
    if (parameters.errors && !errors)
      task.warn(
        'The standard errors are all zero: only a winding number, potential or smooth distance by the stochastic method has any',
      );
    // The new values go last, and the errors of earlier ones by this name go with those.
    const others = points.attributes.filter((each) => each.domain !== 'point' || each.name !== `${name}_error`);
    const added = [attribute('point', name, values, source.width)];
    if (parameters.errors)
      added.push(attribute('point', `${name}_error`, errors ?? new Float32Array(values.length), source.width));
    return { points: withAttributes({ ...points, attributes: others }, ...added) };
  },
});
