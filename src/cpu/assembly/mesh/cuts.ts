// Where one triangle passes through another, or stands on it. Along such a cut a face may become buried.
import { add, mul, splat, sub } from '../shared/lanes';
import { nextRecord } from './records';
import { corner, cross, dot3, xOf, yOf, zOf } from './vertices';

/** A record is the cut triangle's number and two points (u, v), each standing for a + u (b − a) + v (c − a). */
export const RECORD = 20;
/** Nearer than this counts as touching. The mesh is about 1 across. */
export const TOUCH: f32 = 1.5e-6;

let from: f32 = 0;
let to: f32 = 0;
/** Cuts that this thread has found, and whether it records them. */
export let found = 0;
let recording = true;

// @inline
export function beginCuts(records: bool): void {
  found = 0;
  recording = records;
}

/** Narrows from..to to the part of the segment pq that is well inside the edge ab. */
// @inline
function clip(p: v128, q: v128, a: v128, b: v128, normal: v128): void {
  const inward = cross(normal, sub(b, a));
  const margin = TOUCH * sqrt(dot3(inward, inward));
  const start = dot3(sub(p, a), inward) - margin;
  const end = dot3(sub(q, a), inward) - margin;
  if (start <= 0 && end <= 0) to = -1;
  else if (start < 0) from = max(from, start / (start - end));
  else if (end < 0) to = min(to, start / (start - end));
}

// @inline
function meeting(p: v128, q: v128, heightP: f32, heightQ: f32): v128 {
  return heightQ == 0 ? q : add(p, mul(sub(q, p), splat(heightP / (heightP - heightQ))));
}

// @inline
function storePlace(at: usize, point: v128, a: v128, b: v128, c: v128, normal: v128): void {
  const area = dot3(cross(sub(b, a), sub(c, a)), normal);
  store<f32>(at, dot3(cross(sub(point, a), sub(c, a)), normal) / area);
  store<f32>(at, dot3(cross(sub(b, a), sub(point, a)), normal) / area, 4);
}

function record(number: u32, a: v128, b: v128, c: v128, normal: v128, p: v128, q: v128): void {
  from = 0;
  to = 1;
  clip(p, q, a, b, normal);
  clip(p, q, b, c, normal);
  if (to <= from) return;
  clip(p, q, c, a, normal);
  if (to <= from || (to - from) * sqrt(dot3(sub(q, p), sub(q, p))) <= TOUCH) return;
  found++;
  const at = recording ? nextRecord(RECORD) : 0;
  if (!at) return;
  store<u32>(at, number);
  storePlace(at + 4, p, a, b, c, normal);
  storePlace(at + 12, q, a, b, c, normal);
}

/** Records where the triangle `knife` cuts `target`, if it does. */
export function cut(vertices: usize, target: usize, normal: v128, number: u32, knife: usize): void {
  const a = corner(vertices, target, 0);
  const p = corner(vertices, knife, 0);
  const q = corner(vertices, knife, 1);
  const r = corner(vertices, knife, 2);
  let heights = f32x4(dot3(sub(p, a), normal), dot3(sub(q, a), normal), dot3(sub(r, a), normal), 0);
  heights = v128.and(heights, f32x4.gt(f32x4.abs(heights), splat(TOUCH)));
  const above = i32x4.bitmask(f32x4.gt(heights, splat(0)));
  const below = i32x4.bitmask(f32x4.lt(heights, splat(0)));
  // The lone corner is the one from which two edges reach the plane.
  const lone = above && below ? (popcnt(above) == 1 ? above : below) : above | below;
  if (popcnt(lone) != 1) return;
  const tip = lone == 1 ? p : lone == 2 ? q : r;
  const height = lone == 1 ? xOf(heights) : lone == 2 ? yOf(heights) : zOf(heights);
  const first = lone == 1 ? meeting(tip, q, height, yOf(heights)) : meeting(tip, p, height, xOf(heights));
  const second = lone == 4 ? meeting(tip, q, height, yOf(heights)) : meeting(tip, r, height, zOf(heights));
  record(number, a, corner(vertices, target, 1), corner(vertices, target, 2), normal, first, second);
}

// @inline
export function sharedCorners(one: usize, other: usize): i32 {
  const corners = v128.load(one);
  const first = v128.or(i32x4.eq(corners, v128.load32_splat(other)), i32x4.eq(corners, v128.load32_splat(other, 4)));
  return popcnt(i32x4.bitmask(v128.or(first, i32x4.eq(corners, v128.load32_splat(other, 8)))) & 7);
}
