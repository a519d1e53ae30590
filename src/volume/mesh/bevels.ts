import { SAME_FACE, type Bevels } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Crossings } from './crossings.ts';
import type { SourceFaces } from './source-faces.ts';

/** How far, in voxels, a crease may lie from its bevel. That of a wedge of 20° can lie this far. */
const FARTHEST = 3;
/** A point this near to the source's faces, in voxels, is on them. The planes of a curved crease miss it by a little. */
const ON_FACES = 0.06;
/** By how much the distances outside and inside may contradict a point that is on the surface. */
const OUTER_SLACK = 0.1;
const INNER_SLACK = 0.2;
/** Where parts cross, distances are traced from the voxels, and miss a corner by up to this. The source's faces vouch for it. */
const CORNER_SLACK = 1;
/** Three unit normals that span less volume than this meet in no clear corner. */
const LEAST_SPAN = 0.02;

/** The edges and triangles of marching cubes that join unlike faces, and for each the point where those faces meet. */
export async function findBevels(
  crossings: Crossings,
  triangles: Uint32Array,
  faces: SourceFaces | undefined,
  task: Task,
): Promise<Bevels & { readonly points: Float64Array }> {
  const { normals, size, onSource } = crossings;
  const corners: number[] = [];
  const creases: number[] = [];
  const differ = (a: number, b: number): boolean =>
    normals[3 * a] * normals[3 * b] +
      normals[3 * a + 1] * normals[3 * b + 1] +
      normals[3 * a + 2] * normals[3 * b + 2] <
      SAME_FACE &&
    isKnown(normals, a) &&
    isKnown(normals, b);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = triangles[at];
    const b = triangles[at + 1];
    const c = triangles[at + 2];
    const first = differ(a, b);
    const second = differ(b, c);
    const third = differ(c, a);
    if (first && a < b) creases.push(a, b, -1, 0);
    if (second && b < c) creases.push(b, c, -1, 0);
    if (third && c < a) creases.push(c, a, -1, 0);
    if (first && second && third) corners.push(a, b, c, 0);
  }
  const records = Int32Array.from(corners.concat(creases));
  const count = records.length / 4;
  const points = new Float64Array(3 * count);
  const slack = Math.max(OUTER_SLACK, faces?.slack ?? 0);
  const sourced: number[] = [];
  for (let bevel = 0; bevel < count; bevel++) {
    if (bevel % 8192 === 0) await task.pause();
    const a = records[4 * bevel];
    const b = records[4 * bevel + 1];
    const c = records[4 * bevel + 2];
    if (!meet(crossings, a, b, c, points, 3 * bevel)) continue;
    const x = points[3 * bevel];
    const y = points[3 * bevel + 1];
    const z = points[3 * bevel + 2];
    const beyondGrid = Math.max(-x, -y, -z, x + 1 - size[0], y + 1 - size[1], z + 1 - size[2]) > 0.5 + ON_FACES;
    const isSourced = onSource[a] && onSource[b] && (c < 0 || onSource[c]);
    if (beyondGrid || crossings.intrusion(x, y, z, INNER_SLACK) > (isSourced && c >= 0 ? CORNER_SLACK : slack))
      continue;
    records[4 * bevel + 3] = 1;
    if (isSourced) sourced.push(bevel);
  }
  if (faces) {
    const queries = new Float64Array(3 * sourced.length);
    for (let at = 0; at < queries.length; at++) queries[at] = points[3 * sourced[Math.floor(at / 3)] + (at % 3)];
    const distances = await faces.distances(queries, 2 * ON_FACES, task);
    sourced.forEach((bevel, index) => (records[4 * bevel + 3] = +(distances[index] < ON_FACES)));
  }
  // An edge without a point can still be flipped, but nothing can be done for such a triangle.
  let kept = 0;
  for (let bevel = 0; bevel < count; bevel++) {
    if (records[4 * bevel + 2] >= 0 && !records[4 * bevel + 3]) continue;
    if (!records[4 * bevel + 3])
      for (let axis = 0; axis < 3; axis++)
        points[3 * bevel + axis] = crossings.positions[3 * records[4 * bevel] + axis];
    for (let n = 0; n < 4; n++) records[4 * kept + n] = records[4 * bevel + n];
    for (let n = 0; n < 3; n++) points[3 * kept + n] = points[3 * bevel + n];
    kept++;
  }
  return {
    records: records.subarray(0, 4 * kept),
    points: points.subarray(0, 3 * kept),
    normals,
    strays: straysOf(crossings, kept),
  };
}

function straysOf({ count, shortfalls }: Crossings, points: number): Uint8Array {
  const strays = new Uint8Array(count + points);
  for (let vertex = 0; vertex < count; vertex++) strays[vertex] = +(Math.abs(shortfalls[vertex]) > ON_FACES / 4);
  return strays;
}

function isKnown(normals: Float32Array, vertex: number): boolean {
  return normals[3 * vertex] !== 0 || normals[3 * vertex + 1] !== 0 || normals[3 * vertex + 2] !== 0;
}

/**
 * Writes the point where the faces of a, b and c meet, by Cramer's rule. Without c, the third plane lies across the crease,
 * midway between a and b. False if there is no such point nearby.
 */
function meet(
  { positions, normals, shortfalls }: Crossings,
  a: number,
  b: number,
  c: number,
  points: Float64Array,
  at: number,
): boolean {
  const x = (positions[3 * a] + positions[3 * b]) / 2;
  const y = (positions[3 * a + 1] + positions[3 * b + 1]) / 2;
  const z = (positions[3 * a + 2] + positions[3 * b + 2]) / 2;
  const heightOf = (vertex: number): number =>
    shortfalls[vertex] +
    normals[3 * vertex] * (positions[3 * vertex] - x) +
    normals[3 * vertex + 1] * (positions[3 * vertex + 1] - y) +
    normals[3 * vertex + 2] * (positions[3 * vertex + 2] - z);
  const [ax, ay, az] = [normals[3 * a], normals[3 * a + 1], normals[3 * a + 2]];
  const [bx, by, bz] = [normals[3 * b], normals[3 * b + 1], normals[3 * b + 2]];
  const [ux, uy, uz] = [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
  const cx = c < 0 ? ux : normals[3 * c];
  const cy = c < 0 ? uy : normals[3 * c + 1];
  const cz = c < 0 ? uz : normals[3 * c + 2];
  const span = ux * cx + uy * cy + uz * cz;
  if (Math.abs(span) < LEAST_SPAN) return false;
  const p = heightOf(a) / span;
  const q = heightOf(b) / span;
  const r = c < 0 ? 0 : heightOf(c) / span;
  const dx = p * (by * cz - bz * cy) + q * (cy * az - cz * ay) + r * ux;
  const dy = p * (bz * cx - bx * cz) + q * (cz * ax - cx * az) + r * uy;
  const dz = p * (bx * cy - by * cx) + q * (cx * ay - cy * ax) + r * uz;
  points[at] = x + dx;
  points[at + 1] = y + dy;
  points[at + 2] = z + dz;
  return dx * dx + dy * dy + dz * dz < FARTHEST ** 2;
}
