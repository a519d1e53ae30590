import type { RepairKernels } from '../compute/repair-kernels.ts';
import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { attribute, withAttributes } from './attributes.ts';
import { gather } from './gather.ts';
import type { Attribute, Geometry } from './geometry.ts';
import { interpolate } from './interpolate.ts';
import { dot } from './measure.ts';
import { mend, type Mended } from './repair/mend.ts';
import { Fate } from './repair/work-mesh.ts';
import { select, withoutLoosePoints } from './select.ts';
import { rememberUnmatched } from './unmatched-edges.ts';

/** The face attribute that is 1 where Repair turned a face. The direction that it was saved in tells a room from a body. */
export const TURNED = '.turned';

/**
 * Makes a mesh fit for the winding number, and notes what it did; docs/internals/repair.md has the rules. Holes stay, and so do
 * overlapping parts. A mesh that needs nothing is returned as it is, and so are clouds and curves.
 */
export async function repair(geometry: Geometry, kernels: RepairKernels, task: Task): Promise<Geometry> {
  if (geometry.triangles.length === 0) return geometry;
  const mended = await mend(geometry, kernels, task, { spareSpecks: true });
  const { positions, triangles, sources, rings, irregular, log } = mended.work;
  if (triangles.length === 0 && geometry.segments.length === 0) {
    throw new InputError('Every face is degenerate: none has any area');
  }

  let repaired = geometry;
  if (triangles !== geometry.triangles) {
    const input = withCornerColours(geometry, mended.welding.repeats > 0);
    repaired = withFaces(sources ? select(input, { faces: sources }) : input, positions, triangles);
    if (mended.welding.repeats > 0 || mended.crackEdges > 0) repaired = compact(repaired, mended.welding.first);
    if (log.counts[Fate.flipped] > 0) {
      const turned = new Float32Array(triangles.length / 3).map((_, face) =>
        Number(log.fates[sources?.[face] ?? face] === Fate.flipped),
      );
      repaired = withAttributes(repaired, attribute('face', TURNED, turned));
    }
    noteDeeds(mended, task);
  }
  rememberUnmatched(repaired.triangles, rings, irregular);
  return repaired;
}

export function noteDeeds({ work, welding, crackEdges }: Mended, task: Task): void {
  const { counts } = work.log;
  const deeds: [string, number, string, string?][] = [
    ['welded', welding.repeats, 'point'],
    ['closed', crackEdges, 'edge', ' along cracks'],
    ['dropped', counts[Fate.degenerate], 'degenerate face'],
    ['merged', counts[Fate.doubled], 'doubled face'],
    ['removed', counts[Fate.wall], 'face', ' of inner walls'],
    ['turned', counts[Fate.flipped], 'flipped face'],
  ];
  const done = deeds
    .filter(([, count]) => count > 0)
    .map(([verb, count, noun, rest = '']) => `${verb} ${count} ${noun}${count === 1 ? '' : 's'}${rest}`);
  if (done.length > 0) task.note(`Repair ${done.join(', ')}`);
}

/** Points that are about to be welded may differ in colour or lie on a seam of the texture, so those values move to the corners. */
function withCornerColours(geometry: Geometry, welded: boolean): Geometry {
  const attributes = geometry.attributes.map((each): Attribute =>
    welded && each.domain === 'point' && (each.role === 'colour' || each.role === 'uv')
      ? { ...each, domain: 'corner', values: gather(each.values, geometry.triangles, each.width) }
      : each,
  );
  return { ...geometry, attributes };
}

/**
 * Gives the input's faces their repaired corners. Those may have been turned over, moved along a crack or cut at a
 * T-junction, so each takes the values of the corner attributes at its own place on the input's face.
 */
function withFaces(input: Geometry, positions: Float64Array, triangles: Uint32Array): Geometry {
  const repaired = { ...input, positions, triangles };
  if (!input.attributes.some(({ domain }) => domain === 'corner')) return repaired;
  const spots = { elements: triangles.map((_, corner) => corner / 3), shares: new Float32Array(2 * triangles.length) };
  const sides = new Float64Array(9);
  const [first, second, offset] = [0, 3, 6].map((at) => sides.subarray(at, at + 3));
  for (let corner = 0; corner < triangles.length; corner++) {
    const face = corner - (corner % 3);
    for (let axis = 0; axis < 3; axis++) {
      const start = input.positions[3 * input.triangles[face] + axis];
      first[axis] = input.positions[3 * input.triangles[face + 1] + axis] - start;
      second[axis] = input.positions[3 * input.triangles[face + 2] + axis] - start;
      offset[axis] = positions[3 * triangles[corner] + axis] - start;
    }
    const across = dot(first, second);
    const area = dot(first, first) * dot(second, second) - across * across || Infinity;
    spots.shares[2 * corner] = (dot(second, second) * dot(offset, first) - across * dot(offset, second)) / area;
    spots.shares[2 * corner + 1] = (dot(first, first) * dot(offset, second) - across * dot(offset, first)) / area;
  }
  const attributes = input.attributes.map((each) =>
    each.domain === 'corner' ? { ...each, values: interpolate(input, each, spots) } : each,
  );
  return { ...repaired, attributes };
}

/** Leaves out the points that nothing uses any more. Welded points pool their masses. */
function compact(geometry: Geometry, first: Uint32Array): Geometry {
  const attributes = geometry.attributes.map((each) => {
    if (each.role !== 'mass' || each.domain !== 'point') return each;
    const values = new Float32Array(first.length);
    each.values.forEach((own, point) => (values[first[point]] += own));
    return { ...each, values };
  });
  return withoutLoosePoints({ ...geometry, segments: gather(first, geometry.segments, 1), attributes });
}
