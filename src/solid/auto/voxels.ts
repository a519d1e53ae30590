import type { TriangleSources } from '../../compute/backend.ts';
import { BRICK_VOXELS, cellCounts, INSIDE_TILE, type Bricks } from '../../compute/cells.ts';
import type { Grid } from '../../compute/grid.ts';
import { allOfTile } from '../../compute/sides.ts';
import type { SignedBand } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { longestSide } from '../../geometry/bounds.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { sidesOfBricks } from '../bricks.ts';
import { withCore } from '../combine.ts';
import { bandOf, searchBand } from '../distance-band.ts';
import { gridOver } from '../grid.ts';
import { CENTRE, chosen, collapsed, countOf, joined, listed, pairsAcross, soupOf } from '../pieces.ts';
import { WHOLE_SIDE } from '../region-voxels.ts';
import type { Surface } from '../surface.ts';
import { covers, latticesFor } from './lattices.ts';
import { outlineOn, startOf, type Outline, type Setting } from './outline.ts';

/** The widest band that is measured in one go. Further out, distances are searched for. */
const WIDEST = 6;
/** The band within which a wide one is exact about buried faces and thickened parts. */
const NEAR = 3;
/** In voxels. From three voxels away, the nearest of a surface's crossings is at most this much further than the surface. */
export const SAMPLING = 0.1;

/** What far distances are measured to. */
export interface Skin {
  readonly outline: Outline;
  /** The faces and caps, which are right from the outside but for what was thickened. */
  readonly faces: TriangleSources;
  /** Points all over the surface, where some face is buried or thickened, or they were asked for. */
  readonly crossings?: { readonly points: TriangleSources; readonly normals: Float32Array };
}

export async function skinOf(outline: Outline, band: SignedBand, task: Task, traced = false): Promise<Skin> {
  const { faces, caps, thin } = outline;
  const skin = { outline, faces: joined([faces, caps]) };
  if (!traced && !band.buried && countOf(thin) === 0) return skin;
  const { points, normals } = await band.crossings(task);
  return { ...skin, crossings: { points: collapsed(points), normals } };
}

/** The whole solid's outline, for its skin. Where the voxels are too many, larger ones stand in. */
export function wholeOutline(setting: Setting, grid: Grid, radius: number, task: Task): Promise<Outline> {
  const { surface } = setting.body;
  const fine = longestSide(surface.bounds) / grid.voxelSize > WHOLE_SIDE;
  const { lattices } = latticesFor(
    fine ? gridOver(surface.bounds, { resolution: WHOLE_SIDE / 2, voxelSize: 0, padding: 0 }) : grid,
    surface,
  );
  return outlineOn(setting, lattices, lattices.spanned, radius, NEAR, task);
}

/** Signed distances on a grid, with thin parts grown to twice `radius` voxels. */
export async function autoVoxels(
  setting: Setting,
  grid: Grid,
  band: number,
  radius: number,
  task: Task,
): Promise<{ bricks: Bricks; outline: Outline }> {
  const { surface } = setting.body;
  const { solids } = surface.compute;
  const { lattices, window } = latticesFor(grid, surface);
  const wide = band > WIDEST;
  const width = wide ? NEAR : band;
  const share = wide ? 0.4 : 1;
  const outline = await outlineOn(setting, lattices, window, radius, Math.max(width, 2), task.part(0, 0.4 * share));
  if (outline.isUniform && !wide) {
    const { slots } = allOfTile(cellCounts(grid), outline.sides.slots[0]);
    return { bricks: { slots, values: new Float32Array(0) }, outline };
  }
  const measuring = task.part(0.4 * share, share, 'distance');
  const isWhole =
    covers(outline.grid, lattices.spanned) &&
    [...outline.margins.low, ...outline.margins.high].every((cells) => cells === 0);
  // The band is the largest block in the kernels' memory, and can reuse the earlier steps' pages only if nothing is left among them.
  if (isWhole) surface.compute.mesh.release(surface.mesh);
  const near = await solids.withBand(outline, measuring.part(0, 0.9), async (signed) => ({
    bricks: await (wide ? signed.crop : signed.take)(
      startOf(window, outline),
      grid.size,
      width,
      grid.voxelSize,
      measuring.part(0.9, 1),
    ),
    skin: wide && isWhole ? await skinOf(outline, signed, measuring.part(1, 1)) : undefined,
  }));
  if (!wide) return { bricks: near.bricks, outline };

  let { skin } = near;
  if (!skin) {
    const whole = await wholeOutline(setting, grid, radius, task.part(share, share));
    skin = await solids.withBand(whole, task.part(share, share), (signed) =>
      skinOf(whole, signed, task.part(share, share)),
    );
  }
  return { bricks: await widened(near.bricks, skin, surface, grid, band, task.part(share, 1, 'distance')), outline };
}

async function widened(
  near: Bricks,
  { faces, crossings, outline }: Skin,
  surface: Surface,
  grid: Grid,
  band: number,
  task: Task,
): Promise<Bricks> {
  const { backend } = surface.compute;
  const { thin, growths, radius } = outline;
  const sides = sidesOfBricks(grid, near);
  const sheets = chosen(thin, (piece) => Number(growths[piece] > 0.99 * radius));
  const outer = joined([faces, grownWalls(thin, growths, radius, outline.grid.voxelSize)]);
  let far = await searchBand(outer, surface, grid, sides, band, task.part(0, crossings ? 0.5 : 1)).finally(() =>
    backend.release(outer),
  );
  if (!crossings) return far;
  if (countOf(sheets) > 0)
    far = await withCore(far, sheets, 2 * radius * grid.voxelSize, surface, grid, band, task.part(0.5, 0.7));

  const deep = await searchBand(crossings.points, surface, grid, sides, band, task.part(0.7, 1), true).finally(() =>
    backend.release(crossings.points),
  );
  const limit = Math.fround(NEAR * grid.voxelSize);
  const widest = Math.fround(bandOf(grid, band).inside);
  const slack = SAMPLING * outline.grid.voxelSize * surface.frame.unit;
  for (let cell = 0; cell < far.slots.length; cell++) {
    if (far.slots[cell] < 0) continue;
    if (deep.slots[cell] === INSIDE_TILE) {
      far.slots[cell] = INSIDE_TILE;
      continue;
    }
    const [own, close, inner] = [far, near, deep].map(({ slots }) => slots[cell] * BRICK_VOXELS);
    for (let voxel = 0; voxel < BRICK_VOXELS && (close >= 0 || inner >= 0); voxel++) {
      const value = far.values[own + voxel];
      const known = close >= 0 ? near.values[close + voxel] : limit;
      if (Math.abs(known) < limit) far.values[own + voxel] = known;
      else if (value >= 0) far.values[own + voxel] = Math.max(value, limit);
      else
        far.values[own + voxel] = Math.min(
          value,
          -limit,
          inner < 0 || deep.values[inner + voxel] <= widest ? widest : deep.values[inner + voxel] + slack,
        );
    }
    if (cell % 1024 === 0) await task.pause();
  }
  return far;
}

/** The pieces of walls that grew by less than the whole radius, moved out to where their surface now lies. */
function grownWalls(thin: TriangleSources, growths: Float32Array, radius: number, voxelSize: number): TriangleSources {
  const pieces = indicesWhere(growths.length, (piece) => growths[piece] > 0 && growths[piece] <= 0.99 * radius);
  const corners = gather(thin.positions, listed(thin, pieces).triangles, 3);
  const pairs = pairsAcross(listed(thin, pieces), CENTRE, voxelSize / 2);
  return soupOf(
    corners.map((value, at) => {
      const n = Math.floor(at / 9);
      return value + growths[pieces[n]] * (pairs[6 * n + (at % 3)] - pairs[6 * n + 3 + (at % 3)]);
    }),
  );
}
