import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, voxelIndex } from '../../compute/cells.ts';
import type { Volume } from '../volume.ts';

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
