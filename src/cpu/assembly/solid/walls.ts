// How far each piece that may be thin must grow, in voxels, for its wall to be twice `radius` thick. A ray from the piece finds the
// wall's other side. The edge of a wedge is thin too, but leads to thick solid, and stays sharp, unless something grown hangs from it.
import { castRay, RAY_SCRATCH, RayTree } from '../mesh/tree-rays';
import { dot3, normalOf, xOf, yOf, zOf } from '../mesh/vertices';
import { add, mul, splat, sub } from '../shared/lanes';
import { bitAt, Store, storeAt } from './cells';
import { OPEN, ROOM, SHEET } from './marks';
import { RECORD } from './pieces';
import { GROWN } from './thin';

/** Pieces that grow by less than this share of the radius are thick enough. */
const LEAST_GROWTH: f32 = 0.02;
/** In voxels: a thin wall may grow by this much whether it needs to or not, which keeps it even. */
const SLIGHT_GROWTH: f32 = 0.3;
/** A piece wider than this, in voxels, is measured near its three corners, and any other in its middle. */
const WIDE: f32 = 3;
/** Two faces whose normals have a greater cosine than this open by more than 14°, as a wedge does. */
const WEDGE: f32 = -0.97;
/** In the local frame: rays start this far behind their face, clear of its rounding. */
const CLEAR: f32 = 1e-6;

/** Moves the corners of the pieces' records from the grid's voxels to the local frame. `grid` is four f64: an origin and a voxel size. */
export function placePieces(pieces: usize, first: i32, count: i32, grid: usize): void {
  for (let corner = pieces + first * RECORD; corner < pieces + count * RECORD; corner += 16) {
    for (let axis = 0; axis < 3; axis++)
      store<f32>(
        corner + (axis << 2),
        <f32>(load<f64>(grid + (axis << 3)) + load<f32>(corner + (axis << 2)) * load<f64>(grid, 24)),
      );
  }
}

/** The ray at hand: where it starts in the local frame, and its direction. */
let start = splat(0);
let inward = splat(0);
/** If it crossed a wedge: the nearest place on that one's edge, and in lane 3 the growth that the wedge is spared. */
let spared = splat(0);

// @inline
function voxelOf(grid: usize, axis: i32, place: f32, offset: f32): i32 {
  return <i32>floor((place - load<f64>(grid + (axis << 3))) / load<f64>(grid, 24) + offset);
}

/** How many of the eight voxels are set in a mask, around the place that lies `offset` voxels from the ray's start. */
function setAround(cells: Store, mask: i32, grid: usize, offset: v128): i32 {
  const x = voxelOf(grid, 0, xOf(start), xOf(offset)),
    y = voxelOf(grid, 1, yOf(start), yOf(offset)),
    z = voxelOf(grid, 2, zOf(start), zOf(offset));
  let count = 0;
  for (let corner = 0; corner < 8; corner++)
    count += <i32>bitAt(cells, mask, x + (corner >> 2), y + ((corner >> 1) & 1), z + (corner & 1));
  return count;
}

// @inline
function insideAt(sides: Store, grid: usize, depth: f32): i32 {
  return setAround(sides, 0, grid, mul(inward, splat(depth)));
}

// @inline
function pointOf(positions: usize, triangle: usize, which: i32): v128 {
  return f32x4.replace_lane(v128.load(positions + load<usize>(triangle + (which << 2)) * 12), 3, 0);
}

/** `half` is half of the way to the back of the face `triangle`, which the ray met. */
function halfThickness(
  sides: Store,
  grid: usize,
  positions: usize,
  triangle: usize,
  half: f32,
  radius: f32,
  isOpen: bool,
): f32 {
  // That face may be buried, and two sheets back to back may have air between them.
  if (insideAt(sides, grid, 0.9) > 3 && insideAt(sides, grid, 2.7) > 3) return radius;
  if (isOpen && half > radius / 2 && insideAt(sides, grid, half) == 0) return 0;
  const normal = normalOf(
    pointOf(positions, triangle, 0),
    pointOf(positions, triangle, 1),
    pointOf(positions, triangle, 2),
  );
  const cosine = -dot3(normal, inward);
  if (cosine < WEDGE) return half;
  const sine = sqrt<f32>(1 - cosine * cosine);
  const aside = mul(add(normal, mul(inward, splat(cosine))), splat(-1 / sine));
  // Where a wedge would be three voxels thick. A wire with a few sides looks like one from within, but ends before.
  const along: f32 = ((<f32>3 - half - half) * -cosine) / sine + 0.5;
  if (setAround(sides, 0, grid, add(mul(inward, splat(1.5)), mul(aside, splat(along)))) <= 5) return half;
  const growth = growthOf(half, radius);
  const edge = add(start, mul(aside, splat((2 * half * cosine * <f32>load<f64>(grid, 24)) / sine)));
  if (growth > f32x4.extract_lane(spared, 3)) spared = f32x4.replace_lane(edge, 3, growth);
  return radius;
}

/**
 * A wall with two sides keeps more of its size: it holds together once a whole voxel fits across it, which takes less where it lies
 * along the grid. The thinner it is, the more of its growth is rounded corners, which hold no voxel.
 */
// @inline
function growthOf(half: f32, radius: f32): f32 {
  const halfVoxel = dot3(f32x4.abs(inward), splat(0.5));
  return min(radius - half, max(SLIGHT_GROWTH, max(halfVoxel + 0.05 - half, radius - half * 1.5)));
}

/**
 * `tree` is over the faces `triangles` and `positions`, which may be the other side of a wall. Without it, there are only sheets.
 * `wedges` gets a v128 for each piece, for `growWedges`.
 */
export function measureWalls(
  chunk: i32,
  thread: i32,
  chunkSize: i32,
  pieces: usize,
  count: i32,
  flags: usize,
  tree: usize,
  positions: usize,
  triangles: usize,
  sides: usize,
  grid: usize,
  radius: f32,
  scratches: usize,
  growths: usize,
  wedges: usize,
): void {
  const scratch = scratches + thread * RAY_SCRATCH;
  const cells = storeAt(sides);
  const voxelSize = <f32>load<f64>(grid, 24);
  for (let piece = chunk * chunkSize; piece < min((chunk + 1) * chunkSize, count); piece++) {
    const record = pieces + piece * RECORD;
    const kind = load<u8>(flags + load<usize>(record, 12));
    const isOpen = (kind & (OPEN | ROOM)) != 0;
    const a = i32x4.replace_lane(v128.load(record), 3, 0);
    const toB = sub(v128.load(record, 16), a),
      toC = sub(v128.load(record, 32), a);
    inward = f32x4.neg(normalOf(a, v128.load(record, 16), v128.load(record, 32)));
    const size = sqrt(max(max(dot3(toB, toB), dot3(toC, toC)), dot3(sub(toB, toC), sub(toB, toC))));
    const spots = kind & SHEET || dot3(inward, inward) < 0.5 ? 0 : size > WIDE * voxelSize ? 3 : 1;
    let growth: f32 = kind & SHEET ? radius : 0;
    spared = splat(0);
    for (let spot = 0; spot < spots && growth < radius; spot++) {
      const u: f32 = spots == 1 ? 1.0 / 3 : spot == 1 ? 0.8 : 0.1,
        v: f32 = spots == 1 ? 1.0 / 3 : spot == 2 ? 0.8 : 0.1;
      start = add(a, add(add(mul(toB, splat(u)), mul(toC, splat(v))), mul(inward, splat(CLEAR))));
      const hit = castRay(changetype<RayTree>(tree), scratch, start, mul(inward, splat(2 * radius * voxelSize)));
      let half = radius;
      if (hit > 0 && hit & 1)
        half = halfThickness(
          cells,
          grid,
          positions,
          triangles + (hit >> 1) * 12,
          load<f32>(scratch) * radius,
          radius,
          isOpen,
        );
      else if ((hit >= 0 || isOpen) && !(insideAt(cells, grid, 0.9) > 0 && insideAt(cells, grid, 2) > 0)) half = 0;
      growth = max(growth, growthOf(half, radius));
    }
    store<f32>(growths + (piece << 2), growth);
    v128.store(wedges + (piece << 4), f32x4.extract_lane(spared, 3) > growth ? spared : splat(0));
  }
}

/** Sets `growths` anew, for just the wedges whose edge has a grown piece at it. A wire on a cone's tip would else float free. */
export function growWedges(wedges: usize, first: i32, count: i32, thin: usize, grid: usize, growths: usize): void {
  for (let piece = first; piece < count; piece++) {
    start = v128.load(wedges + (piece << 4));
    const growth = f32x4.extract_lane(start, 3);
    store<f32>(growths + (piece << 2), growth > 0 && setAround(storeAt(thin), GROWN, grid, splat(0)) > 0 ? growth : 0);
  }
}

/** Moves the growths of the pieces that grow, and their corners as packed points, after the `before` such. Returns their number. */
export function keepGrowing(
  pieces: usize,
  first: i32,
  count: i32,
  growths: usize,
  radius: f32,
  points: usize,
  before: i32,
): i32 {
  let kept = before;
  for (let piece = first; piece < count; piece++) {
    const growth = load<f32>(growths + (piece << 2));
    if (!(growth > LEAST_GROWTH * radius)) continue;
    for (let corner = 0; corner < 3; corner++)
      v128.store(points + kept * 36 + corner * 12, v128.load(pieces + piece * RECORD + (corner << 4)));
    store<f32>(growths + (kept++ << 2), growth);
  }
  return kept;
}
