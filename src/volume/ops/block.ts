import { BRICK, BRICK_VOXELS, cellCounts, INSIDE_TILE, OUTSIDE_TILE, type Volume } from '../volume.ts';

/** What `tileOf` gives for a cube that is not all one tile. */
export const MIXED = 0;

/** Reads cubes of voxels at any place, across bricks and beyond the grid. A cube is given by its lowest voxel. */
export interface BlockReader {
  /** `OUTSIDE_TILE`, `INSIDE_TILE` or `MIXED`. */
  tileOf(x: number, y: number, z: number, side: number): number;
  /** Fills the first side³ values of `block`, with z running fastest. */
  read(x: number, y: number, z: number, side: number, block: Float32Array): void;
}

export function blockReader({ grid, slots, values, outside, inside }: Volume): BlockReader {
  const [sizeX, sizeY, sizeZ] = grid.size;
  const [, cellsY, cellsZ] = cellCounts(grid);
  const overhangs = (x: number, y: number, z: number, side: number): boolean =>
    x < 0 || y < 0 || z < 0 || x + side > sizeX || y + side > sizeY || z + side > sizeZ;

  return {
    tileOf(x, y, z, side) {
      const endX = Math.min(x + side, sizeX);
      const endY = Math.min(y + side, sizeY);
      const endZ = Math.min(z + side, sizeZ);
      let tile = overhangs(x, y, z, side) ? OUTSIDE_TILE : MIXED;
      for (let i = Math.max(x, 0); i < endX; i = (i | 7) + 1) {
        for (let j = Math.max(y, 0); j < endY; j = (j | 7) + 1) {
          for (let k = Math.max(z, 0); k < endZ; k = (k | 7) + 1) {
            const slot = slots[((i >> 3) * cellsY + (j >> 3)) * cellsZ + (k >> 3)];
            if (slot >= 0 || (tile !== MIXED && slot !== tile)) return MIXED;
            tile = slot;
          }
        }
      }
      return tile;
    },

    read(x, y, z, side, block) {
      const endX = Math.min(x + side, sizeX);
      const endY = Math.min(y + side, sizeY);
      const endZ = Math.min(z + side, sizeZ);
      block.fill(outside, 0, side * side * side);
      for (let i = Math.max(x, 0); i < endX; i = (i | 7) + 1) {
        const planes = Math.min((i | 7) + 1, endX) - i;
        for (let j = Math.max(y, 0); j < endY; j = (j | 7) + 1) {
          const rows = Math.min((j | 7) + 1, endY) - j;
          for (let k = Math.max(z, 0); k < endZ; k = (k | 7) + 1) {
            const slot = slots[((i >> 3) * cellsY + (j >> 3)) * cellsZ + (k >> 3)];
            if (slot === OUTSIDE_TILE) continue;
            const length = Math.min((k | 7) + 1, endZ) - k;
            const source = slot * BRICK_VOXELS + (((i & 7) << 6) | ((j & 7) << 3) | (k & 7));
            const target = ((i - x) * side + j - y) * side + k - z;
            for (let plane = 0; plane < planes; plane++) {
              for (let row = 0; row < rows; row++) {
                const to = target + (plane * side + row) * side;
                const from = source + (plane * BRICK + row) * BRICK;
                if (slot === INSIDE_TILE) for (let n = 0; n < length; n++) block[to + n] = inside;
                else for (let n = 0; n < length; n++) block[to + n] = values[from + n];
              }
            }
          }
        }
      }
    },
  };
}
