// The records of clear cubes are laid out in assembly/solid/cap-cubes.ts.
import type { Grid } from '../../compute/grid.ts';
import type { ChamberOptions } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { indicesWhere } from '../../geometry/gather.ts';

export const CLEAR_WORDS = 10;
const [LEVEL, CORNERS] = [1, 2];
/** Corners whose winding numbers differ by this much may have a lid between them. */
const STEP = 0.6;
/** In nodes: no corner of a cube that a lid passes through lies further from it. */
const DIAGONAL = 1.8;
/** The ramp's fall from node to node. It is gentle, so that caps are placed on it without a search. */
const SLOPE = 0.02;

/**
 * The winding number steps across a lid, so blending the corners would put the cap midway between nodes. In the cubes that a
 * lid passes through, this gives the corners a ramp that crosses the cube's level on the lid.
 */
export async function rampAcrossLids(
  records: Int32Array,
  { origin, voxelSize, size }: Grid,
  toLids: ChamberOptions['toLids'],
  task: Task,
): Promise<void> {
  const values = new Float32Array(records.buffer, records.byteOffset, records.length);
  const cubes = indicesWhere(records.length / CLEAR_WORDS, (cube) => {
    const first = CLEAR_WORDS * cube + CORNERS;
    for (let corner = 1; corner < 8; corner++) if (Math.abs(values[first + corner] - values[first]) > STEP) return true;
    return false;
  });
  if (cubes.length === 0) return;
  const [cellsY, cellsZ] = [size[1] >> 3, size[2] >> 3];
  const points = new Float32Array(24 * cubes.length);
  for (let n = 0, at = 0; n < cubes.length; n++) {
    const key = records[CLEAR_WORDS * cubes[n]];
    const row = ((key >> 9) / cellsZ) | 0;
    const x = 8 * ((row / cellsY) | 0) + ((key >> 6) & 7);
    const y = 8 * (row % cellsY) + ((key >> 3) & 7);
    const z = 8 * ((key >> 9) % cellsZ) + (key & 7);
    for (let corner = 0; corner < 8; corner++) {
      points[at++] = origin[0] + (x + (corner >> 2)) * voxelSize;
      points[at++] = origin[1] + (y + ((corner >> 1) & 1)) * voxelSize;
      points[at++] = origin[2] + (z + (corner & 1)) * voxelSize;
    }
  }
  const distances = await toLids(points, task);
  for (let n = 0; n < cubes.length; n++) {
    const at = CLEAR_WORDS * cubes[n];
    const level = values[at + LEVEL];
    let furthest = 0;
    for (let corner = 0; corner < 8; corner++) furthest = Math.max(furthest, distances[8 * n + corner]);
    for (let corner = 0; corner < 8 && furthest < DIAGONAL * voxelSize; corner++) {
      // A node in the lid keeps its side.
      const fall = SLOPE * Math.max(distances[8 * n + corner] / voxelSize, 1e-3);
      values[at + CORNERS + corner] = level + (values[at + CORNERS + corner] > level ? fall : -fall);
    }
  }
}
