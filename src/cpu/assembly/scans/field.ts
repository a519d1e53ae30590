// The implicit function of a cloud, on the nodes of bricks. Lengths are in steps of the lattice, and inside is below 0.
// A splat is two v128: x, y, z and radius, then the normal.
import { add, least, most, mul, splat, sub } from '../shared/lanes';

/** Three sums for each node: the weights, the weighted heights over the tangent planes, and the cover. */
const SUM_BYTES = 3 * 2048;
/** The square of the cover at which the points and the winding number count alike. A scanned surface has a cover of 4. */
const EVEN_COVER: f32 = 0.1;
/** The cover that is half of that deep among particles. */
const HALF_DENSE: f32 = 8.5;

/** Adds a splat to the sums of the brick that begins at `low`. This is the hot loop. */
// @inline
function addSplat(at: usize, low: v128, sums: usize, blur: f32, particles: bool): void {
  const centre = sub(v128.load(at), low);
  const radius = load<f32>(at, 12);
  const first = i32x4.trunc_sat_f32x4_s(most(f32x4.ceil(sub(centre, splat(radius))), splat(0)));
  const last = i32x4.trunc_sat_f32x4_s(least(f32x4.floor(add(centre, splat(radius))), splat(7)));
  const inverse: f32 = 1 / (radius * radius);
  for (let z = i32x4.extract_lane(first, 2) & 4; z <= i32x4.extract_lane(last, 2); z += 4) {
    const dz = add(splat(<f32>z - f32x4.extract_lane(centre, 2)), f32x4(0, 1, 2, 3));
    const squareZ = mul(mul(dz, dz), splat(inverse));
    const heightZ = mul(dz, v128.load32_splat(at, 24));
    for (let x = i32x4.extract_lane(first, 0); x <= i32x4.extract_lane(last, 0); x++) {
      const dx = <f32>x - f32x4.extract_lane(centre, 0);
      for (let y = i32x4.extract_lane(first, 1); y <= i32x4.extract_lane(last, 1); y++) {
        const dy = <f32>y - f32x4.extract_lane(centre, 1);
        const square = add(squareZ, splat((dx * dx + dy * dy) * inverse));
        const room = most(sub(splat(1), square), splat(0));
        const node = sums + (((x << 6) | (y << 3) | z) << 2);
        if (particles) {
          v128.store(node, add(v128.load(node, 4096), mul(room, room)), 4096);
          continue;
        }
        // Shepard's 1/d⁴, brought to 0 at the radius: the nearest point leads, whatever the sizes of the splats.
        const root = f32x4.div(mul(room, splat(inverse)), add(square, splat(blur)));
        const weight = mul(root, root);
        const height = add(heightZ, splat(dx * load<f32>(at, 16) + dy * load<f32>(at, 20)));
        v128.store(node, add(v128.load(node), weight));
        v128.store(node, add(v128.load(node, 2048), mul(weight, height)), 2048);
        v128.store(node, add(v128.load(node, 4096), mul(mul(room, room), room)), 4096);
      }
    }
  }
}

/** The winding number at four nodes along z, from a brick's 3 × 3 × 3 values. */
// @inline
function windingAt(coarse: usize, x: i32, y: i32, z: i32): v128 {
  const at = coarse + (((x >> 2) * 9 + (y >> 2) * 3 + (z >> 2)) << 2);
  const alongY = splat(<f32>(y & 3) / 4);
  const near = add(v128.load(at), mul(alongY, sub(v128.load(at, 12), v128.load(at))));
  const far = add(v128.load(at, 36), mul(alongY, sub(v128.load(at, 48), v128.load(at, 36))));
  const ends = add(near, mul(splat(<f32>(x & 3) / 4), sub(far, near)));
  const from = f32x4.extract_lane(ends, 0);
  return add(splat(from), mul(splat(f32x4.extract_lane(ends, 1) - from), f32x4(0, 0.25, 0.5, 0.75)));
}

/** `box` is the low and the high corner of what the solid is cut to. */
export function fillField(
  chunk: i32,
  thread: i32,
  corners: usize,
  windings: usize,
  starts: usize,
  items: usize,
  splats: usize,
  blur: f32,
  particles: i32,
  box: usize,
  scratches: usize,
  values: usize,
): void {
  const sums = scratches + thread * SUM_BYTES;
  memory.fill(sums, 0, SUM_BYTES);
  const low = f32x4.convert_i32x4_s(v128.load(corners + chunk * 12));
  for (let item = load<u32>(starts + (chunk << 2)); item < load<u32>(starts + (chunk << 2), 4); item++)
    addSplat(splats + (load<u32>(items + (item << 2)) << 5), low, sums, blur, particles != 0);

  const boxLow = sub(v128.load(box), low);
  const boxHigh = sub(v128.load(box, 12), low);
  for (let node = 0; node < 512; node += 4) {
    const x = node >> 6;
    const y = (node >> 3) & 7;
    const at = sums + (node << 2);
    const cover = v128.load(at, 4096);
    let value = sub(splat(HALF_DENSE), cover);
    if (!particles) {
      const winding = windingAt(windings + chunk * 108, x, y, node & 7);
      const guess = mul(sub(splat(0.5), least(most(winding, splat(0)), splat(1))), splat(4));
      const height = f32x4.div(v128.load(at, 2048), add(v128.load(at), splat(1e-20)));
      const square = mul(cover, cover);
      // Points where the winding number passes 1 are buried in another part, and bound nothing.
      const exposed = least(most(mul(sub(splat(1.2), winding), splat(8)), splat(0)), splat(1));
      const share = mul(f32x4.div(square, add(square, splat(EVEN_COVER))), exposed);
      value = add(guess, mul(share, sub(height, guess)));
    }
    const z = add(splat(<f32>(node & 7)), f32x4(0, 1, 2, 3));
    const beyondX = max<f32>(f32x4.extract_lane(boxLow, 0) - <f32>x, <f32>x - f32x4.extract_lane(boxHigh, 0));
    const beyondY = max<f32>(f32x4.extract_lane(boxLow, 1) - <f32>y, <f32>y - f32x4.extract_lane(boxHigh, 1));
    const beyondZ = most(sub(splat(f32x4.extract_lane(boxLow, 2)), z), sub(z, splat(f32x4.extract_lane(boxHigh, 2))));
    v128.store(values + (chunk << 11) + (node << 2), most(value, most(beyondZ, splat(max<f32>(beyondX, beyondY)))));
  }
}
