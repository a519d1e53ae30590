import { BRICK, cellCounts, voxelIndex, voxelReader } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { buildBricks } from '../../solid/bricks.ts';
import { padded } from '../../solid/grid.ts';
import type { Volume } from '../../volume/volume.ts';

/** A corner of a thick part lies up to this many radii from the centre of a ball that fits: √3 for a box. */
const CORNER = 1.75;
/** In voxels. */
const MOST_RADIUS = 16;

/**
 * An occupancy volume with its thin walls brought to `thickness`, judged on its own voxels. The true thickness is
 * judged on the mesh, which takes seconds however coarse the grid. Undefined where the grid would grow too large.
 */
export async function thickenDraft(volume: Volume, thickness: number, task: Task): Promise<Volume | undefined> {
  const radius = thickness / 2 / volume.grid.voxelSize;
  if (radius <= 0.5) return volume;
  if (radius > MOST_RADIUS) return undefined;
  const margin = Math.ceil(radius);
  const grid = padded(volume.grid, margin);
  const { size } = grid;
  const indexOf = (x: number, y: number, z: number): number => (x * size[1] + y) * size[2] + z;
  const inside = new Uint8Array(size[0] * size[1] * size[2]);
  const read = voxelReader(volume);
  const [across, along, up] = volume.grid.size;
  for (let x = 0; x < across; x++) {
    for (let y = 0; y < along; y++)
      for (let z = 0; z < up; z++) inside[indexOf(x + margin, y + margin, z + margin)] = read(x, y, z);
  }

  // The surface lies half a voxel short of the nearest centre outside.
  const depths = distancesTo((at) => !inside[at], size, radius + 1.5);
  const reach = CORNER * radius + 1;
  const toDeep = distancesTo((at) => depths[at] - 0.5 >= radius, size, reach);
  const strides = [1, size[2], size[1] * size[2]];
  const isMiddle = (at: number): boolean =>
    strides.every((stride) => Math.max(depths[at - stride], depths[at + stride]) < depths[at] + 0.5);
  const toCore = distancesTo((at) => inside[at] === 1 && toDeep[at] > reach && isMiddle(at), size, radius);

  const cells = cellCounts(grid);
  const fill = (cell: number, brick: Float32Array): void => {
    const [left, front, low] = [cell / cells[2] / cells[1], (cell / cells[2]) % cells[1], cell % cells[2]].map(
      (place) => BRICK * Math.floor(place),
    );
    brick.fill(0);
    for (let x = left; x < Math.min(left + BRICK, size[0]); x++) {
      for (let y = front; y < Math.min(front + BRICK, size[1]); y++) {
        for (let z = low; z < Math.min(low + BRICK, size[2]); z++) {
          const at = indexOf(x, y, z);
          if (inside[at] || toCore[at] < radius) brick[voxelIndex(x - left, y - front, z - low)] = 1;
        }
      }
    }
  };
  return {
    ...volume,
    grid,
    ...(await buildBricks(new Int32Array(cells[0] * cells[1] * cells[2]), volume, fill, task)),
  };
}

/** From each voxel to the nearest that is marked. Beyond `reach` it may be overstated. */
function distancesTo(isMarked: (at: number) => boolean, size: Vec3, reach: number): Float32Array {
  let squares: Float32Array = new Float32Array(size[0] * size[1] * size[2]);
  for (let at = 0; at < squares.length; at++) squares[at] = isMarked(at) ? 0 : Infinity;
  for (const [axis, stride] of [size[1] * size[2], size[2], 1].entries())
    squares = spread(squares, stride, size[axis], Math.floor(reach));
  for (let at = 0; at < squares.length; at++) squares[at] = Math.sqrt(squares[at]);
  return squares;
}

/** One axis of a separable distance transform: each voxel takes the least square within `reach` along its row. */
function spread(before: Float32Array, stride: number, length: number, reach: number): Float32Array {
  const after = before.slice();
  for (let slab = 0; slab < before.length; slab += stride * length) {
    for (let place = 0; place < length; place++) {
      for (let at = slab + place * stride, end = at + stride; at < end; at++) {
        let least = before[at];
        for (let step = 1; step <= reach && step * step < least; step++) {
          if (step <= place && before[at - step * stride] + step * step < least)
            least = before[at - step * stride] + step * step;
          if (place + step < length && before[at + step * stride] + step * step < least)
            least = before[at + step * stride] + step * step;
        }
        after[at] = least;
      }
    }
  }
  return after;
}
