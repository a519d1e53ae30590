// See assembly/solid/deepen.ts and bricks.ts.
import { BRICK, BRICK_VOXELS, INSIDE_TILE, OUTSIDE_TILE, type Bricks } from '../../compute/cells.ts';
import type { Sides } from '../../compute/sides.ts';
import type { BandPlan, SignedBand } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { checkBricks } from '../../solid/grid.ts';
import { sizeOf } from '../../solid/pieces.ts';
import { HeapBand } from '../mesh/band.ts';
import { collectRecords } from '../mesh/records.ts';
import { storeOver, type Workshop } from './store.ts';

const BRICK_BYTES = 4 * BRICK_VOXELS;
/** Bricks go out of the heap this many at a time. */
const BATCH = 2048;
/**
 * How far short of its neighbours' estimate a depth may be, in voxels, before a buried face is blamed. Beside a concave
 * edge a true depth is up to 0.3 short. A buried face leaves 0.58 or more, and a lining just under the surface less.
 */
const SLACK = { single: 0.45, layered: 0.2 };
/** A cell's state in deepen.ts. */
const [WAITING, RAISED] = [1, 2];

export async function measure(shop: Workshop, plan: BandPlan, task: Task): Promise<SignedBand> {
  const { kernels, mesh, arena, threads } = shop;
  const { heap } = arena;
  const { grid, sides, reach, thin, growths, radius } = plan;
  const { cells } = sides;
  const band = new HeapBand(mesh, arena, threads, grid, reach);
  passOver(band.slots, plan);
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

  return {
    buried: states.includes(RAISED),
    crop: (first, size, width, scale, part) =>
      crop(shop, { cells, slots: band.slots }, first, size, { ...signed, width, scale, limit: width * scale }, part),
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

/** Gives the inside tile to the cells that need no distances: those in the margins, and those with only solid around them. */
function passOver(slots: Int32Array, { sides, margins: { low, high } }: BandPlan): void {
  const [cellsX, cellsY, cellsZ] = sides.cells;
  const inside = sides.slots;
  // Whether the nine cells across a column are inside, at each z.
  const across = new Uint8Array(cellsZ + 2);
  for (let x = 0; x < cellsX; x++) {
    for (let y = 0; y < cellsY; y++) {
      const column = (x * cellsY + y) * cellsZ;
      if (x < low[0] || y < low[1] || x >= cellsX - high[0] || y >= cellsY - high[1]) {
        slots.fill(INSIDE_TILE, column, column + cellsZ);
        continue;
      }
      const inner = x > 0 && y > 0 && x < cellsX - 1 && y < cellsY - 1;
      for (let z = 0; z < cellsZ; z++) {
        let all = inner && inside[column + z] === INSIDE_TILE;
        for (let n = 0; n < 9 && all; n++)
          all = inside[column + z + ((((n / 3) | 0) - 1) * cellsY + (n % 3) - 1) * cellsZ] === INSIDE_TILE;
        across[z + 1] = all ? 1 : 0;
      }
      for (let z = 0; z < cellsZ; z++) {
        if (z < low[2] || z >= cellsZ - high[2] || (across[z] & across[z + 1] & across[z + 2]) === 1)
          slots[column + z] = INSIDE_TILE;
      }
    }
  }
}

/** What a search costs for a voxel and for a triangle of its tree, in voxels that lowering visits in that time. */
const SEARCH_COST = { voxel: 45, triangle: 400 };

/** Lowering visits a voxel once for each triangle near it, which is very often among slivers or tiny triangles. */
function isSearchQuicker({ faces: { positions, triangles }, grid, sides, reach }: BandPlan): boolean {
  const count = triangles.length / 3;
  const stride = Math.ceil(count / 500);
  const across = 2 * reach + 2;
  let lengths = 0;
  for (let face = 0; face < count; face += stride) lengths += sizeOf({ kind: 'triangles', positions, triangles }, face);
  const visits = across * across * ((lengths * stride) / grid.voxelSize + across * count);
  let cells = 0;
  for (let cell = 0; cell < sides.slots.length; cell++) if (sides.slots[cell] >= 0) cells++;
  return cells > 0 && visits > SEARCH_COST.voxel * 1.5 * BRICK_VOXELS * cells + SEARCH_COST.triangle * count;
}

async function crop(
  { kernels, arena, threads }: Workshop,
  band: Pick<Sides, 'cells' | 'slots'>,
  first: Vec3,
  size: Vec3,
  values: Record<'distances' | 'tiles' | 'width' | 'scale' | 'limit', number>,
  task: Task,
): Promise<Bricks> {
  const { heap } = arena;
  const { slots, wanted, firsts } = cellsOfWindow(band, first, size);
  checkBricks(wanted.length);
  const result = new Float32Array(BRICK_VOXELS * wanted.length);
  const places = {
    firsts: arena.allocate(12 * BATCH),
    bricks: arena.allocate(BRICK_BYTES * BATCH),
    verdicts: arena.allocate(4 * BATCH),
    scratches: arena.allocate(64 * threads),
  };
  const [bricks, verdicts] = [heap.f32(places.bricks, BRICK_VOXELS * BATCH), heap.i32(places.verdicts, BATCH)];
  let made = 0;
  for (let start = 0; start < wanted.length; start += BATCH) {
    const count = Math.min(BATCH, wanted.length - start);
    heap.i32(places.firsts, 3 * count).set(firsts.slice(3 * start, 3 * (start + count)));
    await kernels.run(
      'cropBricks',
      Math.ceil(count / 64),
      { ...values, ...places, count },
      task.part(start / wanted.length, start / wanted.length),
    );
    for (let n = 0, run = 0; n <= count; n++) {
      if (n < count && verdicts[n] === 0) {
        slots[wanted[start + n]] = made + n - run;
        continue;
      }
      result.set(bricks.subarray(BRICK_VOXELS * run, BRICK_VOXELS * n), BRICK_VOXELS * made);
      made += n - run;
      run = n + 1;
      if (n < count) slots[wanted[start + n]] = verdicts[n];
    }
  }
  return { slots, values: result.subarray(0, BRICK_VOXELS * made) };
}

/** The window's tiles, and the cells that overlap a brick of the band, with their lowest voxels in it. */
function cellsOfWindow(
  band: Pick<Sides, 'cells' | 'slots'>,
  first: Vec3,
  size: Vec3,
): { slots: Int32Array; wanted: number[]; firsts: number[] } {
  const [countX, countY, countZ] = size.map((side) => Math.ceil(side / BRICK));
  const [cellsX, cellsY, cellsZ] = band.cells;
  const [startX, startY, startZ] = first.map((voxel) => Math.floor(voxel / BRICK));
  // A window that is not aligned with the band overlaps two of its cells along that axis.
  const steps = first.reduce((bits, voxel) => 2 * bits + Number(voxel % BRICK !== 0), 0);
  const slots = new Int32Array(countX * countY * countZ);
  const wanted: number[] = [];
  const firsts: number[] = [];
  for (let x = 0, cell = 0; x < countX; x++) {
    for (let y = 0; y < countY; y++) {
      for (let z = 0; z < countZ; z++, cell++) {
        let tile = 0;
        for (let step = steps; ; step = (step - 1) & steps) {
          const i = startX + x + (step >> 2);
          const j = startY + y + ((step >> 1) & 1);
          const k = startZ + z + (step & 1);
          const slot =
            i >>> 0 < cellsX && j >>> 0 < cellsY && k >>> 0 < cellsZ
              ? band.slots[(i * cellsY + j) * cellsZ + k]
              : OUTSIDE_TILE;
          tile = step === steps || slot === tile ? slot : 0;
          if (tile >= 0 || step === 0) break;
        }
        slots[cell] = tile;
        if (tile < 0) continue;
        wanted.push(cell);
        firsts.push(first[0] + BRICK * x, first[1] + BRICK * y, first[2] + BRICK * z);
      }
    }
  }
  return { slots, wanted, firsts };
}
