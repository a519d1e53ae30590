// How thick the wall behind a thin piece is already, from the signed distances around it.
import { corner, normalOf, xOf, yOf, zOf } from '../mesh/vertices';
import { add, mul, splat } from '../shared/lanes';
import { distanceAt, Store, storeAt } from './cells';
import { SHEET } from './marks';

/**
 * Across a wall the distance is a V. Extended inward from both sides, its arms meet at half the wall's thickness. Other
 * faces nearby can fake that, so a wall counts only as far as its own voxel bears out.
 */
function halfThicknessAt(band: Store, limit: f32, place: v128, stepX: i32, stepY: i32, stepZ: i32): f32 {
  let half: f32 = 0;
  for (let shift = -1; shift <= 1; shift++) {
    const x = <i32>nearest(xOf(place)) + shift * stepX,
      y = <i32>nearest(yOf(place)) + shift * stepY,
      z = <i32>nearest(zOf(place)) + shift * stepZ;
    const depth = -distanceAt(band, limit, x, y, z);
    if (depth <= 0) continue;
    const near =
      distanceAt(band, limit, x - stepX, y - stepY, z - stepZ) +
      distanceAt(band, limit, x + stepX, y + stepY, z + stepZ);
    const far =
      distanceAt(band, limit, x - 2 * stepX, y - 2 * stepY, z - 2 * stepZ) +
      distanceAt(band, limit, x + 2 * stepX, y + 2 * stepY, z + 2 * stepZ);
    half = max(half, max(depth, min(far / 2 - near, depth + 0.5)));
  }
  return half;
}

/** Writes how far each piece must grow for its wall to be twice `radius` thick where it is thinnest. */
export function measureWalls(
  chunk: i32,
  _thread: i32,
  chunkSize: i32,
  vertices: usize,
  triangles: usize,
  flags: usize,
  count: i32,
  band: usize,
  limit: f32,
  radius: f32,
  growths: usize,
): void {
  for (let piece = chunk * chunkSize; piece < min((chunk + 1) * chunkSize, count); piece++) {
    const triangle = triangles + piece * 12;
    const a = corner(vertices, triangle, 0),
      b = corner(vertices, triangle, 1),
      c = corner(vertices, triangle, 2);
    const normal = f32x4.abs(normalOf(a, b, c));
    const axis = xOf(normal) >= max(yOf(normal), zOf(normal)) ? 0 : yOf(normal) >= zOf(normal) ? 1 : 2;
    let half: f32 = load<u8>(flags + piece) & SHEET ? 0 : radius;
    for (let which = 0; which < 3 && half > 0; which++) {
      const place = add(mul(add(add(a, b), c), splat(0.1)), mul(corner(vertices, triangle, which), splat(0.7)));
      half = min(
        half,
        halfThicknessAt(storeAt(band), limit, place, <i32>(axis == 0), <i32>(axis == 1), <i32>(axis == 2)),
      );
    }
    store<f32>(growths + (piece << 2), radius - half);
  }
}
