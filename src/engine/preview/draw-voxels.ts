import { BRICK, cellCounts, cellIndex, OUTSIDE_TILE, voxelReader } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../../volume/volume.ts';
import { packFace, type VoxelDrawing } from './protocol.ts';

/** A cell with the voxels that touch it. */
const SIDE = BRICK + 2;
const STRIDES = [SIDE * SIDE, SIDE, 1];

/** The faces between the voxels that `isInside` accepts and the rest, with the shade that their corners lie in. */
export async function drawVoxels(
  volume: Volume,
  isInside: (value: number) => boolean,
  task: Task,
): Promise<VoxelDrawing> {
  const { grid, slots } = volume;
  const cells = cellCounts(grid);
  const read = voxelReader(volume);
  const solid = new Uint8Array(SIDE ** 3);
  let faces = new Uint16Array(1 << 16);
  let length = 0;

  /** Whether the cell is a brick, or an inside tile beside anything else. */
  function mayHaveFaces(x: number, y: number, z: number): boolean {
    const slot = slots[cellIndex(cells, x, y, z)];
    if (slot >= 0 || slot === OUTSIDE_TILE) return slot >= 0;
    const cell = [x, y, z];
    if (cell.some((at, axis) => at === 0 || at === cells[axis] - 1)) return true;
    const steps = [cells[1] * cells[2], cells[2], 1];
    const index = cellIndex(cells, x, y, z);
    return steps.some((step) => slots[index - step] !== slot || slots[index + step] !== slot);
  }

  function gather(left: number, front: number, bottom: number): void {
    const [sizeX, sizeY, sizeZ] = grid.size;
    let at = 0;
    for (let x = left - 1; x <= left + BRICK; x++) {
      for (let y = front - 1; y <= front + BRICK; y++) {
        const within = x >= 0 && y >= 0 && x < sizeX && y < sizeY;
        for (let z = bottom - 1; z <= bottom + BRICK; z++) {
          solid[at++] = Number(within && z >= 0 && z < sizeZ && isInside(read(x, y, z)));
        }
      }
    }
  }

  function addFaces(x: number, y: number, z: number, at: number): void {
    for (let side = 0; side < 6; side++) {
      const axis = side >> 1;
      const beyond = at + (side & 1 ? STRIDES[axis] : -STRIDES[axis]);
      if (solid[beyond]) continue;
      if (length === faces.length) {
        const larger = new Uint16Array(length * 2);
        larger.set(faces);
        faces = larger;
      }
      faces[length++] = x;
      faces[length++] = y;
      faces[length++] = z;
      faces[length++] = packFace(axis, (side & 1) === 1, shadesAround(solid, beyond, axis));
    }
  }

  for (let left = 0; left < grid.size[0]; left += BRICK) {
    for (let front = 0; front < grid.size[1]; front += BRICK) {
      for (let bottom = 0; bottom < grid.size[2]; bottom += BRICK) {
        if (!mayHaveFaces(left / BRICK, front / BRICK, bottom / BRICK)) continue;
        gather(left, front, bottom);
        for (let voxel = 0; voxel < BRICK ** 3; voxel++) {
          const x = voxel >> 6;
          const y = (voxel >> 3) & 7;
          const z = voxel & 7;
          const at = ((x + 1) * SIDE + y + 1) * SIDE + z + 1;
          if (solid[at]) addFaces(left + x, front + y, bottom + z, at);
        }
      }
    }
    task.progress(left / grid.size[0]);
    await task.pause();
  }
  return { type: 'voxels', grid, faces: faces.slice(0, length) };
}

/** For each corner of a face, how many of the three voxels around it, in the layer in front of the face, are solid. */
function shadesAround(solid: Uint8Array, beyond: number, axis: number): number {
  let shades = 0;
  for (let corner = 0; corner < 4; corner++) {
    const u = STRIDES[(axis + 1) % 3] * (corner & 1 ? 1 : -1);
    const v = STRIDES[(axis + 2) % 3] * (corner & 2 ? 1 : -1);
    const sides = solid[beyond + u] + solid[beyond + v];
    shades |= (sides === 2 ? 3 : sides + solid[beyond + u + v]) << (2 * corner);
  }
  return shades;
}
