import { BRICK, BRICK_VOXELS, cellCounts, type Voxels } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import { checkOneNumber, type Field } from '../../field/field.ts';

const BRICKS_PER_BATCH = 512;

/**
 * Samples a field at the voxels of a volume's bricks whose size is under `limit`, a batch at a time. `take` gets where those
 * lie in the volume's values, and the field's amount at each.
 */
export async function sampleAmounts(
  field: Field,
  { grid, slots, values }: Voxels,
  limit: number,
  take: (places: Uint32Array, amounts: Float32Array) => void,
  task: Task,
): Promise<void> {
  checkOneNumber(field, 'An amount');
  const { origin, voxelSize, size } = grid;
  const [, cellsY, cellsZ] = cellCounts(grid);
  const places = new Uint32Array(BRICKS_PER_BATCH * BRICK_VOXELS);
  const points = new Float64Array(3 * places.length);

  function addBrick(cell: number, count: number): number {
    const row = Math.floor(cell / cellsZ);
    const [left, front, bottom] = [BRICK * Math.floor(row / cellsY), BRICK * (row % cellsY), BRICK * (cell % cellsZ)];
    for (let voxel = 0, at = slots[cell] * BRICK_VOXELS; voxel < BRICK_VOXELS; voxel++, at++) {
      const x = left + (voxel >> 6);
      const y = front + ((voxel >> 3) & 7);
      const z = bottom + (voxel & 7);
      if (!(Math.abs(values[at]) < limit) || x >= size[0] || y >= size[1] || z >= size[2]) continue;
      points[3 * count] = origin[0] + x * voxelSize;
      points[3 * count + 1] = origin[1] + y * voxelSize;
      points[3 * count + 2] = origin[2] + z * voxelSize;
      places[count++] = at;
    }
    return count;
  }

  for (let cell = 0; cell < slots.length;) {
    const first = cell;
    let count = 0;
    for (; cell < slots.length && count + BRICK_VOXELS <= places.length; cell++)
      if (slots[cell] >= 0) count = addBrick(cell, count);
    if (count === 0) continue;
    const part = task.part(first / slots.length, cell / slots.length);
    const samples = await field.sample(points.subarray(0, 3 * count), part, { coherent: true });
    take(places.subarray(0, count), samples.values);
  }
}

/** The least and the greatest amount at the voxels next to a signed distance's surface. Zeros if it has none. */
export async function amountsAtSurface(field: Field, volume: Voxels, task: Task): Promise<[low: number, high: number]> {
  let [low, high] = [Infinity, -Infinity];
  const take = (_: Uint32Array, amounts: Float32Array): void => {
    for (let n = 0; n < amounts.length; n++) {
      if (amounts[n] < low) low = amounts[n];
      if (amounts[n] > high) high = amounts[n];
    }
  };
  await sampleAmounts(field, volume, Math.min(volume.grid.voxelSize, volume.outside), take, task);
  return low <= high ? [low, high] : [0, 0];
}
