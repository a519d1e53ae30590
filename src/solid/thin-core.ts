import type { TriangleSources } from '../compute/backend.ts';
import type { Task } from '../core/task.ts';
import { gather, indicesWhere } from '../geometry/gather.ts';
import { findMiddles } from './middles.ts';
import {
  CENTRE,
  chosen,
  collapsed,
  countOf,
  halved,
  joined,
  listed,
  NEAR_CORNERS,
  pairsAcross,
  sizeOf,
  soupOf,
} from './pieces.ts';
import type { Region } from './region.ts';

/** The skin is judged in pieces no larger than the thickness, but for a small thickness in pieces of this size. */
const PIECE = 1 / 128;
/** In radii. A smaller piece counts as its middle alone: balls this close together leave ripples of 3% of their radius. */
const POINTLIKE = 0.5;

/**
 * What a thickness is measured from: sheets and wires themselves, and the middle surface of each wall that is too thin.
 * `skin` is the region's boundary, facing outward.
 */
export async function thinCore(
  region: Region,
  skin: TriangleSources,
  bare: TriangleSources,
  thickness: number,
  task: Task,
): Promise<TriangleSources> {
  const size = Math.min(Math.max(thickness, PIECE), 8 * PIECE);
  const parts: TriangleSources[] = [];
  for (let rest = skin; countOf(rest) > 0; await task.pause()) {
    const all = rest;
    parts.push(chosen(all, (face) => (sizeOf(all, face) > size ? 0 : 1)));
    rest = halved(chosen(all, (face) => (sizeOf(all, face) > size ? 1 : 0)));
  }
  const pieces = joined(parts);
  const radius = thickness / 2;
  const centres = await findMiddles(region, skin, pairsAcross(pieces, CENTRE, radius), radius, task.part(0, 0.4));
  const thin = indicesWhere(countOf(pieces), (face) => !Number.isNaN(centres[3 * face]));
  const isWide = (face: number): boolean => sizeOf(pieces, face) > POINTLIKE * radius;
  const wide = thin.filter(isWide);
  const middles = gather(centres, wide, 3);
  const corners = await findMiddles(
    region,
    skin,
    pairsAcross(listed(pieces, wide), NEAR_CORNERS, radius),
    radius,
    task.part(0.4, 1),
  );
  const walls = soupOf(
    corners.map((value, at) => (Number.isNaN(value) ? middles[3 * Math.floor(at / 9) + (at % 3)] : value)),
  );
  const dots = collapsed(
    gather(
      centres,
      thin.filter((face) => !isWide(face)),
      3,
    ),
  );
  return joined([(await region.barePoints?.(task)) ?? bare, walls, dots]);
}
