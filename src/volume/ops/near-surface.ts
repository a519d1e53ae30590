import { BRICK, BRICK_VOXELS, cellCounts, cellIndex, INSIDE_TILE } from '../../compute/cells.ts';
import type { Volume } from '../volume.ts';

/** Bits 0 to 5 say that the other side touches the cell's face at −x, +x, −y, +y, −z and +z. */
const HAS_OTHER = 1 << 6;
const HAS_OWN = 1 << 7;
const ALL_OTHER = HAS_OWN - 1;

/**
 * Returns a test of a cell, given by its lowest voxel: whether a voxel of it that lies inside (if `inward`) or outside may
 * be next to the other side, diagonally too. It spares most cells the gathering of their neighbours' values.
 */
export function nearSurfaceTest(volume: Volume, inward: boolean): (x: number, y: number, z: number) => boolean {
  const { slots, values, grid } = volume;
  const cells = cellCounts(grid);
  /** For each brick, or 0 until it is needed. */
  const known = new Uint8Array(values.length / BRICK_VOXELS);

  function flagsAt(cell: number): number {
    const slot = slots[cell];
    if (slot < 0) return (slot === INSIDE_TILE) === inward ? HAS_OWN : ALL_OTHER;
    return (known[slot] ||= flagsOf(values, slot * BRICK_VOXELS, inward));
  }

  return (x, y, z) => {
    const atEnd = Math.min(x, y, z, grid.size[0] - x - BRICK, grid.size[1] - y - BRICK, grid.size[2] - z - BRICK) <= 0;
    if (atEnd) return true;
    const cell = cellIndex(cells, x >> 3, y >> 3, z >> 3);
    if (!(flagsAt(cell) & HAS_OWN)) return false;
    for (let i = -1; i <= 1; i++) {
      for (let j = -1; j <= 1; j++) {
        for (let k = -1; k <= 1; k++) {
          const needed = HAS_OTHER | facing(i) | (facing(j) << 2) | (facing(k) << 4);
          if ((flagsAt(cell + cellIndex(cells, i, j, k)) & needed) === needed) return true;
        }
      }
    }
    return false;
  };
}

/** The bit of the face that a neighbour one `step` away turns this way. */
function facing(step: number): number {
  return step > 0 ? 1 : step < 0 ? 2 : 0;
}

function flagsOf(values: Float32Array, start: number, inward: boolean): number {
  let flags = 0;
  for (let row = 0, at = start; row < BRICK * BRICK; row++) {
    let other = inward ? 255 : 0;
    for (let z = 0; z < BRICK; z++) other ^= +(values[at++] < 0) << z;
    if (other !== 255) flags |= HAS_OWN;
    if (other !== 0)
      flags |= HAS_OTHER | endsOf(1 << (row >> 3)) | (endsOf(1 << (row & 7)) << 2) | (endsOf(other) << 4);
  }
  return flags;
}

/** The first and last of eight bits, side by side. */
function endsOf(bits: number): number {
  return (bits & 1) | ((bits >> 6) & 2);
}
