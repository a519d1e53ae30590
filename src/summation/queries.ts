import { InputError } from '../core/errors.ts';
import { toLocal, type Frame } from '../geometry/frame.ts';
import { countUp } from '../geometry/gather.ts';
import { hash } from './hash.ts';
import type { Points } from './samples.ts';

/** In local units. A series has the cube of a distance, which float32 must hold. */
const FURTHEST = 1e11;

/** The points in the local frame. Refuses what has no value. */
export function localQueries(frame: Frame, points: Points): Float32Array {
  if (points.length % 3 !== 0)
    throw new InputError(`Query points have three coordinates each, and ${points.length} numbers were given`);
  const local = toLocal(frame, points);
  for (let at = 0; at < local.length; at++) {
    if (Math.abs(local[at]) <= FURTHEST) continue;
    const cause = Number.isFinite(points[at])
      ? `is too far from the geometry, at ${points[at]}`
      : `has the coordinate ${points[at]}`;
    throw new InputError(`Query point ${Math.floor(at / 3) + 1} ${cause}`);
  }
  return local;
}

export function shuffledOrder(count: number, seed: number): Uint32Array {
  const order = countUp(count);
  const key = hash(1, seed);
  for (let last = count - 1; last > 0; last--) {
    const other = hash(key, last) % (last + 1);
    const kept = order[last];
    order[last] = order[other];
    order[other] = kept;
  }
  return order;
}

/** Puts values that are listed in `order` back where their queries were. */
export function scatter(values: Float32Array, order: Uint32Array): Float32Array {
  const result = new Float32Array(values.length);
  for (let i = 0; i < order.length; i++) result[order[i]] = values[i];
  return result;
}
