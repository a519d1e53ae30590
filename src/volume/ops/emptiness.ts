import { BRICK, cellCounts, INSIDE_TILE } from '../../compute/cells.ts';
import type { Volume } from '../volume.ts';
import { blockReader } from './block.ts';

/** Whether no voxel of a signed distance volume is inside. */
export function isEmpty(volume: Volume): boolean {
  if (volume.slots.includes(INSIDE_TILE)) return false;
  const [, cellsY, cellsZ] = cellCounts(volume.grid);
  const reader = blockReader(volume);
  const block = new Float32Array(BRICK ** 3);
  return volume.slots.every((slot, cell) => {
    if (slot < 0) return true;
    const row = Math.floor(cell / cellsZ);
    reader.read(BRICK * Math.floor(row / cellsY), BRICK * (row % cellsY), BRICK * (cell % cellsZ), BRICK, block);
    return block.every((value) => value >= 0);
  });
}
