// See assembly/meshing/sharpen.ts.
import { SAME_FACE, type Bevels } from '../../compute/meshing-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { EditedMesh } from './edited-mesh.ts';

/** In voxels. */
const BOX = 48;
/** Each of the three axes can put a wall through a bevel in one round, so the fourth has it whole. */
const ROUNDS = 4;
/** The first try may fail for a neighbour beyond the wall. After the second, the bevel stays. */
const TRIES = 2;

export async function sharpen(edited: EditedMesh, { records, normals }: Bevels, task: Task): Promise<void> {
  const { kernels, arena } = edited;
  const count = records.length / 4;
  const points = normals.length / 3;
  const mended = arena.zeros(count);
  const isMended = arena.heap.u8(mended, count);
  const fixed = { faceNormals: arena.copy(normals), bevels: arena.copy(records), points, spares: edited.firstSpare };
  const tries = new Uint8Array(count);
  let pending = Array.from({ length: count }, (_, bevel) => bevel);
  for (let round = 0; round < ROUNDS && pending.length > 0; round++) {
    const partition = edited.partition(BOX, round);
    const boxOf = edited.settle(partition);
    const inBoxes = new Map<number, number[]>();
    const atWalls = new Uint8Array(points);
    for (const bevel of pending) {
      const [a, b, c] = [records[4 * bevel], records[4 * bevel + 1], records[4 * bevel + 2]];
      const box = boxOf(a);
      const whole = boxOf(b) === box && boxOf(points + bevel) === box && (c < 0 || boxOf(c) === box);
      // The sides of a corner's triangle wait for it, since mending them would do away with it.
      if (!whole && c >= 0) atWalls[a] = atWalls[b] = atWalls[c] = 1;
      if (!whole || (c < 0 && atWalls[a] && atWalls[b])) continue;
      tries[bevel]++;
      if (inBoxes.has(box)) inBoxes.get(box)!.push(bevel);
      else inBoxes.set(box, [bevel]);
    }
    await edited.withBoxes(
      partition,
      (box) => 2 * (inBoxes.get(box)?.length ?? -1),
      (boxes, values, temporary) => {
        const lists = boxes.map((box) => inBoxes.get(box)!);
        let end = 0;
        const ranges = temporary.copy(Int32Array.from([0, ...lists.map(({ length }) => (end += length))]));
        const order = temporary.copy(Int32Array.from(lists.flat()));
        const part = task.part(round / ROUNDS, (round + 1) / ROUNDS);
        return kernels.run(
          'sharpenBox',
          boxes.length,
          { ...values, ...fixed, cosine: SAME_FACE, ranges, order, mended },
          part,
        );
      },
    );
    pending = pending.filter((bevel) => !isMended[bevel] && tries[bevel] < TRIES);
  }
}
