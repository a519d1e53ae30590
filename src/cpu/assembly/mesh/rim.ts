// The rim is a mesh's unmatched edges, which form closed loops.
//
// Sweeping the rim up to infinity closes the mesh, and a ray from below never meets that curtain. So the winding number
// is the ray's signed crossings plus the curtain's solid angle (Martens, Trettner and Bessmeltsev, SIGGRAPH 2026).
//
// Seen from outside it, a loop's curtain has the solid angle of any surface that spans the loop. So a long rim is a tree
// of loops, stored depth first, and a node that is far and not underfoot counts by two moments of that surface.
import { add, dot, least, most, mul, splat, sub } from '../shared/lanes';
import { edgeCurtain, edgeVariation, PI } from './rim-edges';
import { dot3 } from './vertices';

/** Offsets in a node. LOW, HIGH, CENTRE and NORMAL have x, y and z. */
const LOW = 0;
const AREA = 12;
const HIGH = 16;
const FAR_SQUARED = 28;
const CENTRE = 32;
/** The address of the first node that is not below this one. */
const SKIP = 44;
const NORMAL = 48;
/** Of the second moment: its trace, its xx, yy and zz, and its xy + yx, xz + zx and yz + zy. */
const TRACE = 60;
const DIAGONAL = 64;
const MIXED = 80;
/** A leaf's paths. For other nodes the two are equal. */
const FROM = 76;
const TO = 92;
const NODE = 96;

// @inline
function dotAt(at: usize, x: v128, y: v128, z: v128): v128 {
  return dot(v128.load32_splat(at), v128.load32_splat(at, 4), v128.load32_splat(at, 8), x, y, z);
}

/** How far four values lie beyond the node's box along one axis, which is negative within it. */
// @inline
function beyond(node: usize, axis: i32, value: v128): v128 {
  return most(
    sub(v128.load32_splat(node + (axis << 2), LOW), value),
    sub(value, v128.load32_splat(node + (axis << 2), HIGH)),
  );
}

/** The curtain's share of the winding number at four points. No point's value depends on the other three, so windows agree. */
export function curtain(rim: usize, nodes: i32, x: v128, y: v128, z: v128): v128 {
  let sum = splat(0);
  // A point that has taken a node as far rests until the walk has left that node.
  let resting = i32x4.splat(0);
  for (let node = rim; node < rim + nodes * NODE;) {
    const rx = sub(v128.load32_splat(node, CENTRE), x);
    const ry = sub(v128.load32_splat(node, CENTRE + 4), y);
    const rz = sub(v128.load32_splat(node, CENTRE + 8), z);
    const square = dot(rx, ry, rz, rx, ry, rz);
    const aside = most(most(beyond(node, 0, x), beyond(node, 1, y)), sub(v128.load32_splat(node, LOW + 8), z));
    const awake = i32x4.le_u(resting, i32x4.splat(<i32>node));
    const far = v128.and(
      awake,
      v128.and(f32x4.gt(square, v128.load32_splat(node, FAR_SQUARED)), f32x4.gt(aside, splat(1e-9))),
    );
    const near = v128.andnot(awake, far);
    if (v128.any_true(far)) {
      const inverse = f32x4.div(splat(1), square);
      const second = add(
        dotAt(node + DIAGONAL, mul(rx, rx), mul(ry, ry), mul(rz, rz)),
        dotAt(node + MIXED, mul(rx, ry), mul(rx, rz), mul(ry, rz)),
      );
      const series = sub(
        add(dotAt(node + NORMAL, rx, ry, rz), v128.load32_splat(node, TRACE)),
        mul(mul(second, inverse), splat(3)),
      );
      sum = add(sum, v128.and(far, mul(mul(series, splat(1 / (4 * PI))), mul(inverse, f32x4.sqrt(inverse)))));
      resting = v128.bitselect(v128.load32_splat(node, SKIP), resting, far);
    }
    if (!v128.any_true(near)) node = load<usize>(node, SKIP);
    else {
      if (load<usize>(node, FROM) < load<usize>(node, TO))
        sum = add(sum, v128.and(near, edgeCurtain(load<usize>(node, FROM), load<usize>(node, TO), x, y, z)));
      node += NODE;
    }
  }
  return sum;
}

/** At most how much the winding number changes within `radius` of four points, whole steps aside. */
export function variation(rim: usize, nodes: i32, x: v128, y: v128, z: v128, radius: f32): v128 {
  let sum = splat(0);
  for (let node = rim; node < rim + nodes * NODE;) {
    const gx = most(beyond(node, 0, x), splat(0));
    const gy = most(beyond(node, 1, y), splat(0));
    const gz = most(beyond(node, 2, z), splat(0));
    const distance = f32x4.sqrt(dot(gx, gy, gz, gx, gy, gz));
    const gap = most(sub(distance, splat(radius)), splat(0));
    // The gradient of a surface's winding number is at most area / 2πd³. This is its integral from the centre outward.
    const above = mul(add(distance, gap), splat((load<f32>(node, AREA) * radius) / (4 * PI)));
    const bound = f32x4.div(add(above, splat(1e-12)), mul(mul(distance, distance), mul(gap, gap)));
    if (i32x4.all_true(f32x4.lt(bound, splat(0.002)))) {
      sum = add(sum, bound);
      node = load<usize>(node, SKIP);
    } else {
      if (load<usize>(node, FROM) < load<usize>(node, TO))
        sum = add(sum, least(bound, edgeVariation(load<usize>(node, FROM), load<usize>(node, TO), x, y, z, radius)));
      if (i32x4.all_true(f32x4.gt(sum, splat(0.5)))) break;
      node += NODE;
    }
  }
  return sum;
}

/** The distance from a point to the rim, or `reach` if that is less. */
export function distanceToRim(rim: usize, nodes: i32, point: v128, reach: f32): f32 {
  let best = reach * reach;
  for (let node = rim; node < rim + nodes * NODE;) {
    const gap = most(most(sub(v128.load(node, LOW), point), sub(point, v128.load(node, HIGH))), splat(0));
    if (dot3(gap, gap) >= best) {
      node = load<usize>(node, SKIP);
      continue;
    }
    for (let at = load<usize>(node, FROM) + 16; at < load<usize>(node, TO); at += 16) {
      if (load<i32>(at, 12)) continue;
      const edge = sub(v128.load(at - 16), v128.load(at));
      const offset = sub(point, v128.load(at));
      const along = least(most(splat(dot3(offset, edge) / (dot3(edge, edge) + 1e-30)), splat(0)), splat(1));
      const away = sub(offset, mul(edge, along));
      const square = dot3(away, away);
      best = select<f32>(square, best, square < best);
    }
    node += NODE;
  }
  return sqrt(best);
}
