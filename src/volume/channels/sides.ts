// Where voxels lie with respect to a volume's surface, for every kind of volume alike.
import { BRICK, BRICK_VOXELS, INSIDE_TILE } from '../../compute/cells.ts';
import { quantities } from '../../field/field.ts';
import { blockReader, MIXED } from '../ops/block.ts';
import { heightOver, surfaceOf } from '../ops/surface.ts';
import type { Volume } from '../volume.ts';

/** The bits of a voxel's flags. */
export const INSIDE = 1;
/** Inside, or holding another value than the background: what a sparse file keeps. */
export const KEPT = 2;
/** Within a voxel of the surface, on either side. */
export const SKIN = 4;

const RIMMED = BRICK + 2;

export function isDistance({ kind }: Pick<Volume, 'kind'>): boolean {
  return kind !== 'occupancy' && kind !== 'fog' && quantities[kind].distance;
}

/**
 * Returns a function that puts the flags of the 8³ block at any voxel into `flags` from `start` on, and gives the
 * bits that any of them has. Voxels beyond the grid have none.
 */
export function flagReader(
  volume: Volume,
): (x: number, y: number, z: number, flags: Uint8Array, start: number) => number {
  const reader = blockReader(volume);
  const surface = surfaceOf(volume);
  const { size, voxelSize } = volume.grid;
  const outside = Math.fround(volume.outside);
  const values = new Float32Array(RIMMED ** 3);
  const sides = new Uint8Array(RIMMED ** 3);
  const flagsOf = (value: number): number =>
    heightOver(surface, value) < 0 ? INSIDE | KEPT : value === outside ? 0 : KEPT;
  // A band of one voxel clamps what lies beyond it to one voxel, too.
  const reach = Math.min(voxelSize, 0.999 * Math.abs(outside - surface.level));
  const measured = isDistance(volume);

  function byNeighbours(flags: Uint8Array, start: number): void {
    for (let n = 0; n < sides.length; n++) sides[n] = flagsOf(values[n]);
    const plane = RIMMED * RIMMED;
    for (let n = 0; n < BRICK_VOXELS; n++) {
      const at = ((n >> 6) + 1) * plane + (((n >> 3) & 7) + 1) * RIMMED + (n & 7) + 1;
      const own = sides[at];
      const across = (own ^ sides[at - 1]) | (own ^ sides[at + 1]) | (own ^ sides[at - RIMMED]);
      const others = across | (own ^ sides[at + RIMMED]) | (own ^ sides[at - plane]) | (own ^ sides[at + plane]);
      flags[start + n] = own | (others & INSIDE ? SKIN : 0);
    }
  }

  return (x, y, z, flags, start) => {
    const isWhole = Math.min(x, y, z, size[0] - x - BRICK, size[1] - y - BRICK, size[2] - z - BRICK) >= 0;
    const tile = measured ? reader.tileOf(x, y, z, BRICK) : reader.tileOf(x - 1, y - 1, z - 1, RIMMED);
    if (tile !== MIXED) {
      const all = flagsOf(tile === INSIDE_TILE ? Math.fround(volume.inside) : outside);
      flags.fill(all, start, start + BRICK_VOXELS);
      if (!(all && tile !== INSIDE_TILE)) return all;
    } else if (measured) {
      reader.read(x, y, z, BRICK, values);
      const any = byDistance(values, surface.level, outside, reach, flags, start);
      if (isWhole) return any;
    } else {
      reader.read(x - 1, y - 1, z - 1, RIMMED, values);
      byNeighbours(flags, start);
    }
    if (!isWhole) {
      for (let n = 0; n < BRICK_VOXELS; n++) {
        const [i, j, k] = [x + (n >> 6), y + ((n >> 3) & 7), z + (n & 7)];
        if ((i | j | k) < 0 || i >= size[0] || j >= size[1] || k >= size[2]) flags[start + n] = 0;
      }
    }
    let any = 0;
    for (let n = 0; n < BRICK_VOXELS; n++) any |= flags[start + n];
    return any;
  };
}

/** Flags a block of distances, and gives the bits that any voxel has. It has no branches, which a surface would make hard to predict. */
function byDistance(
  values: Float32Array,
  level: number,
  outside: number,
  reach: number,
  flags: Uint8Array,
  start: number,
): number {
  let any = 0;
  for (let n = 0; n < BRICK_VOXELS; n++) {
    const height = values[n] - level;
    const own =
      (+(height < 0) * (INSIDE | KEPT)) | (+(values[n] !== outside) * KEPT) | (+(Math.abs(height) <= reach) * SKIN);
    flags[start + n] = own;
    any |= own;
  }
  return any;
}
