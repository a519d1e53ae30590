// Where crossings alone may not tell the side: the places where the winding number may pass a half.
import { add, least, most, splat, sub } from '../shared/lanes';
import { curtain, distanceToRim, variation } from './rim';
import { xOf } from './vertices';

/** A chunk is a cube of this many voxels a side. */
const BLOCK = 64;

/** In sides of a child: a cube whose centre is this far from the rim is clear of it, and past the second no more is gained. */
const CLEAR: f32 = 3.5;
const REMOTE: f32 = 12;

// @inline
function fraction(value: v128): v128 {
  return sub(value, f32x4.nearest(value));
}

/** The difference between the greatest and least of eight values, whole steps aside. */
// @inline
function spreadOf(first: v128, second: v128): f32 {
  const a = fraction(sub(first, splat(xOf(first))));
  const b = fraction(sub(second, splat(xOf(first))));
  let low = least(a, b);
  let high = most(a, b);
  low = least(low, v128.shuffle<f32>(low, low, 2, 3, 0, 1));
  high = most(high, v128.shuffle<f32>(high, high, 2, 3, 0, 1));
  return (
    xOf(most(high, v128.shuffle<f32>(high, high, 1, 1, 1, 1))) -
    xOf(least(low, v128.shuffle<f32>(low, low, 1, 1, 1, 1)))
  );
}

/**
 * Which of a cube's eight children are in doubt: bit x·4 + y·2 + z. Each child is taken with the layer of voxels under
 * it, from which the rays carry their state.
 *
 * Near the rim, a bound on the gradient says how far a child's values can lie from that at its centre. Clear of the rim,
 * that bound is far too high, since it lets no edges cancel. There the function is harmonic and nearly linear, and
 * strays within a child by at most half the spread of the eight centres; we allow all of it, and more for the bend.
 */
export function doubtfulChildren(rim: usize, nodes: i32, x: i32, y: i32, z: i32, childSize: i32): i32 {
  const size = <f32>childSize;
  const half = (size - 1) / 2;
  const left = splat(<f32>x + half);
  const right = add(left, splat(size));
  const ys = add(splat(<f32>y + half), f32x4(0, 0, size, size));
  const zs = add(splat(<f32>z + half - 0.5), f32x4(0, size, 0, size));
  const leftValues = curtain(rim, nodes, left, ys, zs);
  const rightValues = curtain(rim, nodes, right, ys, zs);
  const spread = spreadOf(leftValues, rightValues);
  const centre = f32x4(<f32>x + size - 0.5, <f32>y + size - 0.5, <f32>z + size - 1, 0);
  const distance = spread < 0.15 ? distanceToRim(rim, nodes, centre, REMOTE * size) / size : 0;
  let leftStray = splat(spread + 0.3 / (distance * distance));
  let rightStray = leftStray;
  if (distance < CLEAR) {
    const radius = sqrt<f32>(2 * half * half + (size * size) / 4);
    leftStray = variation(rim, nodes, left, ys, zs, radius);
    rightStray = variation(rim, nodes, right, ys, zs, radius);
  }
  const sureLeft = i32x4.bitmask(f32x4.lt(add(f32x4.abs(fraction(leftValues)), leftStray), splat(0.4995)));
  const sureRight = i32x4.bitmask(f32x4.lt(add(f32x4.abs(fraction(rightValues)), rightStray), splat(0.4995)));
  return 255 & ~(sureLeft | (sureRight << 4));
}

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
