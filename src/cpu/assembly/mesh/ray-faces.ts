import { add, mul, splat, sub } from '../shared/lanes';
import { cast, columnOf, hitsBetween, NUMBERS, RIM, RIM_NODES, stepBetween, TRIANGLES, VERTICES } from './columns';
import { curtain } from './rim';
import { corner, normalOf, xOf, yOf, zOf } from './vertices';

/** A face that is steeper than this to the rays gets a ray on each side. */
const STEEP: f32 = 0.03;

function windingAt(mesh: usize, point: v128): f32 {
  const share = curtain(
    load<usize>(mesh, RIM),
    load<i32>(mesh, RIM_NODES),
    splat(xOf(point)),
    splat(yOf(point)),
    splat(zOf(point)),
  );
  return <f32>cast(mesh, columnOf(mesh, point), point, zOf(point), zOf(point)) + xOf(share);
}

// @inline
function centreOf(mesh: usize, n: i32): v128 {
  const vertices = load<usize>(mesh, VERTICES);
  const triangle = load<usize>(mesh, TRIANGLES) + n * 12;
  return mul(
    add(add(corner(vertices, triangle, 0), corner(vertices, triangle, 1)), corner(vertices, triangle, 2)),
    splat(1.0 / 3),
  );
}

function castThrough(mesh: usize, n: i32, centre: v128, share: f32, offset: f32, values: usize): void {
  const vertices = load<usize>(mesh, VERTICES);
  const triangle = load<usize>(mesh, TRIANGLES) + n * 12;
  const normal = normalOf(corner(vertices, triangle, 0), corner(vertices, triangle, 1), corner(vertices, triangle, 2));
  const pair = values + (load<usize>(load<usize>(mesh, NUMBERS) + (n << 2)) << 3);
  if (abs(zOf(normal)) > STEEP) {
    const rise = offset / abs(zOf(normal));
    const under = <f32>cast(mesh, columnOf(mesh, centre), centre, zOf(centre) - rise, zOf(centre) + rise) + share;
    // One hit is the face itself. Any other case is left to two rays.
    if (hitsBetween == 1 && stepBetween == (zOf(normal) > 0 ? -1 : 1)) {
      const front = min(under, under + <f32>stepBetween);
      store<f32>(pair, front);
      store<f32>(pair, front + 1, 4);
      return;
    }
  }
  store<f32>(pair, windingAt(mesh, add(centre, mul(normal, splat(offset)))));
  store<f32>(pair, windingAt(mesh, sub(centre, mul(normal, splat(offset)))), 4);
}

/** The winding number `offset` in front of each face's centre, and as far behind it. One ray mostly gives both. */
export function castThroughFaces(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  count: i32,
  offset: f32,
  values: usize,
  mesh: usize,
): void {
  const end = min((chunk + 1) * chunkSize, count);
  for (let first = chunk * chunkSize; first < end; first += 4) {
    const a = centreOf(mesh, first);
    const b = centreOf(mesh, min(first + 1, end - 1));
    const c = centreOf(mesh, min(first + 2, end - 1));
    const d = centreOf(mesh, min(first + 3, end - 1));
    const xs = f32x4(xOf(a), xOf(b), xOf(c), xOf(d));
    const ys = f32x4(yOf(a), yOf(b), yOf(c), yOf(d));
    const shares = curtain(
      load<usize>(mesh, RIM),
      load<i32>(mesh, RIM_NODES),
      xs,
      ys,
      f32x4(zOf(a), zOf(b), zOf(c), zOf(d)),
    );
    castThrough(mesh, first, a, xOf(shares), offset, values);
    if (first + 1 < end) castThrough(mesh, first + 1, b, yOf(shares), offset, values);
    if (first + 2 < end) castThrough(mesh, first + 2, c, zOf(shares), offset, values);
    if (first + 3 < end) castThrough(mesh, first + 3, d, f32x4.extract_lane(shares, 3), offset, values);
  }
}
