import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE } from '../../compute/cells.ts';
import { heightOver, surfaceOf } from '../ops/surface.ts';
import type { Volume } from '../volume.ts';
import { isDistance } from './sides.ts';

/**
 * Reads how high voxels lie over the surface, in voxels. Without distances it is ±½. The grid's faces go on for ever.
 * Results go into an array, since V8 allocates each fraction that a call returns.
 */
export class Heights {
  /** A voxel's own height, then those before and after it along x, y and z. */
  readonly around = new Float64Array(7);
  private readonly slots: Int32Array;
  private readonly values: Float32Array;
  private readonly tiles: Float64Array;
  private readonly surface: ReturnType<typeof surfaceOf>;
  private readonly scale: number;
  private readonly last: Int32Array;
  private readonly cells: Int32Array;

  constructor(volume: Volume) {
    this.slots = volume.slots;
    this.values = volume.values;
    this.tiles = Float64Array.of(volume.outside, volume.inside);
    this.surface = surfaceOf(volume);
    this.scale = isDistance(volume) ? 1 / volume.grid.voxelSize : 0;
    this.last = Int32Array.from(volume.grid.size, (side) => side - 1);
    this.cells = Int32Array.from(cellCounts(volume.grid));
  }

  /** Reads the first `count` of `around`, for the voxel nearest to the point that starts at `at`. */
  read(points: Float32Array, at: number, count: number): void {
    const { around, cells, last, scale, slots, surface, tiles, values } = this;
    // One voxel beyond the grid stands for all that lie farther out.
    const x = clamp(points[at] + 1.5, last[0] + 2) | 0;
    const y = clamp(points[at + 1] + 1.5, last[1] + 2) | 0;
    const z = clamp(points[at + 2] + 1.5, last[2] + 2) | 0;
    const lastX = last[0];
    const lastY = last[1];
    const lastZ = last[2];
    for (let n = 0; n < count; n++) {
      const i = clamp(x - 1 + STEPS[n + 4], lastX);
      const j = clamp(y - 1 + STEPS[n + 2], lastY);
      const k = clamp(z - 1 + STEPS[n], lastZ);
      const slot = slots[((i >> 3) * cells[1] + (j >> 3)) * cells[2] + (k >> 3)];
      const tile = tiles[slot === INSIDE_TILE ? 1 : 0];
      const value = slot < 0 ? tile : values[slot * BRICK_VOXELS + ((i & 7) * BRICK + (j & 7)) * BRICK + (k & 7)];
      around[n] = scale ? (value - surface.level) * scale : heightOver(surface, value) < 0 ? -0.5 : 0.5;
    }
  }
}

/** Quicker than `Math.min` and `Math.max`, which look out for NaN and −0. */
function clamp(value: number, most: number): number {
  const below = value < most ? value : most;
  return below > 0 ? below : 0;
}

/** The step along z to each of `around`. Those along y start two later, and those along x four. */
const STEPS = Int8Array.of(0, 0, 0, 0, 0, -1, 1, 0, 0, 0, 0);
