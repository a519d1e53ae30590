// See assembly/solid/thin.ts and pieces.ts.
import { MASK_BYTES, type Sides } from '../../compute/sides.ts';
import type { GridSides, KindedMesh, Walls } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { placeOnLattice, quantumOf } from '../mesh/placed.ts';
import { collectRecords } from '../mesh/records.ts';
import { chunksOf, filledStore, storeOfSides, type Workshop } from './store.ts';
import { growWalls, PIECE_WORDS } from './walls.ts';

const RECORD_BYTES = 384;
const SCRATCH_BYTES = 4 * 28 * 96;

export async function findThin(
  shop: Workshop,
  mesh: KindedMesh,
  { grid, sides }: GridSides,
  radius: number,
  task: Task,
): Promise<Walls & { sides: Sides }> {
  const { kernels, arena, threads } = shop;
  const { heap } = arena;
  const { cells } = sides;
  const { chunks, chunkSize } = chunksOf(mesh.kinds.length);
  const values = {
    ...(await placeOnLattice(shop.mesh, arena, mesh, grid, task)),
    quantum: quantumOf(grid),
    chunkSize,
    flags: arena.copy(mesh.kinds),
    sides: storeOfSides(arena, sides).address,
    suspects: arena.allocate(mesh.kinds.length),
    scratches: arena.zeros(SCRATCH_BYTES * threads),
    found: arena.zeros(4),
  };
  const store = await filledStore(arena, cells, RECORD_BYTES, ({ address }) =>
    kernels.run('sampleFaces', chunks, { ...values, thin: address }, task.part(0, 0.4)),
  );
  const all = { ...values, thin: store.address };
  await kernels.run('findSeeds', cells[0], all, task.part(0.4, 0.55));
  let records: Int32Array = new Int32Array(0);
  if (heap.i32(values.found, 1)[0]) {
    await kernels.run('growSeeds', cells[0], all, task.part(0.55, 0.7));
    records = await collectRecords(
      arena,
      { chunks, recordWords: PIECE_WORDS },
      (places, part) => kernels.run('cutPieces', chunks, { ...all, ...places }, part),
      task.part(0.7, 0.9),
    );
  }
  const suspects = heap.u8(values.suspects, mesh.kinds.length);
  const walls = await growWalls(shop, mesh, { ...all, suspects, records }, grid, radius, task.part(0.9, 0.9));
  await kernels.run('findSpecks', cells[0], all, task.part(0.9, 1));
  return { ...walls, sides: withoutSpecks(sides, store.slots, new Int32Array(heap.memory.buffer, store.records)) };
}

/** Cells may share a mask, so each that changes gets a new one. */
function withoutSpecks(sides: Sides, marked: Int32Array, records: Int32Array): Sides {
  const [recordWords, maskWords] = [RECORD_BYTES / 4, MASK_BYTES / 4];
  const specked: number[] = [];
  for (let cell = 0; cell < marked.length; cell++) {
    let any = 0;
    for (let word = 0; marked[cell] >= 0 && word < maskWords; word++) any |= records[marked[cell] * recordWords + word];
    if (any) specked.push(cell);
  }
  if (specked.length === 0) return sides;
  const slots = sides.slots.slice();
  const masks = new Uint8Array(sides.masks.length + MASK_BYTES * specked.length);
  masks.set(sides.masks);
  const words = new Int32Array(masks.buffer);
  specked.forEach((cell, n) => {
    slots[cell] = sides.masks.length / MASK_BYTES + n;
    for (let word = 0; word < maskWords; word++)
      words[slots[cell] * maskWords + word] =
        words[sides.slots[cell] * maskWords + word] & ~records[marked[cell] * recordWords + word];
  });
  return { cells: sides.cells, slots, masks };
}
