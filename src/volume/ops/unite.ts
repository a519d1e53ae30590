import { BRICK_VOXELS, INSIDE_TILE, OUTSIDE_TILE } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import { MIXED } from './block.ts';
import type { SdfBuilder } from './sdf-builder.ts';
import { copyCell, eachCell, type View } from './resample.ts';
import { Slivers } from './slivers.ts';
import type { Side } from '../../compute/voxel-kernels.ts';

/** Every Boolean is a union of solids turned inside out or not: s·min(s·a, t·b), with these s and t. */
export type Signs = readonly [a: Side, b: Side];

/** Fills the result with a fillet of radius `blend`, and returns the cells in which both surfaces are near. B's own voxels are `coarseness` times as large as the result's. */
export async function unite(
  a: View,
  b: View,
  [signA, signB]: Signs,
  blend: number,
  coarseness: number,
  result: SdfBuilder,
  task: Task,
): Promise<Uint8Array> {
  const { outside } = result;
  const [solidA, solidB] = [signA, signB].map((sign) => (sign > 0 ? INSIDE_TILE : OUTSIDE_TILE));
  const near = result.band === Infinity ? outside : Math.min(a.outside, b.outside, Math.max(outside, blend));
  const limit = Math.min(outside, near);
  const seam = new Uint8Array(result.slots.length);
  const slivers = new Slivers(result, signA, coarseness);
  const valuesA = new Float32Array(BRICK_VOXELS);
  const valuesB = new Float32Array(BRICK_VOXELS);

  function mix(cell: number): void {
    const start = result.claim(cell);
    const { values } = result;
    for (let n = 0; n < BRICK_VOXELS; n++) {
      const u = signA * valuesA[n];
      const v = signB * valuesB[n];
      let value = u < v ? u : v;
      if (u < near && v < near) {
        if (value > -near) seam[cell] = 1;
        if (blend > 0 && u < blend && v < blend) value = blend - Math.sqrt((blend - u) ** 2 + (blend - v) ** 2);
        if (value >= 0 && u + v < slivers.widest) slivers.consider(cell, n, u + v, valuesA, valuesB, signA * signB);
      }
      values[start + n] = signA * (value >= limit ? outside : value <= -limit ? -outside : value);
    }
    result.settle(cell);
  }

  await eachCell(result.grid, task, (cell, x, y, z) => {
    const tileA = a.tileOf(x, y, z);
    const tileB = tileA === solidA ? solidB : b.tileOf(x, y, z);
    if (tileB === solidB) result.slots[cell] = solidA;
    else if (tileA !== MIXED && tileB !== MIXED) result.slots[cell] = tileA;
    else if (tileB !== MIXED) copyCell(a, x, y, z, 1, result, cell);
    else if (tileA !== MIXED) copyCell(b, x, y, z, signA * signB, result, cell);
    else {
      a.read(x, y, z, valuesA, 0);
      b.read(x, y, z, valuesB, 0);
      mix(cell);
    }
  });
  slivers.close();
  return seam;
}
