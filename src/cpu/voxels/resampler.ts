import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Voxels } from '../../compute/cells.ts';
import type { Resampler } from '../../compute/voxel-kernels.ts';
import { blockReader } from '../../volume/ops/block.ts';
import type { Arena } from '../heap.ts';
import type { Kernels } from '../pool.ts';

const BRICK_BYTES = 4 * BRICK_VOXELS;
const SCRATCH_BYTES = 16_384;
/** Layers of cells along x that are in the heap at a time: as many as one brick can reach. */
const RING = 4;
/** Outside cells around each layer, so that the kernel needs no bounds. */
const BORDER = 3;

export function createResampler(kernels: Kernels<'voxels'>, arena: Arena, source: Voxels, step: number): Resampler {
  const { heap } = arena;
  const { slots, values, outside, inside } = source;
  const { size, voxelSize } = source.grid;
  const [cellsX, cellsY, cellsZ] = cellCounts(source.grid);
  const [rows, columns] = [cellsY + 2 * BORDER, cellsZ + 2 * BORDER];
  const reader = blockReader(source);
  const scratch = arena.allocate(SCRATCH_BYTES);
  const tableAt = arena.allocate(4 * RING * rows * columns);
  // Only the pages of bricks that are stored get touched.
  const storeLength = (2 + RING * cellsY * cellsZ) * BRICK_VOXELS;
  const storeAt = arena.allocate(4 * storeLength);
  const result = heap.f32(scratch, BRICK_VOXELS);
  const table = heap.u32(tableAt, RING * rows * columns);
  const store = heap.f32(storeAt, storeLength);
  store.fill(outside, 0, BRICK_VOXELS).fill(inside, BRICK_VOXELS, 2 * BRICK_VOXELS);
  const held = Array.from({ length: RING }, () => NaN);

  function load(layer: number): void {
    const place = (layer + BORDER) % RING;
    if (held[place] === layer) return;
    held[place] = layer;
    table.fill(storeAt, place * rows * columns, (place + 1) * rows * columns);
    if (layer < 0 || layer >= cellsX) return;
    let brick = 2 + place * cellsY * cellsZ;
    for (let j = 0, cell = layer * cellsY * cellsZ; j < cellsY; j++) {
      for (let k = 0; k < cellsZ; k++, cell++) {
        const slot = slots[cell];
        if (slot === OUTSIDE_TILE) continue;
        const whole = (layer + 1) * BRICK <= size[0] && (j + 1) * BRICK <= size[1] && (k + 1) * BRICK <= size[2];
        const stored = whole && slot === INSIDE_TILE ? 1 : brick++;
        if (!whole) reader.read(layer * BRICK, j * BRICK, k * BRICK, BRICK, store, stored * BRICK_VOXELS);
        else if (slot >= 0)
          store.set(values.subarray(slot * BRICK_VOXELS, (slot + 1) * BRICK_VOXELS), stored * BRICK_VOXELS);
        table[(place * rows + j + BORDER) * columns + k + BORDER] = storeAt + stored * BRICK_BYTES;
      }
    }
  }

  return {
    read(x, y, z, target, start) {
      const i = Math.floor(x);
      const j = Math.floor(y);
      const k = Math.floor(z);
      const first = (i - 1) >> 3;
      for (let layer = first; layer < first + RING; layer++) load(layer);
      const border = BORDER * BRICK;
      kernels.call('resampleBrick', {
        scratch,
        table: tableAt,
        cellsY: rows,
        cellsZ: columns,
        x: i + border,
        y: j + border,
        z: k + border,
        shareX: x - i,
        shareY: y - j,
        shareZ: z - k,
        step,
        outside,
        voxelSize,
      });
      target.set(result, start);
    },
  };
}
