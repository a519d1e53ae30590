import type { Task } from '../../core/task.ts';
import { gather } from '../../geometry/gather.ts';
import type { Body, Decision } from './body.ts';
import { cornerSteps, cubeAt } from './decide.ts';

/**
 * Where a cap passes between the nodes: the margin of the winding number at each place, below zero inside. It is NaN in a
 * cube whose corners are all of one side, or were decided against their winding numbers.
 */
export async function capMargins(
  { surface }: Body,
  { grid, marks, windings, labels, solid }: Decision,
  points: Float32Array,
  task: Task,
): Promise<Float32Array> {
  const total = windings.length;
  const steps = cornerSteps(grid);
  const shares = new Float64Array(3);
  const margins = new Float32Array(points.length / 3);
  const beside: number[] = [];
  let [last, threshold, marked] = [-1, NaN, 0];
  const enter = (node: number): void => {
    if (node === last) return;
    let [mostInAir, leastInSolid] = [-Infinity, Infinity];
    marked = 0;
    for (let corner = 0; corner < 8 && node >= 0; corner++) {
      const at = node + steps[corner];
      if (solid[labels[at]]) leastInSolid = Math.min(leastInSolid, windings[at]);
      else mostInAir = Math.max(mostInAir, windings[at]);
      marked |=
        (corner & 4 ? 0 : marks[at]) | (corner & 2 ? 0 : marks[total + at]) | (corner & 1 ? 0 : marks[2 * total + at]);
    }
    threshold = Math.ceil(mostInAir - 0.5 - TIE) + 0.5 + TIE;
    if (!(leastInSolid > threshold && leastInSolid < Infinity && mostInAir > -Infinity)) threshold = NaN;
    last = node;
  };
  for (let point = 0; point < margins.length; point++) {
    const own = cubeAt(grid, points, 3 * point, shares, ON_SIDE);
    enter(own);
    // A place on the side of a cube is in the cubes behind that side too, and the cap may pass through only one of them.
    const shared = (shares[0] < ON_SIDE ? 4 : 0) | (shares[1] < ON_SIDE ? 2 : 0) | (shares[2] < ON_SIDE ? 1 : 0);
    for (let back = shared; back > 0 && Number.isNaN(threshold) && own >= steps[7]; back = (back - 1) & shared) {
      enter(own - steps[back]);
      if (Number.isNaN(threshold)) continue;
      for (let axis = 0; axis < 3; axis++) shares[axis] += (back >> (2 - axis)) & 1;
    }
    margins[point] = threshold;
    if (Number.isNaN(threshold)) continue;
    // Clear of the faces the winding number is smooth, and the nodes tell it.
    if (!marked) margins[point] -= blend(windings, last, steps, shares);
    else if (surface.mesh.unmatched.length <= 2 * MOST_RIM_EDGES) beside.push(point);
    else margins[point] = NaN;
  }
  if (beside.length === 0) return margins;
  const sums = await surface.winding(gather(points, beside, 3), 'nonzero', task);
  beside.forEach((point, n) => (margins[point] -= sums[n]));
  return margins;
}

/** A longer rim makes each sum dear and the places that need one many, so there the flood's own result stands beside faces. */
const MOST_RIM_EDGES = 5000;

/** As a share of a cube: a place this near to its side is on it, within float32's rounding. */
const ON_SIDE = 5e-5;

/** As in assembly/solid/chambers.ts. */
const TIE = 1e-4;

function blend(values: Float32Array, node: number, steps: Int32Array, shares: Float64Array): number {
  let sum = 0;
  for (let corner = 0; corner < 8; corner++) {
    const weight =
      (corner & 4 ? shares[0] : 1 - shares[0]) *
      (corner & 2 ? shares[1] : 1 - shares[1]) *
      (corner & 1 ? shares[2] : 1 - shares[2]);
    sum += weight * values[node + steps[corner]];
  }
  return sum;
}
