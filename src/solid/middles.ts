import type { TriangleSources } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import { inSpatialOrder } from '../field/spatial-order.ts';
import { countUp } from '../geometry/gather.ts';
import type { Region } from './region.ts';

/** A ball fits if the skin comes no nearer than this part of its radius, which forgives facets. */
const FITS = 0.98;
/** In radii. A full ball this far behind a place makes it thick at once: most of a bumpy surface needs no climb. */
const SETBACKS = [1.1, 1.5];
const HALVINGS = 11;
/** Depth grows at the sine of a wedge's half angle. Below this, about 17° in all, the wedge is a blade and counts as thin. */
const BLUNT = 0.15;
const CLIMBS = 24;
/** x, y and z of unit vectors toward a cube's faces, edges and corners. */
const DIRECTIONS = Array.from({ length: 27 }, (_, n) => [
  Math.floor(n / 9) - 1,
  (Math.floor(n / 3) % 3) - 1,
  (n % 3) - 1,
])
  .filter((step) => step.some(Boolean))
  .flatMap((step) => step.map((part) => part / Math.hypot(...step)));

/**
 * For places on the skin, the middle of the wall behind each, or NaN where the solid is at least two radii thick.
 * Each place is given by a pair of points, `radius` in front of it and behind it.
 *
 * The largest ball that touches the place is small in a thin wall, but also beside a corner of a thick part. Climbing
 * toward greater depth tells them apart: only the second leads to a ball of the full radius.
 */
export async function findMiddles(
  region: Pick<Region, 'compute' | 'margins'>,
  skin: TriangleSources,
  pairs: Float32Array,
  radius: number,
  task: Task,
): Promise<Float32Array> {
  const quiet = task.part(0, 0);
  const middles = new Float32Array(pairs.length / 2).fill(NaN);
  const depthsAt = (points: Float32Array): Promise<Float32Array> =>
    region.compute.backend.nearest(skin, points, 3 * radius, quiet);

  /** The centres of balls that are `shares` of the full radius. */
  const ballsAt = (places: Uint32Array, shares: Float32Array): Float32Array =>
    new Float32Array(3 * places.length).map((_, at) => {
      const n = Math.floor(at / 3);
      const front = 6 * places[n] + (at % 3);
      return (pairs[front] * (1 - shares[n]) + pairs[front + 3] * (1 + shares[n])) / 2;
    });

  /** Whether balls this far behind the places fit. Past one radius, they keep that size and no longer touch. */
  async function fit(places: Uint32Array, shares: Float32Array): Promise<Uint8Array> {
    const centres = ballsAt(places, shares);
    const depths = await inSpatialOrder(centres, depthsAt);
    const margins = await region.margins(centres, quiet);
    return Uint8Array.from(shares, (share, n) =>
      Number(margins[n] < 0 && depths[n] >= FITS * Math.min(share, 1) * radius),
    );
  }

  let tight = countUp(pairs.length / 6);
  for (const setBack of SETBACKS) {
    const roomy = await fit(tight, new Float32Array(tight.length).fill(setBack));
    tight = tight.filter((_, n) => !roomy[n]);
  }
  let shares = new Float32Array(tight.length);
  for (let halving = 1; halving <= HALVINGS; halving++) {
    const tried = shares.map((share) => share + 2 ** -halving);
    const fits = await fit(tight, tried);
    shares = shares.map((share, n) => (fits[n] ? tried[n] : share));
    task.progress(halving / (2 * HALVINGS));
  }
  const centres = ballsAt(tight, shares);
  const thin = await climb(
    centres,
    shares.map((share) => FITS * share * radius),
    FITS * radius,
    depthsAt,
  );
  for (const n of thin) middles.set(centres.subarray(3 * n, 3 * n + 3), 3 * tight[n]);
  return middles;
}

/** Moves each centre toward greater depth, and returns those that come to rest short of `goal`. */
async function climb(
  centres: Float32Array,
  depths: Float32Array,
  goal: number,
  depthsAt: (points: Float32Array) => Promise<Float32Array>,
): Promise<number[]> {
  const resting: number[] = [];
  // Below 2, so that each ball overlaps the one before it, and the climb stays inside.
  const strides = new Float32Array(depths.length).fill(1.4);
  let moving = Array.from(depths.keys());
  for (let round = 0; round < CLIMBS && moving.length > 0; round++) {
    const around = new Float32Array(DIRECTIONS.length * moving.length);
    moving.forEach((n, k) => {
      for (let at = 0; at < DIRECTIONS.length; at++)
        around[k * DIRECTIONS.length + at] = centres[3 * n + (at % 3)] + depths[n] * DIRECTIONS[at];
    });
    const found = await depthsAt(around);
    const steps = new Float32Array(3 * moving.length);
    const slopes = moving.map((n, k) => {
      // The slope over the whole ball, in which the ridge along the middle of a wall cancels.
      const rise = [0, 0, 0];
      for (let at = 0; at < DIRECTIONS.length; at++)
        rise[at % 3] += DIRECTIONS[at] * found[Math.floor((k * DIRECTIONS.length + at) / 3)];
      const length = Math.hypot(...rise);
      steps.set(
        rise.map((part, axis) => centres[3 * n + axis] + (part / (length || 1)) * strides[n] * depths[n]),
        3 * k,
      );
      return (9 * length) / (DIRECTIONS.length * depths[n]);
    });
    const reached = await depthsAt(steps);
    moving = moving.filter((n, k) => {
      if (!(slopes[k] >= BLUNT) || strides[n] < 0.1) {
        resting.push(n);
        return false;
      }
      const deeper = reached[k] > depths[n];
      strides[n] = Math.min(strides[n] * (deeper ? 1.5 : 0.4), 1.4);
      if (deeper) centres.set(steps.subarray(3 * k, 3 * k + 3), 3 * n);
      depths[n] = Math.max(depths[n], reached[k]);
      return depths[n] < goal;
    });
  }
  return resting;
}
