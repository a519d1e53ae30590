// See assembly/solid/walls.ts.
import type { Grid } from '../../compute/grid.ts';
import { FaceKind, type KindedMesh, type Walls } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { concatenate } from '../../geometry/gather.ts';
import { chosen, joined, soupOf } from '../../solid/pieces.ts';
import { withArena } from '../heap.ts';
import { inSteps } from '../in-steps.ts';
import { buildBvh, placeForRays } from '../mesh/bvh.ts';
import { IDENTITY, placeOnLattice, quantumOf } from '../mesh/placed.ts';
import { chunksOf, placeGrid, type Workshop } from './store.ts';

export const PIECE_WORDS = 12;

/** What may be thin, in the heap. */
export interface Candidates {
  /** For each face, 1 if some of it has no thick solid right behind it. */
  readonly suspects: Uint8Array;
  /** The records of the pieces of those faces that lie apart from all thick solid. */
  readonly records: Int32Array;
  /** The addresses of the faces' kinds, and of the stores of sides and of thin voxels. */
  readonly flags: number;
  readonly sides: number;
  readonly thin: number;
}

/** The voxels that the grown pieces pass through are marked in the store of thin ones. */
export function growWalls(
  { kernels, mesh, arena: { heap }, threads }: Workshop,
  faces: KindedMesh,
  { suspects, records, flags, sides, thin }: Candidates,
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
      wedges: arena.allocate(16 * count),
      radius,
    };
    await inSteps(count, task, (range) => kernels.call('placePieces', { ...values, ...range }));
    let others = { tree: 0, positions: 0, triangles: 0 };
    if (hasWalls(records, faces)) {
      const backs = chosen(faces, (face) => suspects[face]);
      const tree = placeForRays(mesh, arena, await buildBvh(mesh, arena, backs, IDENTITY, task.part(0, 0)));
      others = { tree, positions: arena.copy(backs.positions), triangles: arena.copy(backs.triangles) };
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

    /** The pieces that `values.growths` makes grow, with their voxels marked. */
    async function growing(): Promise<Walls> {
      let kept = 0;
      await inSteps(count, task, (range) => {
        kept = kernels.call('keepGrowing', { ...values, ...range, points, before: kept });
      });
      const pieces = soupOf(heap.f32(points, 9 * kept));
      const marking = chunksOf(kept);
      const placed = await placeOnLattice(mesh, arena, pieces, grid, task);
      await kernels.run(
        'markGrown',
        marking.chunks,
        { ...marking, ...placed, quantum: quantumOf(grid), sides, thin },
        task,
      );
      return { thin: pieces, growths: heap.f32(values.growths, kept).slice() };
    }

    const walls = await growing();
    await inSteps(count, task, (range) => kernels.call('growWedges', { ...values, ...range, thin }));
    const wedges = await growing();
    return {
      thin: joined([walls.thin, wedges.thin]),
      growths: concatenate(Float32Array, [walls.growths, wedges.growths]),
    };
  });
}

/** Whether any piece is no sheet. */
function hasWalls(records: Int32Array, { kinds }: KindedMesh): boolean {
  for (let at = 3; at < records.length; at += PIECE_WORDS) if (!(kinds[records[at]] & FaceKind.sheet)) return true;
  return false;
}
