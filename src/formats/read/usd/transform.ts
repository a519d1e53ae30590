import { InputError } from '../../../core/errors.ts';
import { checkLimit, quoted } from '../refusals.ts';
import {
  axisRotation,
  eulerRotation,
  fromMatrix,
  identity,
  inverse,
  product,
  quaternionRotation,
  scaling,
  translation,
  type Affine,
} from '../scene/affine.ts';
import type { Prim } from './stage.ts';

const INVERT = '!invert!';
export const RESET = '!resetXformStack!';

export function transformOf(prim: Prim): Affine {
  const order = prim.words('xformOpOrder');
  return order.slice(order.lastIndexOf(RESET) + 1).reduce((matrix, entry) => {
    const inverted = entry.startsWith(INVERT);
    const name = inverted ? entry.slice(INVERT.length) : entry;
    const values = prim.numbers(name);
    const operation = values ? operationOf(name.split(':')[1] ?? '', values) : identity;
    return product(matrix, inverted ? inverse(operation) : operation);
  }, identity);
}

function operationOf(kind: string, values: Float64Array): Affine {
  if (kind === 'transform') return fromMatrix(values);
  if (kind === 'orient') return quaternionRotation(values.subarray(0, 4));
  const [, verb, axes] = /^(translate|scale|rotate)([XYZ]{0,3})$/.exec(kind) ?? [];
  if (!verb) throw new InputError(`${quoted(kind)} is not a transform of USD`);
  const axis = axes.length === 1 ? 'XYZ'.indexOf(axes) : -1;
  if (verb === 'rotate') return axis < 0 ? eulerRotation(values, axes) : axisRotation(axis, values[0]);
  const vector = axis < 0 ? values : [0, 1, 2].map((i) => (i === axis ? values[0] : Number(verb === 'scale')));
  return verb === 'scale' ? scaling(vector) : translation(vector);
}

/** Of a PointInstancer. `earlier` instances count towards the limit. */
export function instancesOf(prim: Prim, earlier: number): { prototype: number; matrix: Affine }[] {
  const prototypes = prim.numbers('protoIndices') ?? new Float64Array(0);
  checkLimit(earlier + prototypes.length, 'nodes');
  const factors = [
    { values: prim.numbers('positions'), width: 3, make: translation },
    { values: prim.numbers('orientationsf') ?? prim.numbers('orientations'), width: 4, make: quaternionRotation },
    { values: prim.numbers('scales'), width: 3, make: scaling },
  ];
  return Array.from(prototypes, (prototype, i) => {
    const each = factors.map(({ values, width, make }) =>
      values?.length ? make(values.subarray(width * i, width * (i + 1))) : identity,
    );
    return { prototype, matrix: product(...each) };
  });
}
