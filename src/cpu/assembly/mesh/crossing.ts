// Whether a ray along z passes through a triangle, with one answer for every tie.
//
// Corners are first taken relative to the ray in f32, the same way for every triangle and for the rim. Products of
// two f32 are exact in f64, so each side test is exact for that very slightly moved mesh.
import { xOf, yOf, zOf } from './vertices';

/** Added to every relative x. It changes only a zero, so that no vertex lies on the ray. */
export const NUDGE: f32 = 1e-12;

// @inline
export function turn(ax: f32, ay: f32, bx: f32, by: f32): f64 {
  return <f64>ax * <f64>by - <f64>ay * <f64>bx;
}

/** Whether the ray passes left of the edge from a to b. On the edge's line, the ray counts as moved by (ε, ε²). */
// @inline
export function passesLeft(area: f64, ax: f32, ay: f32, bx: f32, by: f32): bool {
  if (area != 0) return area > 0;
  return ay != by ? ay > by : bx > ax;
}

/** Where the last crossing was found. */
export let crossingHeight: f32 = 0;

/** 1 where the ray, going up, enters through the triangle; −1 where it leaves; 0 where it misses. */
// @inline
export function crossing(a: v128, b: v128, c: v128, x: f32, y: f32): i32 {
  const ax = xOf(a) - x + NUDGE;
  const bx = xOf(b) - x + NUDGE;
  const cx = xOf(c) - x + NUDGE;
  const ay = yOf(a) - y;
  const by = yOf(b) - y;
  const cy = yOf(c) - y;
  const oppositeC = turn(ax, ay, bx, by);
  const oppositeA = turn(bx, by, cx, cy);
  const oppositeB = turn(cx, cy, ax, ay);
  if (<i32>(oppositeC * oppositeA < 0) | <i32>(oppositeC * oppositeB < 0)) return 0;
  const left = passesLeft(oppositeC, ax, ay, bx, by);
  const area = oppositeA + oppositeB + oppositeC;
  if (left != passesLeft(oppositeA, bx, by, cx, cy) || left != passesLeft(oppositeB, cx, cy, ax, ay) || area == 0)
    return 0;
  const base = <f64>zOf(a);
  crossingHeight = <f32>(base + (oppositeB * (<f64>zOf(b) - base) + oppositeC * (<f64>zOf(c) - base)) / area);
  return left ? -1 : 1;
}
