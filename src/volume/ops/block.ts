import {
  BRICK,
  BRICK_VOXELS,
  cellCounts,
  INSIDE_TILE,
  OUTSIDE_TILE,
  voxelIndex,
  type Voxels,
} from '../../compute/cells.ts';

/** What `tileOf` gives for a cube that is not all one tile. */
export const MIXED = 0;

/** Reads cubes of voxels at any place, across bricks and beyond the grid. A cube is given by its lowest voxel. */
export interface BlockReader {
  /** `OUTSIDE_TILE`, `INSIDE_TILE` or `MIXED`. */
  tileOf(x: number, y: number, z: number, side: number): number;
  /** Fills side³ values of `block` from `start` on, with z running fastest. Quickest for like cubes that lie whole bricks apart. */
  read(x: number, y: number, z: number, side: number, block: Float32Array, start?: number): void;
}

/** The part of a cube that lies in one cell: that cell, counted from the cube's first, and (index in cube, index in brick) pairs. */
interface Piece {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly moves: Int32Array;
}

export function blockReader({ grid, slots, values, outside, inside }: Voxels): BlockReader {
  const [sizeX, sizeY, sizeZ] = grid.size;
  const [cellsX, cellsY, cellsZ] = cellCounts(grid);
  const plans = new Map<number, Piece[]>();

  return {
    tileOf(x, y, z, side) {
      const endX = Math.min(x + side, sizeX);
      const endY = Math.min(y + side, sizeY);
      const endZ = Math.min(z + side, sizeZ);
      let tile =
        x < 0 || y < 0 || z < 0 || endX < x + side || endY < y + side || endZ < z + side ? OUTSIDE_TILE : MIXED;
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

    read(x, y, z, side, block, start = 0) {
      const key = side * BRICK_VOXELS + voxelIndex(x, y, z);
      if (!plans.has(key)) plans.set(key, piecesOf(x & 7, y & 7, z & 7, side));
      for (const piece of plans.get(key)!) {
        const i = (x >> 3) + piece.x;
        const j = (y >> 3) + piece.y;
        const k = (z >> 3) + piece.z;
        const beyond = i < 0 || j < 0 || k < 0 || i >= cellsX || j >= cellsY || k >= cellsZ;
        const slot = beyond ? OUTSIDE_TILE : slots[(i * cellsY + j) * cellsZ + k];
        if (slot >= 0) copy(piece.moves, values, slot * BRICK_VOXELS, block, start);
        else fill(piece.moves, slot === INSIDE_TILE ? inside : outside, block, start);
      }
      if (x + side <= sizeX && y + side <= sizeY && z + side <= sizeZ) return;
      for (let i = x, at = start; i < x + side; i++) {
        for (let j = y; j < y + side; j++, at += side) {
          for (let n = i < sizeX && j < sizeY ? Math.max(sizeZ - z, 0) : 0; n < side; n++) block[at + n] = outside;
        }
      }
    },
  };
}

function piecesOf(x: number, y: number, z: number, side: number): Piece[] {
  const moves = new Map<number, number[]>();
  for (let i = x, to = 0; i < x + side; i++) {
    for (let j = y; j < y + side; j++) {
      for (let k = z; k < z + side; k++) {
        const cell = voxelIndex(i >> 3, j >> 3, k >> 3);
        if (!moves.has(cell)) moves.set(cell, []);
        moves.get(cell)!.push(to++ * BRICK_VOXELS + voxelIndex(i, j, k));
      }
    }
  }
  return Array.from(moves, ([cell, list]) => ({
    x: cell >> 6,
    y: (cell >> 3) % BRICK,
    z: cell % BRICK,
    moves: Int32Array.from(list),
  }));
}

function copy(moves: Int32Array, values: Float32Array, from: number, block: Float32Array, start: number): void {
  for (let n = 0; n < moves.length; n++) block[start + (moves[n] >> 9)] = values[from + (moves[n] & 511)];
}

function fill(moves: Int32Array, value: number, block: Float32Array, start: number): void {
  for (let n = 0; n < moves.length; n++) block[start + (moves[n] >> 9)] = value;
}
