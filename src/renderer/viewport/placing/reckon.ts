// From the way that the pointer has gone, or from a typed number, to a change of placement.
import { MathUtils, Vector3, type Vector2 } from 'three';
import { perAxis } from '../../../core/vector.ts';
import { formatValue, roundStep } from '../colour-scale.ts';
import type { Lens } from '../lens.ts';
import { rounded, type Change } from './placement.ts';

export type Mode = Change['mode'];

/** What holds a gesture to an axis, or with `across` to the two others. */
export interface Constraint {
  readonly axis: number;
  readonly across?: boolean;
  /** The body's own axis, as against the world's. */
  readonly own?: boolean;
}

export interface Motion {
  readonly mode: Mode;
  readonly constraint?: Constraint;
  readonly lens: Lens;
  readonly pivot: Vector3;
  /** The body's own axes. */
  readonly axes: readonly Vector3[];
  readonly from: Vector2;
  readonly to: Vector2;
  /** How far the pointer has gone around the pivot, counter-clockwise, in radians. */
  readonly swept: number;
  readonly snap: boolean;
  readonly typed?: number;
}

/** An axis that points at the eye hardly moves on the screen. It is taken to show at least this share of its length. */
const LEAST_FORESHORTENING = 0.15;
/** About how far apart, on the screen, the places are that a move snaps to. */
const SNAP_PIXELS = 24;
const SNAP_DEGREES = 5;
const SNAP_FACTOR = 0.1;
/** A scaling that begins on the pivot would leap, so it is measured from this far out. */
const LEAST_RADIUS = 24;

export function directionOf({ axis, own }: Constraint, axes: readonly Vector3[]): Vector3 {
  return own ? axes[axis].clone() : new Vector3().setComponent(axis, 1);
}

/** How far a point goes along each of one or two directions, to follow the pointer. In round numbers. */
export function lengthsAlong(
  lens: Lens,
  point: Vector3,
  directions: readonly Vector3[],
  travel: Vector2,
  snap: boolean,
): number[] {
  const pixel = lens.pixelAt(point);
  const [u, v] = directions.map((direction) => lens.speedAt(point, direction).multiplyScalar(pixel));
  const alone = (speed: Vector2): number => travel.dot(speed) / Math.max(speed.lengthSq(), LEAST_FORESHORTENING ** 2);
  let pixels: number[];
  if (directions.length === 1) pixels = [u.length() < LEAST_FORESHORTENING ? -travel.y : alone(u)];
  else if (Math.abs(u.cross(v)) > LEAST_FORESHORTENING)
    pixels = [travel.cross(v) / u.cross(v), u.cross(travel) / u.cross(v)];
  else pixels = u.length() > v.length() ? [alone(u), 0] : [0, alone(v)];
  const step = roundStep(SNAP_PIXELS * pixel);
  return pixels.map((count) => rounded(snap ? step * Math.round((count * pixel) / step) : count * pixel, pixel / 4));
}

/** The change, the length to which its result is rounded, and its amount in words. */
export function reckon(motion: Motion): { change: Change; grain: number; amount: string } {
  const { mode, constraint, lens, pivot, axes, from, to, snap, typed } = motion;
  const pixel = lens.pixelAt(pivot);
  // What is typed is meant exactly, and a pivot must stay in place to far less than a voxel.
  const grain = typed === undefined && mode === 'move' ? pixel / 4 : pixel * (typed === undefined ? 1e-3 : 1e-6);

  if (mode === 'move') {
    let directions = typed === undefined ? [lens.axis(0), lens.axis(1)] : [new Vector3(1, 0, 0)];
    if (constraint) {
      const free = [0, 1, 2].filter((axis) => (axis === constraint.axis) !== (constraint.across === true));
      directions = free.map((axis) => directionOf({ ...constraint, axis }, axes));
    }
    const lengths =
      typed === undefined
        ? lengthsAlong(lens, pivot, directions, to.clone().sub(from), snap && constraint !== undefined)
        : [typed];
    const by = lengths.reduce((sum, length, at) => sum.addScaledVector(directions[at], length), new Vector3());
    const step = roundStep(SNAP_PIXELS * pixel);
    if (snap && !constraint && typed === undefined) by.divideScalar(step).round().multiplyScalar(step);
    const shown = constraint ? lengths : by.toArray().map((length) => rounded(length, grain));
    return { change: { mode, by }, grain, amount: shown.map((length) => formatValue(length, 6)).join(', ') };
  }

  if (mode === 'turn') {
    const about = constraint ? directionOf(constraint, axes) : lens.axis(2);
    const seen = MathUtils.radToDeg(motion.swept) * (about.dot(lens.axis(2)) < 0 ? -1 : 1);
    const degrees = typed ?? (snap ? SNAP_DEGREES * Math.round(seen / SNAP_DEGREES) : rounded(seen, 0.1));
    return { change: { mode, about, degrees }, grain, amount: `${formatValue(degrees, 6)}°` };
  }

  const centre = lens.project(pivot);
  const radius = from.distanceTo(centre);
  const ratio = Math.max(1 + (to.distanceTo(centre) - radius) / Math.max(radius, LEAST_RADIUS), 0.001);
  const dragged = snap ? Math.max(SNAP_FACTOR * Math.round(ratio / SNAP_FACTOR), SNAP_FACTOR) : ratio;
  // Typing 0.5 passes through 0, which would flatten the body.
  const factor = typed === undefined ? rounded(dragged, 0.001) : typed || 1;
  // A scale belongs to the body's own axes, so a world axis stands for the one that is nearest to it.
  const alignments = constraint && axes.map((axis) => Math.abs(axis.dot(directionOf(constraint, axes))));
  const nearest = alignments?.indexOf(Math.max(...alignments));
  const by = perAxis((axis) => (!constraint || (axis === nearest) !== (constraint.across === true) ? factor : 1));
  return { change: { mode, by }, grain, amount: `× ${formatValue(factor, 6)}` };
}
