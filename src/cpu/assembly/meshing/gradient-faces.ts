// Where no source is known, the distances themselves tell of flat faces: beside one they are linear, with a slope of 1.
import {
  axisOf,
  endDistance,
  face,
  intrusion,
  isOnSource,
  leavesGrid,
  lowerOf,
  move,
  rises,
  squared,
} from './crossings';
import { chunkEnd, chunkStart, distanceAt, onAxis, useLattice } from './lattice';

/** In a flat cube of voxels, no mixed difference is larger than this, and the slope is this near to 1. */
const FLAT = 0.04;
/** Distances that bend more than this from voxel to voxel have a crease nearby: a ball of radius 10 bends as much. */
const KINK = 0.1;
/** The most, in voxels, by which the distances may contradict a face that is taken from a cube nearby. */
const MISFIT = 0.08;
/** What a face's misfit rises by for each squared voxel between its cube and the edge, since the face may be curved. */
const REMOTENESS = 0.004;
/** The block around an edge has 6³ voxels, which lie these many bytes apart. The edge's lower end is voxel (2, 2, 2) there. */
const STEP_X = 144;
const STEP_Y = 24;
const STEP_Z = 4;

/**
 * Places the vertices that are on no source. Where the grid cuts the solid, they get the normal of that cut. The others
 * are on sheets if the source is `complete`. Each thread has 1 KiB of `scratch`.
 */
export function placeByDistances(
  chunk: i32,
  thread: i32,
  lattice: usize,
  count: i32,
  complete: bool,
  scratch: usize,
): void {
  useLattice(lattice);
  for (let vertex = chunkStart(chunk); vertex < chunkEnd(chunk, count); vertex++) {
    if (isOnSource(vertex)) continue;
    const axis = axisOf(vertex);
    if (leavesGrid(vertex)) face(vertex, <f64>(axis === 0), <f64>(axis === 1), <f64>(axis === 2));
    else if (complete) placeOnSheet(vertex);
    else placeByGradient(vertex, scratch + (thread << 10));
  }
}

/** The distance at `steps` along the edge from its lower end, and then `aside` along the axis `across`. */
function distanceNear(vertex: i32, steps: i32, across: i32, aside: i32): f64 {
  const axis = axisOf(vertex);
  return distanceAt(
    lowerOf(vertex, 0) + onAxis(axis, steps, 0, 0) + onAxis(across, aside, 0, 0),
    lowerOf(vertex, 1) + onAxis(axis, 0, steps, 0) + onAxis(across, 0, aside, 0),
    lowerOf(vertex, 2) + onAxis(axis, 0, 0, steps) + onAxis(across, 0, 0, aside),
  );
}

/** The greatest second difference that `slopeAlong` has met. */
let bend: f64 = 0;

function slopeAlong(vertex: i32, across: i32): f64 {
  let slope: f64 = 0;
  for (let end = 0; end < 2; end++) {
    const before = distanceNear(vertex, end, across, -1);
    const after = distanceNear(vertex, end, across, 1);
    slope += (after - before) * abs(endDistance(vertex, 1 - end));
    bend = max(bend, abs(after + before - 2 * endDistance(vertex, end)));
  }
  return slope;
}

/** Gives the vertex a normal, and beside a crease moves it onto its face. */
function placeByGradient(vertex: i32, block: usize): void {
  bend = 0;
  const x = slopeAlong(vertex, 0);
  const y = slopeAlong(vertex, 1);
  const z = slopeAlong(vertex, 2);
  if (bend >= KINK) takeFaceNearby(vertex, block);
  else if (onAxis(axisOf(vertex), x, y, z) !== 0) face(vertex, x, y, z);
}

/**
 * Inside a thin sheet the distances turn back within a voxel, so interpolating across that would give terraces. This
 * places the vertex by the distances outside, where those are straight.
 */
function placeOnSheet(vertex: i32): void {
  const outerEnd = <i32>rises(vertex);
  const outward = 2 * outerEnd - 1;
  const outer = endDistance(vertex, outerEnd);
  const slope = distanceNear(vertex, outerEnd + outward, 0, 0) - outer;
  const kink = slope - (outer - endDistance(vertex, 1 - outerEnd));
  if (kink < FLAT || slope > 1 + FLAT) return;
  if (abs(distanceNear(vertex, outerEnd + 2 * outward, 0, 0) - outer - 2 * slope) > kink / 4) return;
  move(vertex, outerEnd ? 1 - outer / slope : outer / slope);
}

// @inline
function voxelIn(block: usize, i: i32, j: i32, k: i32): usize {
  return block + (i + 2) * STEP_X + (j + 2) * STEP_Y + (k + 2) * STEP_Z;
}

// @inline
function valueAt(voxel: usize): f64 {
  return load<f32>(voxel);
}

/** Among the flat cubes around an edge, takes the plane that crosses it where the distances allow best. */
function takeFaceNearby(vertex: i32, block: usize): void {
  const x = lowerOf(vertex, 0);
  const y = lowerOf(vertex, 1);
  const z = lowerOf(vertex, 2);
  const axis = axisOf(vertex);
  const endI = 2 + <i32>(axis === 0);
  const endJ = 2 + <i32>(axis === 1);
  const endK = 2 + <i32>(axis === 2);
  for (let i = -2; i <= endI; i++) {
    for (let j = -2; j <= endJ; j++) {
      for (let k = -2; k <= endK; k++) store<f32>(voxelIn(block, i, j, k), <f32>distanceAt(x + i, y + j, z + k));
    }
  }
  const outward: f64 = rises(vertex) ? 1 : -1;
  let best = MISFIT;
  for (let i = -2; i < endI; i++) {
    for (let j = -2; j < endJ; j++) {
      for (let k = -2; k < endK; k++) {
        const at = voxelIn(block, i, j, k);
        // The differences along z and the sums, on the cube's four edges that run that way.
        const a = valueAt(at + STEP_Z) - valueAt(at);
        const b = valueAt(at + STEP_Y + STEP_Z) - valueAt(at + STEP_Y);
        const c = valueAt(at + STEP_X + STEP_Z) - valueAt(at + STEP_X);
        const d = valueAt(at + STEP_X + STEP_Y + STEP_Z) - valueAt(at + STEP_X + STEP_Y);
        const p = 2 * valueAt(at) + a;
        const q = 2 * valueAt(at + STEP_Y) + b;
        const r = 2 * valueAt(at + STEP_X) + c;
        const s = 2 * valueAt(at + STEP_X + STEP_Y) + d;
        const twist = max(max(max(abs(a - b), abs(a - c)), max(abs(d - b), abs(d - c))), abs(p - q - r + s) / 2);
        if (twist > FLAT) continue;
        const slopeX = (r + s - p - q) / 4;
        const slopeY = (q + s - p - r) / 4;
        const slopeZ = (a + b + c + d) / 4;
        const steepness = abs(sqrt(squared(slopeX, slopeY, slopeZ)) - 1);
        const slope = onAxis(axis, slopeX, slopeY, slopeZ);
        if (steepness > FLAT || slope * outward <= 0) continue;
        const atLower = (p + q + r + s) / 8 - slopeX * (i + 0.5) - slopeY * (j + 0.5) - slopeZ * (k + 0.5);
        const share = -atLower / slope;
        // One end at least has its distance from the face that the edge crosses.
        const offEnds = min(abs(atLower - endDistance(vertex, 0)), abs(atLower + slope - endDistance(vertex, 1)));
        const remote = squared(i + 1.5 - 0.5 * endI, j + 1.5 - 0.5 * endJ, k + 1.5 - 0.5 * endK);
        let misfit = (twist + steepness) / 2 + min(offEnds, MISFIT / 2) + REMOTENESS * remote;
        if (misfit >= best || share < -MISFIT || share > 1 + MISFIT) continue;
        misfit += intrusion(
          x + (axis === 0 ? share : 0),
          y + (axis === 1 ? share : 0),
          z + (axis === 2 ? share : 0),
          0,
        );
        if (misfit >= best) continue;
        best = misfit;
        move(vertex, share);
        face(vertex, slopeX, slopeY, slopeZ);
      }
    }
  }
}
