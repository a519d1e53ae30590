// Each point's Voronoi cell in its tangent plane. A corner of a cell is u, v, and the rank of the neighbour that made
// the edge which ends there.
import { across, cross, dot3 } from '../mesh/vertices';
import { mul, splat, sub } from '../shared/lanes';
import { CHUNK, NEIGHBOURS, neighbourOf, vectorAt } from './tree';

/** A neighbour is denser when its neighbourhood is this many times smaller. */
const DENSER: f32 = 1.25;
/** How far a cell reaches where no neighbour bounds it, in radii of the neighbourhood. */
const REACH: f32 = 0.7;
/** At the rim of a hole the neighbours' mean lies 0.42 radii inward. Past this, a place counts as on a rim. */
const RIM: f32 = 0.34;
const NOBODY: f32 = 255;
const POLYGON_BYTES = 512;

/** Sparse points still count where they continue the surface of their denser neighbours, or form one of their own. */
function isOutlier(
  point: u32,
  points: usize,
  neighbours: usize,
  radii: usize,
  planes: usize,
  roughness: usize,
  typicalRadius: f32,
): bool {
  const radius = load<f32>(radii + (point << 2));
  let denser = 0;
  let above = 0;
  let rough = load<f32>(roughness + (point << 2));
  for (let rank = 0; rank < NEIGHBOURS; rank++) {
    const other = neighbourOf(neighbours, point, rank);
    const its = load<f32>(radii + (other << 2));
    rough += load<f32>(roughness + (other << 2));
    if (DENSER * its >= radius) continue;
    denser++;
    const step = sub(vectorAt(points, point), vectorAt(points, other));
    if (abs<f32>(dot3(step, vectorAt(planes, other))) > max<f32>(0.6 * its, 0.45 * sqrt<f32>(dot3(step, step))))
      above++;
  }
  if (4 * denser > NEIGHBOURS && 2 * above > denser) return true;
  return radius >= 2 * typicalRadius && load<f32>(roughness + (point << 2)) >= 0.02 && rough / 17 > 0.09;
}

/** Keeps the part of a polygon that is nearer to the origin than to (u, v), and returns its number of corners. */
function clip(from: usize, corners: i32, u: f32, v: f32, rank: f32, to: usize): i32 {
  const limit = (u * u + v * v) / 2;
  let kept = 0;
  let last = from + ((corners - 1) << 4);
  let lastBeyond = load<f32>(last) * u + load<f32>(last, 4) * v - limit;
  for (let corner = from; corner < from + (corners << 4); last = corner, corner += 16) {
    const beyond = load<f32>(corner) * u + load<f32>(corner, 4) * v - limit;
    if (beyond > 0 != lastBeyond > 0) {
      const along = splat(lastBeyond / (lastBeyond - beyond));
      const cut = f32x4.add(v128.load(last), mul(along, sub(v128.load(corner), v128.load(last))));
      v128.store(to + (kept++ << 4), f32x4.replace_lane(cut, 2, beyond > 0 ? load<f32>(corner, 8) : rank));
    }
    v128.store(to + (kept << 4), v128.load(corner));
    kept += <i32>(beyond <= 0);
    lastBeyond = beyond;
  }
  return min(kept, 28);
}

/** The cell is cut out of an octagon, in coordinates that make `REACH` 1. Returns its area. */
function cutCell(
  point: u32,
  points: usize,
  neighbours: usize,
  radii: usize,
  normals: usize,
  sided: bool,
  scratch: usize,
  ring: usize,
): f32 {
  const radius = load<f32>(radii + (point << 2));
  const normal = vectorAt(normals, point);
  if (radius == 0 || dot3(normal, normal) < 0.5) return 0;
  let denser = 0;
  for (let rank = 0; rank < NEIGHBOURS; rank++)
    denser += <i32>(load<f32>(radii + (neighbourOf(neighbours, point, rank) << 2)) < 0.55 * radius);
  // Beside a denser patch all neighbours lie in that patch, and the cell reaches further than they suggest.
  const besideDenser = 4 * denser >= NEIGHBOURS;
  const unit = (besideDenser ? <f32>1.9 : <f32>1) * REACH * radius;
  const alongU = mul(across(normal), splat(1 / unit));
  const alongV = cross(normal, alongU);

  let polygon = scratch;
  let corners = 8;
  for (let corner = 0, at = f32x4(1, 0, NOBODY, 0); corner < 8; corner++) {
    v128.store(polygon + (corner << 4), at);
    const u = f32x4.extract_lane(at, 0);
    const v = f32x4.extract_lane(at, 1);
    at = f32x4((u - v) * Mathf.SQRT1_2, (u + v) * Mathf.SQRT1_2, NOBODY, 0);
  }
  let meanU: f32 = 0;
  let meanV: f32 = 0;
  for (let rank = 0; rank < NEIGHBOURS; rank++) {
    const other = neighbourOf(neighbours, point, rank);
    if (sided && dot3(normal, vectorAt(normals, other)) < -0.2) continue;
    const step = sub(vectorAt(points, other), vectorAt(points, point));
    const u = dot3(step, alongU);
    const v = dot3(step, alongV);
    const clipped = polygon == scratch ? scratch + POLYGON_BYTES : scratch;
    corners = clip(polygon, corners, u, v, <f32>rank, clipped);
    polygon = clipped;
    meanU += u / <f32>NEIGHBOURS;
    meanV += v / <f32>NEIGHBOURS;
  }
  for (let corner = 0, listed = 0; corner < corners && listed < NEIGHBOURS; corner++) {
    const rank = load<f32>(polygon + (corner << 4), 8);
    if (rank != NOBODY) store<u8>(ring + listed++, <i32>rank);
  }
  // A rim gets a neighbour in the hole.
  if ((meanU * meanU + meanV * meanV) * REACH * REACH > RIM * RIM && !besideDenser) {
    const clipped = polygon == scratch ? scratch + POLYGON_BYTES : scratch;
    corners = clip(polygon, corners, -0.6 * meanU, -0.6 * meanV, NOBODY, clipped);
    polygon = clipped;
  }

  let twice: f32 = 0;
  const end = polygon + (corners << 4);
  for (let corner = polygon, last = end - 16; corner < end; last = corner, corner += 16)
    twice += load<f32>(last) * load<f32>(corner, 4) - load<f32>(corner) * load<f32>(last, 4);
  return (abs<f32>(twice) / 2) * unit * unit;
}

export function fitCells(
  chunk: i32,
  thread: i32,
  points: usize,
  count: i32,
  neighbours: usize,
  radii: usize,
  planes: usize,
  roughness: usize,
  normals: usize,
  sided: i32,
  typicalRadius: f32,
  scratches: usize,
  areas: usize,
  rings: usize,
  outliers: usize,
): void {
  const scratch = scratches + thread * 2 * POLYGON_BYTES;
  for (let point = chunk * CHUNK; point < min((chunk + 1) * CHUNK, count); point++) {
    const ring = rings + point * NEIGHBOURS;
    v128.store(ring, i32x4.splat(-1));
    store<f32>(areas + (point << 2), cutCell(point, points, neighbours, radii, normals, sided != 0, scratch, ring));
    store<u8>(outliers + point, <u8>isOutlier(point, points, neighbours, radii, planes, roughness, typicalRadius));
  }
}
