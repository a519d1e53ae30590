import { isInside, marginOf, plainRule, type SolidRule } from '../../compute/rule.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { checkOneNumber, quantities, type Field } from '../../field/field.ts';
import { attribute, withAttributes } from '../../geometry/attributes.ts';
import { forgetBlankRows } from '../../geometry/blank-rows.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { faceCentres } from '../../geometry/measure.ts';
import { select, selectPoints, withoutLoosePoints } from '../../geometry/select.ts';

export interface ClassifyOptions {
  readonly domain: 'points' | 'faces';
  readonly keep: 'all' | 'inside' | 'outside';
  /** For a winding number. */
  readonly rule: SolidRule;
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
  const { domain, keep } = options;
  checkOneNumber(field, 'Classify');
  const byFace = domain === 'faces';
  if (byFace && geometry.triangles.length === 0) throw new InputError('The geometry has no faces; classify its points');
  const points = byFace ? faceCentres(geometry.positions, geometry.triangles) : geometry.positions;
  const inside = Float32Array.from(await sidesAt(points, field, options, task));
  const count = inside.reduce((sum, side) => sum + side, 0);
  task.count('queries', inside.length);
  task.count('inside', count);
  task.note(`${count} of ${inside.length} ${domain} are inside`);

  const marked = withAttributes(geometry, attribute(byFace ? 'face' : 'point', 'inside', inside));
  if (keep === 'all') return marked;
  const kept = indicesWhere(inside.length, (index) => inside[index] === Number(keep === 'inside'));
  if (kept.length === 0) throw new InputError(`None of the ${inside.length} ${domain} is ${keep}, so nothing is left`);
  // Curves are no faces, so they go with those.
  return byFace
    ? withoutLoosePoints(select(marked, { faces: kept, segments: new Uint32Array(0) }))
    : selectPoints(forgetBlankRows(marked), kept);
}

async function sidesAt(
  points: Float64Array,
  field: Field,
  { rule, level }: ClassifyOptions,
  task: Task,
): Promise<Uint8Array> {
  const { byRule } = quantities[field.quantity];
  // The side of a solid costs less than the distance to it.
  if (field.solid && (byRule ? rule === 'auto' : level === 0)) {
    return (await field.solid({ rule, thickness: 0 }, task.part(0, 0.1))).contains(points, task.part(0.1, 1));
  }
  const plain = plainRule(rule);
  const { values } = await field.sample(points, task, {
    margin: (value) => (byRule ? marginOf(plain, value) : Math.abs(value - level)),
  });
  return new Uint8Array(values.length).map((_, point) =>
    Number(byRule ? isInside(plain, values[point]) : values[point] < level),
  );
}
