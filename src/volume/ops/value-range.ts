import {
  BRICK,
  BRICK_VOXELS,
  cellCounts,
  INSIDE_TILE,
  OUTSIDE_TILE,
  voxelIndex,
  voxelReader,
} from '../../compute/cells.ts';
import type { Volume } from '../volume.ts';
import { blockReader } from './block.ts';

/** The least and the greatest value within the grid. */
export function valueRange({ grid, slots, values, inside, outside }: Volume): [low: number, high: number] {
  const [cellsX, cellsY, cellsZ] = cellCounts(grid);
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0, cell = 0; i < cellsX; i++) {
    const planes = Math.min(BRICK, grid.size[0] - i * BRICK);
    for (let j = 0; j < cellsY; j++) {
      const rows = Math.min(BRICK, grid.size[1] - j * BRICK);
      for (let k = 0; k < cellsZ; k++, cell++) {
        const slot = slots[cell];
        if (slot < 0) {
          low = Math.min(low, slot === INSIDE_TILE ? inside : outside);
          high = Math.max(high, slot === INSIDE_TILE ? inside : outside);
          continue;
        }
        const length = Math.min(BRICK, grid.size[2] - k * BRICK);
        for (let x = 0; x < planes; x++) {
          for (let y = 0; y < rows; y++) {
            const start = slot * BRICK_VOXELS + voxelIndex(x, y, 0);
            for (let at = start; at < start + length; at++) {
              if (values[at] < low) low = values[at];
              if (values[at] > high) high = values[at];
            }
          }
        }
      }
    }
  }
  return [low, high];
}

/** The least and the greatest value among the grid's outermost voxels. */
export function valuesOnFaces(volume: Volume): [low: number, high: number] {
  const { size } = volume.grid;
  const read = voxelReader(volume);
  const reader = blockReader(volume);
  let [low, high] = [volume.outside, volume.outside];
  for (let axis = 0; axis < 3; axis++) {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    for (const face of [0, size[axis] - 1]) {
      const at = [face, face, face];
      for (let i = 0; i < size[u]; i += BRICK) {
        for (let j = 0; j < size[v]; j += BRICK) {
          at[u] = i;
          at[v] = j;
          if (reader.tileOf(at[0], at[1], at[2], 1) === OUTSIDE_TILE) continue;
          for (let n = 0; n < BRICK * BRICK; n++) {
            at[u] = i + (n >> 3);
            at[v] = j + (n & 7);
            const value = read(at[0], at[1], at[2]);
            if (value < low) low = value;
            if (value > high) high = value;
          }
        }
      }
    }
  }
  return [low, high];
}
