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

  readOwn(x: number, y: number, z: number): void {
    this.read(x, y, z, 0);
  }

  readNeighbours(x: number, y: number, z: number): void {
    for (let n = 1; n < 7; n++) this.read(x + STEPS[n + 4], y + STEPS[n + 2], z + STEPS[n], n);
  }

  private read(x: number, y: number, z: number, to: number): void {
    const { last, cells, scale, surface } = this;
    const i = x < 0 ? 0 : x > last[0] ? last[0] : x | 0;
    const j = y < 0 ? 0 : y > last[1] ? last[1] : y | 0;
    const k = z < 0 ? 0 : z > last[2] ? last[2] : z | 0;
    const slot = this.slots[((i >> 3) * cells[1] + (j >> 3)) * cells[2] + (k >> 3)];
    const value =
      slot >= 0
        ? this.values[slot * BRICK_VOXELS + ((i & 7) * BRICK + (j & 7)) * BRICK + (k & 7)]
        : this.tiles[slot === INSIDE_TILE ? 1 : 0];
    this.around[to] = scale ? (value - surface.level) * scale : heightOver(surface, value) < 0 ? -0.5 : 0.5;
  }
}

/** The step along z to each of `around`. Those along y start two later, and those along x four. */
const STEPS = Int8Array.of(0, 0, 0, 0, 0, -1, 1, 0, 0, 0, 0);
