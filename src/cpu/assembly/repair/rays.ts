// Rays that start on faces and may pass through some. The tree of assembly/mesh finds the faces near a ray, in the local
// frame, and those are tested in float64, where a ray needs no room to get clear of its own face.
import { endOf, firstOf } from '../mesh/tree-build';
import { entriesOf, RayTree } from '../mesh/tree-rays';
import { splat } from '../shared/lanes';
import { crossX, crossY, crossZ, pointAt, squared, stepX, stepY, stepZ, word } from './mesh';
import { DIRECTION, HEIGHT_STEP, SAMPLE, sequence, setVector, TURN_STEP } from './samples';

/** As a share of the mesh's size. Nearer hits are the face that the ray starts on, or one that lies in the same plane. */
const NEAREST = 1e-6;
/** Rays to estimate the winding number at a point: the first few, and all of them where those do not agree. */
const FEW_RAYS = 2;
const MANY_RAYS = 32;

/** A thread's scratch: a direction, the sum of crossings as the shells were given, and a stack of nodes. */
const SCRATCH = 512;
const BEFORE = 24;
const STACK = 32;

/** As src/cpu/repair/rays.ts writes it. */
@unmanaged
class Scene {
  tree!: RayTree;
  positions!: usize;
  triangles!: usize;
  /** A centre and a unit, as float64. */
  frame!: usize;
  scratches!: usize;
}

/** Möller and Trumbore's test: 1 where the ray goes the way that the face points, −1 for the other way, and 0 for a miss. */
// @inline
function crossing(scene: Scene, face: u32, origin: usize, x: f64, y: f64, z: f64): i32 {
  const a = pointAt(scene.positions, scene.triangles, 3 * face);
  const b = pointAt(scene.positions, scene.triangles, 3 * face + 1);
  const c = pointAt(scene.positions, scene.triangles, 3 * face + 2);
  const px = y * stepZ(a, c) - z * stepY(a, c),
    py = z * stepX(a, c) - x * stepZ(a, c),
    pz = x * stepY(a, c) - y * stepX(a, c);
  const determinant = stepX(a, b) * px + stepY(a, b) * py + stepZ(a, b) * pz;
  const u = (stepX(a, origin) * px + stepY(a, origin) * py + stepZ(a, origin) * pz) / determinant;
  if (!(u >= 0 && u <= 1)) return 0;
  const qx = crossX(a, origin, b),
    qy = crossY(a, origin, b),
    qz = crossZ(a, origin, b);
  const v = (x * qx + y * qy + z * qz) / determinant;
  const distance = (stepX(a, c) * qx + stepY(a, c) * qy + stepZ(a, c) * qz) / determinant;
  if (v < 0 || u + v > 1 || distance <= NEAREST * load<f64>(scene.frame, 24)) return 0;
  return determinant > 0 ? -1 : 1;
}

// @inline
function local(frame: usize, origin: usize, axis: usize): f32 {
  return <f32>((load<f64>(origin + axis) - load<f64>(frame + axis)) / load<f64>(frame, 24));
}

/**
 * Casts a ray in the direction that the scratch holds. With `now`, it returns the sum of its crossings, each times its face's
 * sign and its shell's entry there, and adds that sum by `before` to the scratch. Without, it returns 1 if it meets a face
 * of `shell`, or any face if `shells` is 0.
 */
function cast(
  scene: Scene,
  scratch: usize,
  origin: usize,
  shells: usize,
  shell: u32,
  signs: usize,
  now: usize,
  before: usize,
): i32 {
  const tree = scene.tree;
  const x = load<f64>(scratch),
    y = load<f64>(scratch, 8),
    z = load<f64>(scratch, 16);
  const start = f32x4(local(scene.frame, origin, 0), local(scene.frame, origin, 8), local(scene.frame, origin, 16), 0);
  // No two places in the local frame are 2 apart.
  const step = f32x4(<f32>(2 * x), <f32>(2 * y), <f32>(2 * z), 0);
  let sum = 0;
  // A tree of odd depth has two nodes above its groups.
  const roots = 1 + (ctz(tree.firstLeaf) & 1);
  store<u32>(scratch, roots, STACK);
  store<u32>(scratch, 3, STACK + 4);
  for (let top = scratch + 4 * roots; top > scratch;) {
    top -= 4;
    const node = load<u32>(top, STACK);
    if (node < tree.firstLeaf) {
      const open = i32x4.bitmask(f32x4.le(entriesOf(tree, node, start, step, 1), splat(1)));
      for (let met = open; met != 0; met &= met - 1, top += 4) store<u32>(top, (node << 2) | ctz(met), STACK);
      continue;
    }
    for (let n = firstOf(node, tree.count), end = endOf(node, tree.count); n < end; n++) {
      const face = word(tree.numbers, n);
      const owner = shells ? word(shells, face) : shell;
      if (now ? load<i8>(now + owner) == 0 : owner != shell) continue;
      const leaving = crossing(scene, face, origin, x, y, z);
      if (leaving == 0) continue;
      if (!now) return 1;
      const weight = leaving * <i32>load<i8>(signs + face);
      sum += weight * <i32>load<i8>(now + owner);
      store<i32>(scratch, load<i32>(scratch, BEFORE) + weight * <i32>load<i8>(before + owner), BEFORE);
    }
  }
  return sum;
}

/**
 * Counts the rays from each surface's front and from its back that reach the open. With `shells`, which has one for each
 * face, only those of its `own` are in the way.
 */
export function countEscapes(
  chunk: u32,
  thread: u32,
  chunkSize: u32,
  surfaces: u32,
  scene: usize,
  starts: usize,
  samples: usize,
  shells: usize,
  own: usize,
  escapes: usize,
): void {
  const scratch = changetype<Scene>(scene).scratches + SCRATCH * thread;
  const first = chunkSize * chunk;
  let surface: u32 = 0;
  for (let step: u32 = 1 << (31 - clz(surfaces)); step > 0; step >>= 1)
    if (surface + step < surfaces && word(starts, surface + step) <= first) surface += step;
  for (let index = first, last = min(word(starts, surfaces), first + chunkSize); index < last; index++) {
    while (word(starts, surface + 1) <= index) surface++;
    const sample = samples + SAMPLE * index;
    const x = load<f64>(sample, DIRECTION),
      y = load<f64>(sample, DIRECTION + 8),
      z = load<f64>(sample, DIRECTION + 16);
    // A surface without area has no rays.
    if (squared(x, y, z) == 0) continue;
    for (let back: u32 = 0; back < 2; back++) {
      const sign: f64 = back ? -1 : 1;
      setVector(scratch, sign * x, sign * y, sign * z);
      if (!cast(changetype<Scene>(scene), scratch, sample, shells, shells ? word(own, surface) : 0, 0, 0, 0))
        atomic.add<u32>(escapes + 8 * surface + 4 * back, 1);
    }
  }
}

/**
 * Tests whether `count` samples lie in the solid that the shells make `now`, or with `onlyInsideOut` in one that was inside out
 * `before`. `tally` holds how many more may miss, and the sum of all crossings by `before`. Once the first is below 0,
 * the rest are left out. `onlyInsideOut` goes by the sum so far, and so needs all samples in one chunk.
 */
export function testNesting(
  chunk: u32,
  thread: u32,
  chunkSize: u32,
  count: u32,
  samples: usize,
  scene: usize,
  shells: usize,
  signs: usize,
  now: usize,
  before: usize,
  onlyInsideOut: bool,
  tally: usize,
): void {
  const scratch = changetype<Scene>(scene).scratches + SCRATCH * thread;
  for (let index = chunkSize * chunk, last = min(count, index + chunkSize); index < last; index++) {
    if (atomic.load<i32>(tally) < 0) return;
    store<i32>(scratch, 0, BEFORE);
    // The mean of the signed crossings over all directions is the winding number.
    let winding = 0,
      rays = 0;
    for (; rays < FEW_RAYS || (rays < MANY_RAYS && winding < rays && (winding > 0 || rays < 4 * FEW_RAYS)); rays++) {
      const z = 2 * sequence(rays, HEIGHT_STEP) - 1,
        turn = 2 * Math.PI * sequence(rays, TURN_STEP);
      setVector(scratch, sqrt(1 - z * z) * Math.cos(turn), sqrt(1 - z * z) * Math.sin(turn), z);
      winding += cast(changetype<Scene>(scene), scratch, samples + SAMPLE * index, shells, 0, signs, now, before);
    }
    const given = load<i32>(scratch, BEFORE);
    const total = atomic.add<i32>(tally, given, 4) + given;
    if (2 * winding <= rays || (onlyInsideOut && total >= 0)) atomic.sub<i32>(tally, 1);
  }
}
