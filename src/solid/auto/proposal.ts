// What the winding number proposes: each body ends at its lids, and nothing passes the geometry's bounds.
import type { ChamberOptions } from '../../compute/solid-kernels.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import type { Body } from './body.ts';

/** In the local frame: more than rounding moves a place on the bounds. */
const SLACK = 1e-6;

export interface Proposal extends Pick<ChamberOptions, 'winding' | 'bounds' | 'toLids'> {
  /** The winding number as the nodes have it, where stacked sheets would swell a cap beyond the bounds. */
  readonly clipped: ChamberOptions['winding'];
}

/** Lids further away than `reach` do not count. */
export function proposalOf({ surface, lids }: Body, reach: number): Proposal {
  const { compute, frame } = surface;
  const bounds: Bounds = {
    min: perAxis((axis) => (surface.bounds.min[axis] - frame.centre[axis]) / frame.unit - SLACK),
    max: perAxis((axis) => (surface.bounds.max[axis] - frame.centre[axis]) / frame.unit + SLACK),
  };
  function beyond(points: Float32Array, point: number): number {
    let most = -Infinity;
    for (let axis = 0, at = 3 * point; axis < 3; axis++, at++)
      most = Math.max(most, bounds.min[axis] - points[at], points[at] - bounds.max[axis]);
    return most;
  }

  const winding: Proposal['winding'] = (points, task) => surface.winding(points, 'nonzero', task);
  return {
    bounds,
    winding,
    async clipped(points, task) {
      const values = await winding(points, task);
      for (let point = 0; point < values.length; point++)
        if (values[point] > 0.5 && beyond(points, point) > 0) values[point] -= Math.round(values[point]);
      return values;
    },
    async toLids(points, task) {
      const distances = lids
        ? await compute.mesh.nearest(lids, points, reach, task).finally(() => compute.mesh.release(lids))
        : new Float32Array(points.length / 3).fill(reach);
      return distances.map((distance, point) => Math.min(distance, Math.abs(beyond(points, point))));
    },
  };
}
