import earcut from 'earcut';
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import { limits } from '../../core/limits.ts';
import type { Task } from '../../core/task.ts';
import type { Geometry } from '../../geometry/geometry.ts';

/**
 * Splits again, in place, each polygon whose fan folds over itself.
 * `polygons` holds pairs: where a fan begins in `triangles`, and its number of corners.
 * `origins` has a number for each entry of `triangles`, and is rearranged with it.
 */
export async function mendFans(
  geometry: Geometry,
  polygons: Uint32Array,
  origins: Uint32Array | undefined,
  task: Task,
): Promise<void> {
  const { positions, triangles } = geometry;
  let work = 0;
  for (let i = 0; i < polygons.length; i += 2) {
    const start = polygons[i];
    const count = polygons[i + 1];
    if (!fanIsFlat(positions, triangles, start, count)) {
      const corners = cornersOfFan(triangles, start, count);
      const split = count === 4 ? otherDiagonal(positions, corners) : clipEars(positions, corners);
      if (split) rearrange(triangles, start, count, split);
      if (split && origins) rearrange(origins, start, count, split);
    }
    work += count;
    if (work > 1 << 14) {
      work = 0;
      await task.pause();
    }
  }
}

/** A quad that bends by less than 120° is warped, not concave, and keeps the diagonal that other tools give it. */
const WARPED_QUAD_COSINE = -0.5;

/** Whether every triangle of the fan has an area and faces the same way as the one before it. */
function fanIsFlat(positions: Float64Array, triangles: Uint32Array, start: number, count: number): boolean {
  let lastX = 0;
  let lastY = 0;
  let lastZ = 0;
  for (let at = start; at < start + 3 * (count - 2); at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const agreement = x * lastX + y * lastY + z * lastZ;
    if (at > start && !(agreement > 0)) {
      return count === 4 && agreement > WARPED_QUAD_COSINE * Math.hypot(x, y, z) * Math.hypot(lastX, lastY, lastZ);
    }
    lastX = x;
    lastY = y;
    lastZ = z;
  }
  return true;
}

function cornersOfFan(values: Uint32Array, start: number, count: number): number[] {
  const corners = [values[start], values[start + 1]];
  for (let i = 2; i < count; i++) corners.push(values[start + 3 * i - 4]);
  return corners;
}

/** `split` gives the triangles by the polygon's own corners, counted from 0. */
function rearrange(values: Uint32Array, start: number, count: number, split: readonly number[]): void {
  const corners = cornersOfFan(values, start, count);
  // A polygon that touches itself needs fewer triangles. The rest are collapsed, so that every face keeps its count.
  for (let i = 0; i < 3 * (count - 2); i++) values[start + i] = corners[split[i] ?? 0];
}

const OTHER_DIAGONAL = [1, 2, 3, 1, 3, 0];

/** Nothing if that folds too. */
function otherDiagonal(positions: Float64Array, corners: readonly number[]): readonly number[] | undefined {
  const turned = Uint32Array.from(OTHER_DIAGONAL, (corner) => corners[corner]);
  return fanIsFlat(positions, turned, 0, 4) ? OTHER_DIAGONAL : undefined;
}

function clipEars(positions: Float64Array, corners: readonly number[]): readonly number[] | undefined {
  const count = corners.length;
  if (count > limits.polygonCorners) {
    throw new InputError(
      `a concave face has ${formatCount(count)} corners, past the limit of ${formatCount(limits.polygonCorners)}`,
    );
  }
  const flat = flatten(positions, corners);
  const ears = earcut(flat);
  if (ears.length === 0) return undefined;
  if (signedArea(flat, ears) < 0) ears.reverse();
  return withSkippedCorners(ears, count);
}

/** Drops the axis that the polygon faces most, and keeps it counter-clockwise. */
function flatten(positions: Float64Array, corners: readonly number[]): number[] {
  const along = (corner: number, axis: number): number =>
    positions[3 * corners[corner % corners.length] + (axis % 3)] - positions[3 * corners[0] + (axis % 3)];
  const normal = [0, 1, 2].map((axis) =>
    corners.reduce(
      (sum, _, i) => sum + along(i, axis + 1) * along(i + 1, axis + 2) - along(i, axis + 2) * along(i + 1, axis + 1),
      0,
    ),
  );
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  return corners.flatMap((_, i) => [along(i, axis + 1), Math.sign(normal[axis]) * along(i, axis + 2)]);
}

function signedArea(flat: readonly number[], ears: readonly number[]): number {
  let area = 0;
  for (let i = 0; i < ears.length; i += 3) {
    const [a, b, c] = [2 * ears[i], 2 * ears[i + 1], 2 * ears[i + 2]];
    area += (flat[b] - flat[a]) * (flat[c + 1] - flat[a + 1]) - (flat[b + 1] - flat[a + 1]) * (flat[c] - flat[a]);
  }
  return area;
}

/** Earcut may skip corners that lie on a straight edge. The neighbouring faces use them, so a crack would open. */
function withSkippedCorners(ears: number[], count: number): number[] {
  if (ears.length === 3 * (count - 2)) return ears;
  const used = new Set(ears);
  for (let at = 0; at < ears.length; at += 3) {
    for (let side = 0; side < 3; side++) {
      const [from, to, apex] = [0, 1, 2].map((k) => ears[at + ((side + k) % 3)]);
      const skipped: number[] = [];
      let next = (from + 1) % count;
      for (; !used.has(next); next = (next + 1) % count) skipped.push(next);
      if (next !== to || skipped.length === 0) continue;
      ears[at + ((side + 1) % 3)] = skipped[0];
      for (const [i, corner] of skipped.entries()) {
        used.add(corner);
        ears.push(corner, skipped[i + 1] ?? to, apex);
      }
    }
  }
  return ears;
}
