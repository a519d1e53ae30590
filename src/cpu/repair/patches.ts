import {
  SUMS,
  type Linked,
  type LinkedMesh,
  type Outlines,
  type Patches,
  type PlaceSeams,
} from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Pool } from '../pool.ts';
import { bytesOf, CHUNK, withPasses } from './passes.ts';

export function findPatches(
  pool: Pool,
  mesh: LinkedMesh,
  parting: number,
  placeSeams: PlaceSeams,
  task: Task,
): Promise<Patches> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const { heap } = pool;
    const faces = mesh.copies.length;
    const list = arena.allocate(6 * faces);
    const at = {
      positions: arena.copy(mesh.positions),
      triangles: arena.copy(mesh.triangles),
      rings: arena.copy(mesh.rings),
      copies: arena.copy(mesh.copies),
      votes: arena.copy(bytesOf(mesh.votes)),
      ofFace: arena.allocate(4 * faces),
      signs: arena.zeros(faces),
      items: arena.allocate(4 * faces),
      starts: arena.allocate(4 * faces + 4),
    };
    const count = await inOrder('spread', faces, { ...at, parting, waiting: list, state: arena.zeros(12) });
    heap.u32(at.starts, count + 1)[count] = faces;

    const signs = new Int8Array(heap.u8(at.signs, faces).slice().buffer);
    const oneSided = arena.zeros(count);
    if (signs.includes(-1) && (await inOrder('markOneSided', 3 * faces, { ...at, oneSided })) > 0) {
      await placeSeams(heap.u32(list, await inOrder('listLinks', 3 * faces, { ...at, oneSided, list })).slice(), signs);
      heap.u8(at.signs, faces).set(bytesOf(signs));
    }

    const [sums, lows, highs] = [arena.zeros(8 * SUMS * count), arena.allocate(24 * count), arena.allocate(24 * count)];
    heap.f64(lows, 3 * count).fill(Infinity);
    heap.f64(highs, 3 * count).fill(-Infinity);
    await inOrder('addUp', faces, { ...at, sums, lows, highs });
    return {
      count,
      signs,
      starts: heap.u32(at.starts, count + 1).slice(),
      items: heap.u32(at.items, faces).slice(),
      ofFace: heap.i32(at.ofFace, faces).slice(),
      sums: heap.f64(sums, SUMS * count).slice(),
      lows: heap.f64(lows, 3 * count).slice(),
      highs: heap.f64(highs, 3 * count).slice(),
    };
  });
}

export function traceOutlines(pool: Pool, mesh: Linked, { count, ofFace }: Patches, task: Task): Promise<Outlines> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const { heap } = pool;
    const [hashes, corners, attached] = [8, 4, 1].map((bytes) => arena.zeros(bytes * count));
    const at = { triangles: arena.copy(mesh.triangles), rings: arena.copy(mesh.rings), ofFace: arena.copy(ofFace) };
    await inOrder('traceOutlines', mesh.rings.length, { ...at, hashes, corners, attached });
    return {
      hashes: heap.f64(hashes, count).slice(),
      corners: heap.u32(corners, count).slice(),
      attached: heap.u8(attached, count).slice(),
    };
  });
}

export function findBlades(pool: Pool, mesh: LinkedMesh, signs: Int8Array, task: Task): Promise<Uint8Array> {
  return withPasses(pool, task, async ({ arena, inOrder, onThreads }) => {
    const faces = signs.length;
    const at = {
      positions: arena.copy(mesh.positions),
      triangles: arena.copy(mesh.triangles),
      rings: arena.copy(mesh.rings),
      signs: arena.copy(bytesOf(signs)),
      sharp: arena.zeros(mesh.positions.length / 3),
      blades: arena.allocate(faces),
    };
    await onThreads('markSharp', Math.ceil(faces / CHUNK), { ...at, faces });
    await inOrder('markBlades', faces, at);
    return pool.heap.u8(at.blades, faces).slice();
  });
}
