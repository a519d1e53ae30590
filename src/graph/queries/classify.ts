import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { gather, gatherAttributes, indicesWhere } from '../../geometry/gather.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { faceCentres } from '../../geometry/measure.ts';
import type { Field } from '../../summation/field.ts';
import { isInside, marginOf, type Rule } from '../../volume/rule.ts';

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

  const marked = byFace
    ? { ...geometry, faceAttributes: { ...geometry.faceAttributes, inside } }
    : { ...geometry, pointAttributes: { ...geometry.pointAttributes, inside } };
  if (keep === 'all') return marked;
  const kept = indicesWhere(inside.length, (index) => inside[index] === Number(keep === 'inside'));
  if (kept.length === 0) throw new InputError(`None of the ${inside.length} ${domain} is ${keep}, so nothing is left`);
  return byFace ? keepFaces(marked, kept) : keepPoints(marked, kept);
}

/** These faces and their points. Curves are no faces, so they go. */
function keepFaces(geometry: Geometry, faces: Uint32Array): Geometry {
  const subset = withElements(geometry, faces, new Uint32Array(0));
  const used = new Uint8Array(geometry.positions.length / 3);
  for (const point of subset.triangles) used[point] = 1;
  return keepPoints(
    subset,
    indicesWhere(used.length, (point) => used[point] === 1),
  );
}

/** These points, and the faces and segments that lie wholly among them. */
function keepPoints(geometry: Geometry, points: Uint32Array): Geometry {
  const renumbered = new Int32Array(geometry.positions.length / 3).fill(-1);
  points.forEach((point, index) => (renumbered[point] = index));
  const whole = (corners: Uint32Array, width: number): Uint32Array =>
    indicesWhere(corners.length / width, (row) => {
      for (let k = 0; k < width; k++) if (renumbered[corners[row * width + k]] < 0) return false;
      return true;
    });
  const subset = withElements(geometry, whole(geometry.triangles, 3), whole(geometry.segments, 2));
  return {
    ...subset,
    positions: gather(geometry.positions, points, 3),
    normals: geometry.normals && gather(geometry.normals, points, 3),
    pointAttributes: gatherAttributes(geometry.pointAttributes, points),
    triangles: subset.triangles.map((point) => renumbered[point]),
    segments: subset.segments.map((point) => renumbered[point]),
  };
}

function withElements(geometry: Geometry, faces: Uint32Array, segments: Uint32Array): Geometry {
  const { parts } = geometry;
  return {
    ...geometry,
    triangles: gather(geometry.triangles, faces, 3),
    segments: gather(geometry.segments, segments, 2),
    faceAttributes: gatherAttributes(geometry.faceAttributes, faces),
    parts: parts && {
      ...parts,
      ofTriangle: gather(parts.ofTriangle, faces, 1),
      ofSegment: gather(parts.ofSegment, segments, 1),
    },
  };
}
