import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { gather, gatherAttributes, indicesWhere } from './gather.ts';
import type { Geometry } from './geometry.ts';
import { Fate } from './repair/draft.ts';
import { mend, type Mended } from './repair/mend.ts';
import { rememberUnmatched } from './unmatched-edges.ts';

/**
 * Makes a mesh fit for the winding number, and notes what it did; docs/repair.md has the rules. Holes stay, and so do
 * overlapping parts. A mesh that needs nothing is returned as it is, and so are clouds and curves.
 */
export async function repair(geometry: Geometry, task: Task): Promise<Geometry> {
  if (geometry.triangles.length === 0) return geometry;
  const mended = await mend(geometry, task, { spareSpecks: true });
  const { positions, triangles, sources, rings, irregular } = mended.draft;
  if (triangles.length === 0 && geometry.segments.length === 0) {
    throw new InputError('Every face is degenerate: none has any area');
  }

  let repaired = geometry;
  if (triangles !== geometry.triangles) {
    const { faceAttributes, parts } = geometry;
    repaired = {
      ...geometry,
      positions,
      triangles,
      faceAttributes: sources ? gatherAttributes(faceAttributes, sources) : faceAttributes,
      parts: parts && sources ? { ...parts, ofTriangle: gather(parts.ofTriangle, sources, 1) } : parts,
    };
    if (mended.welding.repeats > 0 || mended.crackEdges > 0) repaired = compact(repaired, mended.welding.first);
    const deeds = deedsOf(mended);
    if (deeds.length > 0) task.note(`Repair ${deeds.join(', ')}`);
  }
  rememberUnmatched(repaired.triangles, rings, irregular);
  return repaired;
}

function deedsOf({ draft, welding, crackEdges }: Mended): string[] {
  const { counts } = draft.log;
  const deeds: [string, number, string, string?][] = [
    ['welded', welding.repeats, 'point'],
    ['closed', crackEdges, 'edge', ' along cracks'],
    ['dropped', counts[Fate.degenerate], 'degenerate face'],
    ['merged', counts[Fate.doubled], 'doubled face'],
    ['removed', counts[Fate.wall], 'face', ' of inner walls'],
    ['turned', counts[Fate.flipped], 'flipped face'],
  ];
  return deeds
    .filter(([, count]) => count > 0)
    .map(([verb, count, noun, rest = '']) => `${verb} ${count} ${noun}${count === 1 ? '' : 's'}${rest}`);
}

/** Leaves out the points that nothing uses any more. Welded points pool their masses. */
function compact(geometry: Geometry, first: Uint32Array): Geometry {
  const { positions, triangles, normals } = geometry;
  const segments = gather(first, geometry.segments, 1);
  const places = new Uint32Array(first.length);
  for (let at = 0; at < triangles.length; at++) places[triangles[at]] = 1;
  for (let at = 0; at < segments.length; at++) places[segments[at]] = 1;
  const kept = indicesWhere(places.length, (point) => places[point] === 1);
  for (let place = 0; place < kept.length; place++) places[kept[place]] = place;

  let { pointAttributes } = geometry;
  if (pointAttributes?.mass) {
    const mass = new Float32Array(first.length);
    pointAttributes.mass.forEach((own, point) => (mass[first[point]] += own));
    pointAttributes = { ...pointAttributes, mass };
  }
  return {
    ...geometry,
    positions: gather(positions, kept, 3),
    triangles: gather(places, triangles, 1),
    segments: gather(places, segments, 1),
    normals: normals && gather(normals, kept, 3),
    pointAttributes: gatherAttributes(pointAttributes, kept),
  };
}
