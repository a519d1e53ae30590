import { mendable } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { interpolate } from '../../geometry/interpolate.ts';
import { select, withoutLoosePoints } from '../../geometry/select.ts';
import { cornersOf, paintOf } from './base-colour.ts';
import { bisector, CORNER } from './bisect.ts';
import { maskMaker } from './mask.ts';

const KEEP_WHOLE = { parameter: 'cutOut', value: false, effect: 'keeps the faces whole' };

/** The geometry without what its materials' alpha removes. Faces are split along the edge of that, into pieces as small as `finest`. */
export async function cutOut(geometry: Geometry, finest: number, task: Task): Promise<Geometry> {
  const { materials, ofFace, uv, tint } = paintOf(geometry);
  if (!ofFace) return geometry;
  const masked = indicesWhere(ofFace.length, (face) => materials[ofFace[face]]?.cutOff !== undefined);
  const spots = cornersOf(masked);
  const places = uv ? interpolate(geometry, uv, spots) : undefined;
  const tints = tint?.width === 4 ? interpolate(geometry, tint, spots) : undefined;
  const maskOf = maskMaker(Boolean(places));

  const corners: number[] = [];
  const sources: number[] = [];
  const isCut = new Uint8Array(ofFace.length);
  const bisect = bisector(geometry.positions, geometry.triangles, finest, corners);
  for (const [n, face] of masked.entries()) {
    const alphas = [3, 7, 11].map((at) => tints?.[12 * n + at] ?? 1);
    const judge = maskOf(materials[ofFace[face]]).judge(
      places?.subarray(6 * n, 6 * n + 6) ?? new Float32Array(6),
      alphas,
    );
    isCut[face] = Number(!bisect(face, judge));
    while (sources.length < corners.length / (3 * CORNER)) sources.push(face);
    if (sources.length > limits.triangles / 4)
      throw mendable(
        `Cutting out by alpha is past the limit of ${formatCount(limits.triangles / 4)} pieces`,
        KEEP_WHOLE,
      );
    if (n % 64 === 0) await task.pause();
  }
  const whole = indicesWhere(isCut.length, (face) => isCut[face] === 0);
  if (whole.length === isCut.length) return geometry;
  if (whole.length + sources.length + geometry.segments.length === 0)
    throw mendable("The materials' alpha cuts out every face", KEEP_WHOLE);
  task.note(`Cut out what alpha removes from ${formatCount(isCut.length - whole.length)} faces`, KEEP_WHOLE);
  return withoutLoosePoints(withPieces(geometry, whole, sources, corners));
}

/** The whole faces, then the pieces, each with three points of its own. Repair welds them. */
function withPieces(geometry: Geometry, whole: Uint32Array, sources: number[], corners: number[]): Geometry {
  const faces = new Uint32Array(whole.length + sources.length);
  faces.set(whole);
  faces.set(sources, whole.length);
  const kept = select(geometry, { faces });
  const count = 3 * sources.length;
  const spots = { elements: new Uint32Array(count), shares: new Float32Array(2 * count) };
  const first = geometry.positions.length / 3;
  const positions = new Float64Array(3 * (first + count));
  positions.set(geometry.positions);
  for (let corner = 0; corner < count; corner++) {
    for (let k = 0; k < 3; k++) positions[3 * (first + corner) + k] = corners[CORNER * corner + k];
    for (let k = 0; k < 2; k++) spots.shares[2 * corner + k] = corners[CORNER * corner + 3 + k];
    spots.elements[corner] = sources[Math.floor(corner / 3)];
    kept.triangles[3 * whole.length + corner] = first + corner;
  }
  const attributes = kept.attributes.map((each, index) => {
    if (each.domain !== 'point' && each.domain !== 'corner') return each;
    const before = each.width * (each.domain === 'point' ? first : 3 * whole.length);
    const values = new Float32Array(before + each.width * count);
    values.set(each.values.subarray(0, before));
    values.set(interpolate(geometry, geometry.attributes[index], spots), before);
    return { ...each, values };
  });
  return { ...kept, positions, attributes };
}
