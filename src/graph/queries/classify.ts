import { isInside, marginOf, type Rule } from '../../compute/rule.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import type { Field } from '../../field/field.ts';
import { attribute, withAttributes } from '../../geometry/attributes.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { faceCentres } from '../../geometry/measure.ts';
import { select, selectPoints, withoutLoosePoints } from '../../geometry/select.ts';

export interface ClassifyOptions {
  readonly domain: 'points' | 'faces';
  readonly keep: 'all' | 'inside' | 'outside';
  /** For a winding number. */
  readonly rule: Rule;
  /** For any other field, inside is below this. */
  readonly level: number;
}

/** Gives the points or faces the attribute `inside`, and keeps the side that is asked for. */
export async function classify(
  geometry: Geometry,
  field: Field,
  options: ClassifyOptions,
  task: Task,
): Promise<Geometry> {
  const { domain, keep, rule, level } = options;
  const byFace = domain === 'faces';
  if (byFace && geometry.triangles.length === 0) throw new InputError('The geometry has no faces; classify its points');
  const isWinding = field.quantity === 'winding';
  const { values } = await field.sample(
    byFace ? faceCentres(geometry.positions, geometry.triangles) : geometry.positions,
    task,
    {
      margin: (value) => (isWinding ? marginOf(rule, value) : Math.abs(value - level)),
    },
  );
  const inside = new Float32Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++)
    count += inside[i] = Number(isWinding ? isInside(rule, values[i]) : values[i] < level);
  task.count('queries', values.length);
  task.count('inside', count);
  task.note(`${count} of ${values.length} ${domain} are inside`);

  const marked = withAttributes(geometry, attribute(byFace ? 'face' : 'point', 'inside', inside));
  if (keep === 'all') return marked;
  const kept = indicesWhere(inside.length, (index) => inside[index] === Number(keep === 'inside'));
  if (kept.length === 0) throw new InputError(`None of the ${inside.length} ${domain} is ${keep}, so nothing is left`);
  // Curves are no faces, so they go with those.
  return byFace
    ? withoutLoosePoints(select(marked, { faces: kept, segments: new Uint32Array(0) }))
    : selectPoints(marked, kept);
}
