// See assembly/solid/walls.ts.
import type { Grid } from '../../compute/grid.ts';
import { FaceKind, type KindedMesh, type Walls } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { countUp } from '../../geometry/gather.ts';
import { chosen } from '../../solid/pieces.ts';
import { withArena } from '../heap.ts';
import { inSteps } from '../in-steps.ts';
import { buildBvh, placeForRays } from '../mesh/bvh.ts';
import { IDENTITY } from '../mesh/placed.ts';
import { chunksOf, placeGrid, type Workshop } from './store.ts';

export const PIECE_WORDS = 12;

/** What may be thin, in the heap. */
export interface Candidates {
  /** For each face, 1 if some of it has no thick solid right behind it. */
  readonly suspects: Uint8Array;
  /** The records of the pieces of those faces that lie apart from all thick solid. */
  readonly records: Int32Array;
  /** The addresses of the faces' kinds and of the store of sides. */
  readonly flags: number;
  readonly sides: number;
}

export function growWalls(
  { kernels, mesh, arena: { heap }, threads }: Workshop,
  faces: KindedMesh,
  { suspects, records, flags, sides }: Candidates,
  grid: Grid,
  radius: number,
  task: Task,
): Promise<Walls> {
  return withArena(heap, async (arena) => {
    const count = records.length / PIECE_WORDS;
    const values = {
      pieces: records.byteOffset,
      grid: placeGrid(arena, grid),
      growths: arena.allocate(4 * count),
      radius,
    };
    await inSteps(count, task, (range) => kernels.call('placePieces', { ...values, ...range }));
    let others = { tree: 0, positions: 0, triangles: 0 };
    if (hasWalls(records, faces)) {
      const walls = chosen(faces, (face) => suspects[face]);
      const tree = placeForRays(mesh, arena, await buildBvh(mesh, arena, walls, IDENTITY, task.part(0, 0)));
      others = { tree, positions: arena.copy(walls.positions), triangles: arena.copy(walls.triangles) };
    }
    const { chunks, chunkSize } = chunksOf(count);
    const scratches = arena.allocate(512 * threads);
    await kernels.run(
      'measureWalls',
      chunks,
      { ...values, ...others, flags, sides, count, chunkSize, scratches },
      task,
    );
    const points = arena.allocate(36 * count);
    let kept = 0;
    await inSteps(count, task, (range) => {
      kept = kernels.call('keepGrowing', { ...values, ...range, points, before: kept });
    });
    return {
      thin: { kind: 'triangles', positions: heap.f32(points, 9 * kept).slice(), triangles: countUp(3 * kept) },
      growths: heap.f32(values.growths, kept).slice(),
    };
  });
}

/** Whether any piece is no sheet. */
function hasWalls(records: Int32Array, { kinds }: KindedMesh): boolean {
  for (let at = 3; at < records.length; at += PIECE_WORDS) if (!(kinds[records[at]] & FaceKind.sheet)) return true;
  return false;
}
