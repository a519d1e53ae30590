// See assembly/zarr/chunks.ts.
import { BRICK_VOXELS, type Voxels } from '../../compute/cells.ts';
import { CHUNK, type Frames, type Pyramid } from '../../compute/zarr-kernels.ts';
import type { Task } from '../../core/task.ts';
import { withArena, type Arena } from '../heap.ts';
import type { Pool } from '../pool.ts';

const UNIFORM = 1;
const PACKED = 2;
/** The chunks whose frames are in the heap at a time. */
const BATCH = 256;
/** What a frame may add to values that do not compress. */
const FRAME_HEADER = 12;

/** See `ZarrKernels.packWindow`. */
export async function packWindow(pool: Pool, voxels: Voxels, pyramid: Pyramid, task: Task): Promise<Frames[]> {
  const { heap } = pool;
  const { levels, sampleBytes } = pyramid;
  const { outside, inside } = voxels;
  const kernels = await pool.kernels('zarr');
  return withArena(heap, async (arena) => {
    const scratches = arena.allocate(pool.threads * kernels.call('chunkScratchBytes', {}));
    const output = arena.allocate(BATCH * (sampleBytes * CHUNK ** 3 + FRAME_HEADER));
    const shared = { ...staged(arena, voxels), outside, inside, sampleBytes, scratches, cursor: arena.allocate(4) };
    const packed: Frames[] = [];
    let finer = { finerRecords: 0, finerHalves: 0 };
    for (let level = 0; level < levels; level++) {
      const side = pyramid.side >> level;
      const width = Math.min(side, CHUNK);
      const count = (side / width) ** 3;
      const [sizeX, sizeY, sizeZ] = voxels.grid.size.map((length) => Math.ceil(length / 2 ** level));
      const records = arena.allocate(16 * count);
      const halves = level + 1 < levels ? arena.allocate((4 * side ** 3) / 8) : 0;
      const values = { ...shared, ...finer, side, sizeX, sizeY, sizeZ, records, halves };
      const [words, floats] = [heap.u32(records, 4 * count), heap.f32(records, 4 * count)];
      const frames: (Uint8Array | undefined)[] = [];
      // Each level has about a quarter of the last one's work.
      const part = task.part(1 - 4 ** -level, 1 - 4 ** -(level + 1));
      for (let first = 0; first < count; first += BATCH) {
        const end = Math.min(first + BATCH, count);
        heap.u32(shared.cursor, 1)[0] = output;
        await kernels.run('packChunk', end - first, { ...values, first }, part.part(first / count, end / count));
        for (let at = 4 * first; at < 4 * end; at += 4)
          frames.push(words[at] === PACKED ? heap.u8(words[at + 2], words[at + 3]).slice() : undefined);
      }

      const uniform = new Map<number, Uint8Array>();
      for (let index = 0; index < count; index++) {
        const value = floats[4 * index + 1];
        if (words[4 * index] !== UNIFORM || value === Math.fround(outside)) continue;
        if (!uniform.has(value)) {
          const length = kernels.call('packUniform', { value, width, sampleBytes, scratches, output });
          uniform.set(value, heap.u8(output, length).slice());
        }
        frames[index] = uniform.get(value);
      }
      packed.push(frames);
      finer = { finerRecords: records, finerHalves: halves };
    }
    return packed;
  });
}

/** A window may share the values of a far larger volume, so only its own bricks are brought into the heap. */
function staged(arena: Arena, { slots, values }: Voxels): { slots: number; bricks: number } {
  if (arena.heap.holds(values)) return { slots: arena.copy(slots), bricks: values.byteOffset };
  const used: number[] = [];
  const renumbered = slots.map((slot) => (slot < 0 ? slot : used.push(slot) - 1));
  const bricks = arena.allocate(4 * BRICK_VOXELS * used.length);
  const copies = arena.heap.f32(bricks, BRICK_VOXELS * used.length);
  used.forEach((slot, n) =>
    copies.set(values.subarray(BRICK_VOXELS * slot, BRICK_VOXELS * (slot + 1)), BRICK_VOXELS * n),
  );
  return { slots: arena.copy(renumbered), bricks };
}
