import type { LinkedMesh, PieceFaces, Turned } from '../../compute/repair-kernels.ts';
import { FaceKind } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Pool } from '../pool.ts';
import { bytesOf, CHUNK, withPasses } from './passes.ts';

export function turnPieces(
  pool: Pool,
  mesh: LinkedMesh,
  pieces: PieceFaces,
  turns: Int8Array,
  task: Task,
): Promise<Turned> {
  return withPasses(pool, task, async ({ arena, inOrder }) => {
    const { heap } = pool;
    const faces = pieces.signs.length;
    const at = {
      triangles: arena.copy(mesh.triangles),
      votes: arena.copy(bytesOf(mesh.votes)),
      ofFace: arena.copy(pieces.ofFace),
      signs: arena.copy(bytesOf(pieces.signs)),
      turns: arena.copy(bytesOf(turns)),
      list: arena.allocate(4 * faces),
    };
    const flipped = heap.u32(at.list, await inOrder('turnSigns', faces, at)).slice();
    const turned = await inOrder('turnFaces', faces, at);
    return {
      flipped,
      signs: heap.i8(at.signs, faces).slice(),
      triangles: turned > 0 ? heap.u32(at.triangles, 3 * faces).slice() : mesh.triangles,
    };
  });
}

export function findKinds(
  pool: Pool,
  mesh: LinkedMesh,
  pieces: PieceFaces,
  ofPiece: Uint8Array,
  task: Task,
): Promise<Uint8Array> {
  return withPasses(pool, task, async ({ arena, inOrder, onThreads }) => {
    const faces = pieces.signs.length;
    const at = {
      positions: arena.copy(mesh.positions),
      triangles: arena.copy(mesh.triangles),
      rings: arena.copy(mesh.rings),
      signs: arena.copy(bytesOf(pieces.signs)),
      ofFace: arena.copy(pieces.ofFace),
      twoSided: arena.copy(pieces.twoSided),
      ofPiece: arena.copy(ofPiece),
      sharp: arena.zeros(mesh.positions.length / 3),
      kinds: arena.allocate(faces),
    };
    await onThreads('markSharp', Math.ceil(faces / CHUNK), { ...at, faces });
    await inOrder('markKinds', faces, { ...at, sheet: FaceKind.twoSided | FaceKind.sheet, blade: FaceKind.blade });
    return pool.heap.u8(at.kinds, faces).slice();
  });
}
