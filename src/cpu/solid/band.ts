// See assembly/solid/deepen.ts and bricks.ts.
import { BRICK, BRICK_VOXELS } from '../../compute/cells.ts';
import type { BandPlan, SignedBand } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { faceNormal } from '../../geometry/measure.ts';
import { sizeOf } from '../../solid/pieces.ts';
import type { Arena } from '../heap.ts';
import { HeapBand } from '../mesh/band.ts';
import { collectRecords } from '../mesh/records.ts';
import { storeOver, type Workshop } from './store.ts';
import { copyWindow, leaveWindow } from './window.ts';

const BRICK_BYTES = 4 * BRICK_VOXELS;
/**
 * How far short of its neighbours' estimate a depth may be, in voxels, before a buried face is blamed. Beside a concave
 * edge a true depth is up to 0.3 short. A buried face leaves 0.58 or more, and a lining just under the surface less.
 */
const SLACK = { single: 0.45, layered: 0.2 };
/** A cell's state in deepen.ts. */
const [WAITING, RAISED] = [1, 2];

export async function measure(
  shop: Workshop,
  plan: BandPlan,
  borrow: () => Arena | undefined,
  task: Task,
): Promise<SignedBand> {
  const { kernels, mesh, arena, threads } = shop;
  const { heap } = arena;
  const { grid, sides, reach, thin, growths, radius } = plan;
  const { cells } = sides;
  const band = new HeapBand(mesh, arena, threads, grid, reach);
  const [[lowX, lowY, lowZ], [highX, highY, highZ]] = [plan.margins.low, plan.margins.high];
  const margins = { lowX, lowY, lowZ, highX, highY, highZ };
  const inside = storeOver(arena, cells, arena.copy(sides.slots), 0, 0).address;
  await kernels.run('passOver', cells[0], { sides: inside, ...margins, slots: band.slots.byteOffset }, task.part(0, 0));
  if (isSearchQuicker(plan)) await band.search(plan.faces, task.part(0, 0.6));
  else await band.add(plan.faces, task.part(0, 0.6));
  if (plan.caps.triangles.length > 0) await band.add(plan.caps, task.part(0.6, 0.65));
  await band.applySides(sides, reach, 1, task.part(0.65, 0.7));
  if (growths.length > 0) await band.add(thin, task.part(0.7, 0.85), { address: arena.copy(growths), most: radius });

  const tiles = arena.allocate(2 * BRICK_BYTES);
  heap
    .f32(tiles, 2 * BRICK_VOXELS)
    .fill(reach)
    .fill(-reach, BRICK_VOXELS);
  const signed = {
    distances: storeOver(arena, cells, band.slots.byteOffset, band.bricks, BRICK_BYTES).address,
    tiles,
    limit: Math.fround(reach),
  };
  const states = heap.u8(arena.allocate(band.slots.length), band.slots.length).fill(WAITING);
  const busy = heap.i32(arena.allocate(4), 1).fill(1);
  const deepening = {
    ...signed,
    states: states.byteOffset,
    raised: arena.zeros(128 * band.count),
    scratches: arena.allocate(6400 * threads),
    slack: plan.layered ? SLACK.layered : SLACK.single,
    slit: plan.layered ? plan.slit : 0,
    layered: Number(plan.layered),
    busy: busy.byteOffset,
  };
  for (let pass = 0; pass < 2 || busy[0]; pass++) {
    busy[0] = 0;
    const colour = (pass + (grid.min[0] + grid.min[1] + grid.min[2]) / BRICK) & 1;
    await kernels.run('deepenCells', cells[0], { ...deepening, colour }, task.part(0.9, 0.9));
  }

  const crop: SignedBand['crop'] = (first, size, width, scale, part) =>
    copyWindow(shop, first, size, { ...signed, width, scale, limit: width * scale }, part);
  return {
    buried: states.includes(RAISED),
    crop,
    take(first, size, width, scale, part) {
      // The rest of the job needs room too.
      const fits = BRICK_BYTES * band.count <= heap.mostBytes / 4;
      const loan = fits && first.every((voxel) => voxel % BRICK === 0) ? borrow() : undefined;
      if (!loan) return crop(first, size, width, scale, part);
      return leaveWindow(shop, band, loan, first, size, { ...signed, width, scale, limit: width * scale }, part);
    },
    async crossings(part) {
      const words = await collectRecords(
        arena,
        { chunks: cells[0], recordWords: 6 },
        (places, own) => kernels.run('findCrossings', cells[0], { ...signed, ...places }, own),
        part,
      );
      const records = heap.f32(words.byteOffset, words.length);
      const [points, normals] = [new Float32Array(records.length / 2), new Float32Array(records.length / 2)];
      for (let at = 0; at < points.length; at += 3) {
        for (let axis = 0; axis < 3; axis++) {
          points[at + axis] = grid.origin[axis] + records[2 * at + axis] * grid.voxelSize;
          normals[at + axis] = records[2 * at + 3 + axis];
        }
      }
      return { points, normals };
    },
  };
}

/** What a search costs for a voxel and for a triangle of its tree, in voxels that lowering visits in that time. */
const SEARCH_COST = { voxel: 45, triangle: 400 };

/** Lowering visits a voxel once for each triangle near it, which is very often among slivers or tiny triangles. */
function isSearchQuicker({ faces: { positions, triangles }, grid, sides, reach }: BandPlan): boolean {
  const count = triangles.length / 3;
  const stride = Math.ceil(count / 500);
  const across = 2 * reach + 2;
  const normal = new Float64Array(3);
  let visits = 0;
  for (let face = 0; face < count; face += stride) {
    const length = sizeOf({ kind: 'triangles', positions, triangles }, face) / grid.voxelSize;
    // Broad faces that lie over each other slow a search more than they slow lowering.
    if ((2 * faceNormal(positions, triangles, face, normal)) / grid.voxelSize ** 2 <= across * length)
      visits += stride * across * across * (length + across);
  }
  let cells = 0;
  for (let cell = 0; cell < sides.slots.length; cell++) if (sides.slots[cell] >= 0) cells++;
  return cells > 0 && visits > SEARCH_COST.voxel * 1.5 * BRICK_VOXELS * cells + SEARCH_COST.triangle * count;
}
