// The nearest place on a mesh that can be seen from outside its solid.
//
// A point at the surface is first lifted out of the solid. From there the outermost face is the nearest, so a decal or a coat
// wins over what lies a hair beneath it. A deeper point searches only the pieces of faces that are not buried.
import { dot3 } from '../mesh/vertices';
import { add, mul, splat, sub } from '../shared/lanes';
import { ORIGIN_BYTES, ORIGIN_FACE } from './pieces';
import { codeAt, heightOf, INSIDE, STEPS, useRelief, voxelNear } from './relief';
import { frameFound, packetEnd, SEARCH_BYTES, searchEight, startSearches } from './search';
import { shade, SHADE_BYTES, usePaint } from './shade';
import { bySignposts, SIGNPOST_BYTES, useSignposts } from './signposts';
import { blend, nearestShares, ORIGINS, SIGNPOSTS, triangleOf } from './target';

/** How far outside the surface, in voxels, a point near it is looked up from. */
const LIFT: f32 = 0.5;
/** A thread's scratch ends with a chunk's shallow points and then its deep ones. Lane 3 of each is its number. */
const LISTS = SEARCH_BYTES + SHADE_BYTES + SIGNPOST_BYTES;
const SCRATCH_BYTES = 20480;
export const PROJECT_CHUNK = 512;

/** Offsets into the record of a projection. */
const LACKING = 0;
const PIECES = 4;
const WHOLE = 8;
const RELIEF = 12;
/** The address of four float64: a centre and a scale, which bring points to the mesh. */
const FRAME = 16;
const FLOOR = 20;
const TOLERANCE = 24;
const PAINT = 28;
const ATLAS = 32;
const TABLES = 36;
const UNMIXED = 40;
const SCRATCHES = 44;

/** The slope on the side where the surface is nearer. A central difference would find none in the middle of a thin wall. */
// @inline
function slopesAt(x: i32, y: i32, z: i32, own: i32): v128 {
  const before = i32x4(heightOf(codeAt(x - 1, y, z)), heightOf(codeAt(x, y - 1, z)), heightOf(codeAt(x, y, z - 1)), 0);
  const after = i32x4(heightOf(codeAt(x + 1, y, z)), heightOf(codeAt(x, y + 1, z)), heightOf(codeAt(x, y, z + 1)), 0);
  const ahead = i32x4.sub(after, i32x4.splat(heightOf(own)));
  const behind = i32x4.sub(i32x4.splat(heightOf(own)), before);
  const rising = i32x4.max_s(own & INSIDE ? ahead : behind, splat(0));
  const falling = i32x4.min_s(own & INSIDE ? behind : ahead, splat(0));
  const slopes = v128.bitselect(rising, falling, i32x4.ge_s(after, before));
  return f32x4.convert_i32x4_s(i32x4.replace_lane(slopes, 3, 0));
}

/** The point moved to just outside the surface. Lane 3 is not 0 if it lies below `floor`, or inside with no slope to be lifted along. */
// @inline
function lifted(point: v128, floor: f32): v128 {
  const voxel = voxelNear(point);
  const x = i32x4.extract_lane(voxel, 0);
  const y = i32x4.extract_lane(voxel, 1);
  const z = i32x4.extract_lane(voxel, 2);
  const own = codeAt(x, y, z);
  const height = <f32>heightOf(own) / STEPS;
  const deep = i32x4.replace_lane(point, 3, 1);
  if (height < floor) return deep;
  const offCentre = sub(point, f32x4.floor(add(point, splat(0.5))));
  if (!(height - dot3(f32x4.abs(offCentre), splat(1)) < LIFT / 2)) return point;
  const slopes = slopesAt(x, y, z, own);
  if (!v128.any_true(slopes)) return own & INSIDE ? deep : point;
  const outward = mul(slopes, splat(1 / sqrt<f32>(dot3(slopes, slopes))));
  const rise = LIFT - height - dot3(outward, offCentre);
  return rise > 0 ? add(point, mul(outward, splat(rise))) : point;
}

/** Where results go, and whether they are colours. */
let results: usize = 0;
let isPainting = false;
let isUnmixed = 0;

/** Writes the result for a point of a list, whose nearest triangle has this frame. */
function answer(point: usize, target: usize, frame: usize): void {
  const n = load<usize>(point, 12);
  const triangle = triangleOf(target, frame);
  let element = triangle;
  let shares = nearestShares(target, triangle, i32x4.replace_lane(v128.load(point), 3, 0));
  const origins = load<usize>(target, ORIGINS);
  if (origins) {
    const origin = origins + triangle * ORIGIN_BYTES;
    element = load<u32>(origin, ORIGIN_FACE);
    shares = blend(v128.load64_zero(origin), v128.load64_zero(origin, 8), v128.load64_zero(origin, 16), shares);
  }
  const result = isPainting ? shade(element, shares, isUnmixed) : i32x4.replace_lane(shares, 2, element);
  v128.store64_lane(results + n * 12, result, 0);
  v128.store32_lane(results + n * 12, result, 2, 8);
}

function searchList(scratch: usize, target: usize, tolerance: f32, list: usize, end: usize): void {
  startSearches(target);
  for (let at = list; at < end;) {
    const last = packetEnd(at, end);
    searchEight(scratch, target, tolerance, at, last);
    for (let lane: usize = 0; at < last; at += 16) answer(at, target, frameFound(scratch, lane++));
  }
}

/** Answers the points that signposts can, and returns the end of the list of the others. */
function followSignposts(scratch: usize, pieces: usize, tolerance: f32, list: usize, end: usize): usize {
  if (!load<usize>(pieces, SIGNPOSTS)) return end;
  useSignposts(load<usize>(pieces, SIGNPOSTS), pieces, tolerance, scratch, scratch + SEARCH_BYTES + SHADE_BYTES);
  let left = list;
  for (let at = list; at < end; at += 16) {
    const frame = bySignposts(i32x4.replace_lane(v128.load(at), 3, 0));
    if (frame) answer(at, pieces, frame);
    v128.store(left, v128.load(at));
    left += (<usize>(frame == 0)) << 4;
  }
  return left;
}

// @inline
export function isLacking(projecting: usize): bool {
  return atomic.load<i32>(projecting, LACKING) != 0;
}

/**
 * `points` are float64. Each gets three words of `output`: its colour if there is a paint, and else its two shares and its element.
 * Without a relief, no point is lifted or deep. If one is deep and there are no pieces, the record's `LACKING` is set instead.
 */
export function project(chunk: i32, thread: i32, count: i32, points: usize, output: usize, projecting: usize): void {
  if (isLacking(projecting)) return;
  const relief = load<usize>(projecting, RELIEF);
  const whole = load<usize>(projecting, WHOLE);
  const pieces = load<usize>(projecting, PIECES);
  const paint = load<usize>(projecting, PAINT);
  const floor = load<f32>(projecting, FLOOR);
  const tolerance = load<f32>(projecting, TOLERANCE);
  const frame = load<usize>(projecting, FRAME);
  const scratch = load<usize>(projecting, SCRATCHES) + thread * SCRATCH_BYTES;
  if (relief) useRelief(relief);
  usePaint(paint, whole, load<usize>(projecting, ATLAS), load<usize>(projecting, TABLES), scratch + SEARCH_BYTES);
  const shallow = scratch + LISTS;
  const deep = shallow + (PROJECT_CHUNK << 4);
  let shallowEnd = shallow;
  let deepEnd = deep;
  const scale = v128.load64_splat(frame, 24);
  for (let n = chunk * PROJECT_CHUNK; n < min((chunk + 1) * PROJECT_CHUNK, count); n++) {
    const at = points + <usize>n * 24;
    const xy = f32x4.demote_f64x2_zero(f64x2.mul(f64x2.sub(v128.load(at), v128.load(frame)), scale));
    const z = <f32>((load<f64>(at, 16) - load<f64>(frame, 16)) * load<f64>(frame, 24));
    const point = relief ? lifted(f32x4.replace_lane(xy, 2, z), floor) : f32x4.replace_lane(xy, 2, z);
    const isDeep = i32x4.extract_lane(point, 3) == 1;
    v128.store(isDeep ? deepEnd : shallowEnd, i32x4.replace_lane(point, 3, n));
    deepEnd += (<usize>isDeep) << 4;
    shallowEnd += (<usize>!isDeep) << 4;
  }
  if (deepEnd > deep && !pieces) {
    atomic.store<i32>(projecting, 1, LACKING);
    return;
  }
  results = output;
  isPainting = paint != 0;
  isUnmixed = load<i32>(projecting, UNMIXED);
  searchList(scratch, whole, tolerance, shallow, shallowEnd);
  if (pieces) searchList(scratch, pieces, tolerance, deep, followSignposts(scratch, pieces, tolerance, deep, deepEnd));
}
