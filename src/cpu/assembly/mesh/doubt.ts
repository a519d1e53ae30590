import { doubtfulChildren } from './rim';

/** A chunk is a cube of this many voxels a side. */
const BLOCK = 64;

function descend(
  rim: usize,
  nodes: i32,
  doubt: usize,
  cellsX: i32,
  cellsY: i32,
  cellsZ: i32,
  x: i32,
  y: i32,
  z: i32,
  size: i32,
): void {
  if (x >> 3 >= cellsX || y >> 3 >= cellsY || z >> 3 >= cellsZ) return;
  if (size == 8) {
    store<u8>(doubt + ((x >> 3) * cellsY + (y >> 3)) * cellsZ + (z >> 3), 1);
    return;
  }
  const half = size >> 1;
  for (let left = doubtfulChildren(rim, nodes, x, y, z, half); left; left &= left - 1) {
    const child = ctz(left);
    descend(
      rim,
      nodes,
      doubt,
      cellsX,
      cellsY,
      cellsZ,
      x + (child >> 2) * half,
      y + ((child >> 1) & 1) * half,
      z + (child & 1) * half,
      half,
    );
  }
}

/** Sets a byte for each 8³ cell in which crossings alone may not tell the side. */
export function markDoubt(
  chunk: i32,
  _thread: i32,
  rim: usize,
  nodes: i32,
  doubt: usize,
  cellsX: i32,
  cellsY: i32,
  cellsZ: i32,
): void {
  const blocksY = (cellsY + 7) >> 3;
  const blocksZ = (cellsZ + 7) >> 3;
  const x = (chunk / (blocksY * blocksZ)) * BLOCK;
  const y = ((chunk / blocksZ) % blocksY) * BLOCK;
  descend(rim, nodes, doubt, cellsX, cellsY, cellsZ, x, y, (chunk % blocksZ) * BLOCK, BLOCK);
}
