// Where voxels lie with respect to a volume's surface, for every kind of volume alike.
import { BRICK, BRICK_VOXELS, INSIDE_TILE } from '../../compute/cells.ts';
import type { Relief } from '../../compute/channel-kernels.ts';
import { quantities } from '../../field/field.ts';
import { blockReader, MIXED } from '../ops/block.ts';
import { heightOver, isolevelOf } from '../ops/isolevel.ts';
import type { Volume } from '../volume.ts';

export function isDistance({ kind }: Pick<Volume, 'kind'>): boolean {
  return kind !== 'occupancy' && kind !== 'fog' && quantities[kind].distance;
}

const reliefs = new WeakMap<Int32Array, { readonly kind: string; readonly relief: Relief }>();

/** It is the same object for volumes that differ only in their channels, so the kernels prepare it once. */
export function reliefOf(volume: Volume): Relief {
  const { grid, slots, values, outside, inside, kind } = volume;
  const known = reliefs.get(slots);
  if (known?.kind === kind && known.relief.values === values && known.relief.grid === grid) return known.relief;
  const { level, inside: side } = isolevelOf(volume);
  const within = side === 'filled' ? 'above' : side;
  const band = isDistance(volume) ? volume.band : undefined;
  const relief = { grid, slots, values, outside, inside, level, within, band };
  reliefs.set(slots, { kind, relief });
  return relief;
}

/**
 * Returns a function that says whether any voxel of the 8³ block at any voxel is inside. If so, `sides` gets 1 for each
 * that is, and 0 for the others and for those beyond the grid.
 */
export function insideReader(volume: Volume): (x: number, y: number, z: number, sides: Uint8Array) => boolean {
  const reader = blockReader(volume);
  const isolevel = isolevelOf(volume);
  const { size } = volume.grid;
  const values = new Float32Array(BRICK_VOXELS);
  return (x, y, z, sides) => {
    const tile = reader.tileOf(x, y, z, BRICK);
    if (tile === MIXED) {
      reader.read(x, y, z, BRICK, values);
      for (let n = 0; n < BRICK_VOXELS; n++) sides[n] = +(heightOver(isolevel, values[n]) < 0);
    } else if (heightOver(isolevel, Math.fround(tile === INSIDE_TILE ? volume.inside : volume.outside)) < 0) {
      sides.fill(1);
    } else {
      return false;
    }
    if (Math.min(x, y, z, size[0] - x - BRICK, size[1] - y - BRICK, size[2] - z - BRICK) < 0) {
      for (let n = 0; n < BRICK_VOXELS; n++) {
        const [i, j, k] = [x + (n >> 6), y + ((n >> 3) & 7), z + (n & 7)];
        if ((i | j | k) < 0 || i >= size[0] || j >= size[1] || k >= size[2]) sides[n] = 0;
      }
    }
    return sides.includes(1);
  };
}
