// In a heap of overlapping parts, each ray passes a share of all faces, so rays for every part would cost the square of
// their number. They would also tell little, since a cavity cannot be empty there.
import type { Bounds } from '../../core/vector.ts';

/** A heap is where more parts than this overlap. Scenes and assemblies stay far below it. */
const DEEP = 16;
/** Along each axis of the grid on which the depth is estimated. */
const CELLS = 16;
const SIDE = CELLS + 1;
const STRIDES = [1, SIDE, SIDE * SIDE];

/** Those of the listed parts whose middle lies in a heap. For this, each part's volume is smeared over the cells of its box. */
export function heapedAmong(
  listed: Uint32Array,
  boxes: readonly Bounds[],
  volumeOf: (part: number) => number,
): Uint32Array {
  const low = [0, 1, 2].map((axis) => listed.reduce((least, part) => Math.min(least, boxes[part].min[axis]), Infinity));
  const steps = low.map(
    (start, axis) => (listed.reduce((most, part) => Math.max(most, boxes[part].max[axis]), -Infinity) - start) / CELLS,
  );
  const cellAt = (value: number, axis: number): number => Math.floor((value - low[axis]) / steps[axis]);

  // Each box adds to its eight corners, and sums along the three axes then fill it.
  const depths = new Float64Array(SIDE ** 3);
  const ends = new Int32Array(6);
  boxes.forEach(({ min, max }, part) => {
    let density = volumeOf(part);
    for (let axis = 0; axis < 3; axis++) {
      const from = cellAt(min[axis], axis);
      const to = cellAt(max[axis], axis) + 1;
      density /= (to - from) * steps[axis];
      ends[2 * axis] = STRIDES[axis] * Math.max(0, Math.min(from, CELLS));
      ends[2 * axis + 1] = STRIDES[axis] * Math.max(0, Math.min(to, CELLS));
    }
    for (let corner = 0; corner < 8; corner++) {
      const x = corner & 1;
      const y = (corner >> 1) & 1;
      const z = corner >> 2;
      depths[ends[x] + ends[2 + y] + ends[4 + z]] += x ^ y ^ z ? -density : density;
    }
  });
  for (const stride of STRIDES) {
    for (let at = 0; at < depths.length; at++) if (at % (stride * SIDE) >= stride) depths[at] += depths[at - stride];
  }
  return listed.filter((part) => {
    const { min, max } = boxes[part];
    return (
      depths[STRIDES.reduce((at, stride, axis) => at + stride * cellAt((min[axis] + max[axis]) / 2, axis), 0)] > DEEP
    );
  });
}
