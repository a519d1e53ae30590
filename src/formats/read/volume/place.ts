import { BRICK, BRICK_VOXELS, cellCounts, voxelReader, type Voxels } from '../../../compute/cells.ts';
import { gridAt } from '../../../compute/grid.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import { buildBricks } from '../../../solid/bricks.ts';
import { padded } from '../../../solid/grid.ts';
import { blockReader } from '../../../volume/ops/block.ts';
import { inverseOf, placeOf, shortestStep } from './index-map.ts';
import type { IndexMap } from './stored.ts';

/** Steps that differ by less than this part of a voxel over the whole grid are the same: a host may have kept them as float32. */
const SAME_PLACE = 1e-3;

/**
 * Stored voxels on a grid of cubes along the world's axes, whose side is the shortest step. Where the map only shifts, mirrors
 * and swaps axes, every value stays as it is. Otherwise they are blended, or if `crisp` taken from the nearest voxel.
 */
export async function placeVoxels(voxels: Voxels, map: IndexMap, crisp: boolean, task: Task): Promise<Voxels> {
  const inverse = inverseOf(map);
  const side = shortestStep(map);
  const { size } = voxels.grid;
  const start = placeOf(map, voxels.grid.origin);
  const slack = SAME_PLACE / Math.max(...size);
  if (map.steps.every((step, k) => step.every((each, axis) => Math.abs(each / side - Number(axis === k)) < slack)))
    return { ...voxels, grid: gridAt(start, side, size) };

  const reach = (axis: number, pick: (...values: number[]) => number): number =>
    map.steps.reduce((sum, step, k) => sum + pick(0, (step[axis] * (size[k] - 1)) / side), 0);
  const first = perAxis((axis) => Math.floor(reach(axis, Math.min) + SAME_PLACE));
  const counts = perAxis((axis) => Math.ceil(reach(axis, Math.max) - SAME_PLACE) - first[axis] + 1);
  const grid = padded(
    gridAt(
      perAxis((axis) => start[axis] + first[axis] * side),
      side,
      counts,
    ),
    0,
  );
  const rows = inverse.map((row) => perAxis((axis) => row[axis] * side));
  if (!rows.flat().every((each) => Math.abs(each - Math.round(each)) < slack))
    task.note(`Resampled the turned or stretched voxels to cubes of ${Number(side.toPrecision(4))}`);

  const [cellsX, cellsY, cellsZ] = cellCounts(grid);
  /** The stored index of a cell's lowest voxel. */
  const indexOf = (cell: number, k: number): number =>
    rows[k][0] * (first[0] + BRICK * Math.floor(cell / (cellsY * cellsZ))) +
    rows[k][1] * (first[1] + BRICK * (Math.floor(cell / cellsZ) % cellsY)) +
    rows[k][2] * (first[2] + BRICK * (cell % cellsZ));
  const behind = rows.map((row) => row.reduce((sum, each) => sum + (BRICK - 1) * Math.min(each, 0), 0));
  const span =
    Math.ceil(Math.max(...rows.map((row) => row.reduce((sum, each) => sum + (BRICK - 1) * Math.abs(each), 0)))) + 2;
  const reader = blockReader(voxels);
  const wanted = new Int32Array(cellsX * cellsY * cellsZ);
  for (let cell = 0; cell < wanted.length; cell++) {
    const lowest = (k: number): number => Math.floor(indexOf(cell, k) + behind[k]);
    wanted[cell] = reader.tileOf(lowest(0), lowest(1), lowest(2), span);
    if (cell % 65_536 === 0) await task.pause();
  }
  const valueAt = sampler(voxels, crisp);
  const [u, v, w] = rows;
  const fill = (cell: number, brick: Float32Array): void => {
    const [x, y, z] = [indexOf(cell, 0), indexOf(cell, 1), indexOf(cell, 2)];
    for (let n = 0; n < BRICK_VOXELS; n++) brick[n] = valueAt(x + along(u, n), y + along(v, n), z + along(w, n));
  };
  return { ...voxels, grid, ...(await buildBricks(wanted, voxels, fill, task)) };
}

function along(row: Vec3, voxel: number): number {
  return row[0] * (voxel >> 6) + row[1] * ((voxel >> 3) & 7) + row[2] * (voxel & 7);
}

/** The outermost voxels hold up to their faces, so that the value of the outside is never blended in. */
function sampler(voxels: Voxels, crisp: boolean): (x: number, y: number, z: number) => number {
  const read = voxelReader(voxels);
  const [lastX, lastY, lastZ] = voxels.grid.size.map((side) => side - 1);
  const snapped = (place: number, last: number): number =>
    Math.min(Math.max(crisp || Math.abs(place - Math.round(place)) < SAME_PLACE ? Math.round(place) : place, 0), last);
  return (u, v, w) => {
    if (Math.min(u, v, w, lastX - u, lastY - v, lastZ - w) < -0.5) return voxels.outside;
    const x = snapped(u, lastX);
    const y = snapped(v, lastY);
    const z = snapped(w, lastZ);
    const [i, j, k] = [x | 0, y | 0, z | 0];
    const own = read(i, j, k);
    let change = 0;
    for (let corner = 1; corner < 8; corner++) {
      const weight =
        (corner & 4 ? x - i : i + 1 - x) * (corner & 2 ? y - j : j + 1 - y) * (corner & 1 ? z - k : k + 1 - z);
      if (weight > 0) change += weight * (read(i + (corner >> 2), j + ((corner >> 1) & 1), k + (corner & 1)) - own);
    }
    return own + change;
  };
}
