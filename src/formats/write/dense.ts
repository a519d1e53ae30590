import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE } from '../../compute/cells.ts';
import type { Volume } from '../../volume/volume.ts';
import type { WriteOptions } from './options.ts';

export type SampleType = 'uint8' | 'int32' | 'float16' | 'float32';

export const sampleBytes = { uint8: 1, int32: 4, float16: 2, float32: 4 } as const;

export function sampleTypeOf(volume: Volume, { half }: WriteOptions = {}): SampleType {
  if (volume.kind === 'occupancy') return 'uint8';
  return half ? 'float16' : 'float32';
}

/** Writes one layer of cells into a slab of zeros, which is a whole number of planes long. */
export function fillSlab(volume: Volume, fastest: 'x' | 'z', layer: number, slab: Float32Array | Uint8Array): void {
  const { grid, slots, values, inside, outside } = volume;
  const [, cellsY, cellsZ] = cellCounts(grid);
  const alongZ = fastest === 'z';
  const width = grid.size[alongZ ? 2 : 0];
  const area = width * grid.size[1];
  const planes = slab.length / area;
  const [cellStep, layerStep] = alongZ ? [1, cellsY * cellsZ] : [cellsY * cellsZ, 1];
  const [step, planeStep] = alongZ ? [1, 64] : [64, 1];
  if (outside !== 0) slab.fill(outside);
  for (let y = 0; y < grid.size[1]; y += BRICK) {
    const rows = Math.min(BRICK, grid.size[1] - y);
    for (let start = 0, cell = layer * layerStep + (y / BRICK) * cellsZ; start < width;) {
      const slot = slots[cell];
      let end = start;
      do {
        end += BRICK;
        cell += cellStep;
      } while (slot < 0 && end < width && slots[cell] === slot);
      const length = Math.min(end, width) - start;
      for (let plane = 0; plane < planes && slot !== OUTSIDE_TILE; plane++) {
        let to = plane * area + y * width + start;
        let from = slot * BRICK_VOXELS + plane * planeStep;
        for (let row = 0; row < rows; row++, to += width, from += BRICK) {
          if (slot === INSIDE_TILE) slab.fill(inside, to, to + length);
          else for (let n = 0; n < length; n++) slab[to + n] = values[from + n * step];
        }
      }
      start = end;
    }
  }
}
