import { BRICK, BRICK_VOXELS, cellCounts, type Bricks } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import type { Task } from '../../core/task.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { PROBE, type Distances, type Source } from './source.ts';

const NEWTON_STEPS = 3;
/** The corners of a tetrahedron, which give a value and its gradient from four distances. */
const CORNERS = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1];
/** In voxels: a surface this much nearer than any face is no face. */
const APART = 0.25;

/**
 * The part of a solid's surface that is no face: caps across holes, a thickness, or a scan's skin. The voxels within half a
 * voxel of a surface number one for each square voxel of it. Points are drawn in those, and moved onto the surface.
 * `toFaces` is left out where no face is part of the surface. `unit` is the length of 1 in the bricks' values.
 */
export async function capSource(
  grid: Grid,
  bricks: Bricks,
  unit: number,
  distances: Distances,
  toFaces: Distances | undefined,
  task: Task,
): Promise<Source> {
  const { voxelSize } = grid;
  const near = nearVoxels(grid, bricks, unit);
  const apart = await toFaces?.(near.centres, task);
  const isOwn = (n: number): boolean => !apart || apart[n] - near.depths[n] > APART * voxelSize;
  const centres = gather(near.centres, indicesWhere(near.depths.length, isOwn), 3);
  return {
    size: (centres.length / 3) * voxelSize ** 2,
    async draw(count, random, part) {
      const voxels = Array.from({ length: count }, () => Math.floor((random() * centres.length) / 3));
      const points = gather(centres, voxels, 3).map((value) => value + (random() - 0.5) * voxelSize);
      const normals = new Float64Array(points.length);
      for (let step = 0; step < NEWTON_STEPS; step++) {
        const around = new Float64Array(4 * points.length).map(
          (_, at) => points[3 * Math.floor(at / 12) + (at % 3)] + PROBE * CORNERS[at % 12],
        );
        const found = await distances(around, part);
        for (let n = 0; n < count; n++) {
          const [a, b, c, d] = found.subarray(4 * n, 4 * n + 4);
          const slope = [a + b - c - d, a - b + c - d, a - b - c + d];
          const length = Math.hypot(...slope) || 1;
          for (let axis = 0; axis < 3; axis++) {
            normals[3 * n + axis] = slope[axis] / length;
            points[3 * n + axis] -= (((a + b + c + d) / 4) * slope[axis]) / length;
          }
        }
      }
      const [left, fromFaces] = [await distances(points, part), await toFaces?.(points, part)];
      const rows: number[] = [];
      for (let n = 0; n < count; n++) {
        const normal = normals.subarray(3 * n, 3 * n + 3);
        const isOn = Math.abs(left[n]) < PROBE && normal.some(Boolean) && !(fromFaces && fromFaces[n] < 2 * PROBE);
        if (isOn) rows.push(...points.subarray(3 * n, 3 * n + 3), ...normal);
      }
      return rows;
    },
  };
}

function nearVoxels(grid: Grid, { slots, values }: Bricks, unit: number): { centres: Float64Array; depths: number[] } {
  const { origin, voxelSize, size } = grid;
  const [, cellsY, cellsZ] = cellCounts(grid);
  const centres: number[] = [];
  const depths: number[] = [];
  slots.forEach((slot, cell) => {
    for (let voxel = 0; voxel < BRICK_VOXELS && slot >= 0; voxel++) {
      const depth = Math.abs(values[slot * BRICK_VOXELS + voxel]) / unit;
      if (depth >= voxelSize / 2) continue;
      const x = BRICK * Math.floor(cell / (cellsY * cellsZ)) + (voxel >> 6);
      const y = BRICK * (Math.floor(cell / cellsZ) % cellsY) + ((voxel >> 3) & 7);
      const z = BRICK * (cell % cellsZ) + (voxel & 7);
      if (x >= size[0] || y >= size[1] || z >= size[2]) continue;
      centres.push(origin[0] + x * voxelSize, origin[1] + y * voxelSize, origin[2] + z * voxelSize);
      depths.push(depth);
    }
  });
  return { centres: Float64Array.from(centres), depths };
}
