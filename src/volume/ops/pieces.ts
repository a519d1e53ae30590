import { BRICK, BRICK_VOXELS, cellCounts, cellIndex, OUTSIDE_TILE, voxelIndex } from '../../compute/cells.ts';
import type { VoxelKernels } from '../../compute/voxel-kernels.ts';
import type { Task } from '../../core/task.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import type { Volume } from '../volume.ts';
import { dilated } from './cell-mask.ts';
import { mapped } from './sdf-builder.ts';
import { redistance } from './redistance.ts';

/** The inside voxels of a signed distance volume, as runs along z. */
interface Runs {
  /** For each row, `x · size[1] + y`, its first run. One more entry ends the last row. */
  readonly rows: Int32Array;
  /** For each run, its first voxel and the one past its last. */
  readonly spans: readonly number[];
}

/** The connected parts of a solid. Voxels that share a face or an edge are connected, as they are in its mesh. */
export interface Pieces extends Runs {
  /** The piece of each run. */
  readonly labels: Uint32Array;
  /** How many voxels each piece has. */
  readonly voxels: Float64Array;
}

export async function findPieces(volume: Volume, task: Task): Promise<Pieces> {
  const [sizeX, sizeY] = volume.grid.size;
  const { rows, spans } = await runsOf(volume, task);
  const sets = new DisjointSets(spans.length / 2);

  /** `reach` is 1 if runs that only meet at an edge along z count. */
  function joinRows(row: number, other: number, reach: number): void {
    for (let a = rows[row], b = rows[other]; a < rows[row + 1] && b < rows[other + 1];) {
      if (spans[2 * a] < spans[2 * b + 1] + reach && spans[2 * b] < spans[2 * a + 1] + reach) sets.join(a, b);
      if (spans[2 * a + 1] < spans[2 * b + 1]) a++;
      else b++;
    }
  }

  for (let x = 0, row = 0; x < sizeX; x++) {
    for (let y = 0; y < sizeY; y++, row++) {
      if (y > 0) joinRows(row, row - 1, 1);
      if (x === 0) continue;
      joinRows(row, row - sizeY, 1);
      if (y > 0) joinRows(row, row - sizeY - 1, 0);
      if (y < sizeY - 1) joinRows(row, row - sizeY + 1, 0);
    }
    await task.pause();
  }
  const { count, labels } = sets.label();
  const voxels = new Float64Array(count);
  labels.forEach((piece, run) => (voxels[piece] += spans[2 * run + 1] - spans[2 * run]));
  return { rows, spans, labels, voxels };
}

/** The `count` largest of the pieces that have at least `leastVoxels`. */
export function largestPieces({ voxels }: Pieces, count: number, leastVoxels: number): Set<number> {
  const large = Array.from(voxels.keys()).filter((piece) => voxels[piece] >= leastVoxels);
  return new Set(large.sort((a, b) => voxels[b] - voxels[a]).slice(0, count));
}

/** The volume with only these pieces, and distances to them alone. */
export async function keepPieces(
  volume: Volume,
  { rows, spans, labels, voxels }: Pieces,
  isKept: (piece: number) => boolean,
  kernels: VoxelKernels,
  task: Task,
): Promise<Volume> {
  if (voxels.every((_, piece) => isKept(piece))) return volume;
  const { grid, band, outside, channels, source } = volume;
  const cells = cellCounts(grid);
  const builder = mapped(volume, band, outside, (value) => value);
  const emptied = new Uint8Array(builder.slots.length);
  // Outside, and less than any distance, so that the one measured below replaces it.
  const least = 1e-6 * grid.voxelSize;
  for (let x = 0, row = 0; x < grid.size[0]; x++) {
    for (let y = 0; y < grid.size[1]; y++, row++) {
      for (let run = rows[row]; run < rows[row + 1]; run++) {
        if (isKept(labels[run])) continue;
        for (let z = spans[2 * run], end = spans[2 * run + 1]; z < end; z = (z | 7) + 1) {
          const cell = cellIndex(cells, x >> 3, y >> 3, z >> 3);
          emptied[cell] = 1;
          if (builder.slots[cell] < 0 && band < BRICK) builder.slots[cell] = OUTSIDE_TILE;
          else {
            const start = builder.open(cell) + voxelIndex(x, y, z);
            builder.values.fill(least, start, start + Math.min(end, (z | 7) + 1) - z);
          }
        }
      }
    }
    await task.pause();
  }
  await redistance(builder, { sides: [1], values: 'bound', cells: dilated(emptied, cells, band) }, task, kernels);
  return { ...builder.finish(), channels, source };
}

async function runsOf({ grid, slots, values }: Volume, task: Task): Promise<Runs> {
  const [sizeX, sizeY, sizeZ] = grid.size;
  const cells = cellCounts(grid);
  const rows = new Int32Array(sizeX * sizeY + 1);
  const spans: number[] = [];
  let columns: number[][] = [];
  for (let x = 0, row = 0; x < sizeX; x++) {
    // For each column of cells in this layer, those that are not empty.
    if (x % BRICK === 0) {
      columns = Array.from({ length: cells[1] }, (_, j) =>
        Array.from({ length: cells[2] }, (__, k) => cellIndex(cells, x >> 3, j, k)).filter(
          (cell) => slots[cell] !== OUTSIDE_TILE,
        ),
      );
    }
    for (let y = 0; y < sizeY; y++) {
      const first = spans.length;
      const add = (from: number, to: number): void => {
        if (spans.length > first && spans[spans.length - 1] === from) spans[spans.length - 1] = to;
        else spans.push(from, to);
      };
      for (const cell of columns[y >> 3]) {
        const from = BRICK * (cell % cells[2]);
        const to = Math.min(from + BRICK, sizeZ);
        if (slots[cell] < 0) add(from, to);
        else {
          const start = slots[cell] * BRICK_VOXELS + voxelIndex(x, y, 0) - from;
          for (let z = from; z < to; z++) if (values[start + z] < 0) add(z, z + 1);
        }
      }
      rows[++row] = spans.length / 2;
    }
    await task.pause();
  }
  return { rows, spans };
}
