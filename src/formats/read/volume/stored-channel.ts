import type { TriangleSources } from '../../../compute/backend.ts';
import { BRICK, BRICK_VOXELS, cellCounts, OUTSIDE_TILE, voxelReader, type Voxels } from '../../../compute/cells.ts';
import type { MeshKernels } from '../../../compute/mesh-kernels.ts';
import type { Task } from '../../../core/task.ts';
import { gather, indicesWhere } from '../../../geometry/gather.ts';
import { PLAIN_GREY, type Channel } from '../../../volume/channels/channel.ts';
import { cloudMesh } from '../../../volume/channels/nearest.ts';
import type { Points } from '../../../summation/samples.ts';
import { inverseOf } from './index-map.ts';
import type { StoredChannel } from './stored.ts';

type Read = (x: number, y: number, z: number) => number;

/** The value of the nearest voxel. A colour or an id carries on beyond the voxels that have one, so that it survives an Offset. */
export function storedChannel({ name, role, names, components, map }: StoredChannel, kernels: MeshKernels): Channel {
  const rows = inverseOf(map);
  const readers = components.map((component) => voxelReader(component));
  const width = components.length;
  const { origin: first } = components[0].grid;
  const isMissing = (value: number): boolean => Number.isNaN(value) || (role === 'id' && value === 0);
  let rim: TriangleSources | undefined;

  function indicesOf(points: Points): Float32Array {
    const indices = new Float32Array(points.length);
    for (let at = 0; at < points.length; at += 3) {
      const [x, y, z] = [points[at] - map.origin[0], points[at + 1] - map.origin[1], points[at + 2] - map.origin[2]];
      for (let k = 0; k < 3; k++) indices[at + k] = rows[k][0] * x + rows[k][1] * y + rows[k][2] * z - first[k];
    }
    return indices;
  }

  function readAt(indices: Float32Array, at: number, values: Float32Array, point: number): void {
    const [x, y, z] = [Math.round(indices[at]), Math.round(indices[at + 1]), Math.round(indices[at + 2])];
    for (let k = 0; k < width; k++) {
      const { origin } = components[k].grid;
      values[point * width + k] = readers[k](
        x + first[0] - origin[0],
        y + first[1] - origin[1],
        z + first[2] - origin[2],
      );
    }
  }

  return {
    name,
    role,
    width,
    names,
    optional: true,
    async sample(points, task) {
      const indices = indicesOf(points);
      const values = new Float32Array((points.length / 3) * width);
      for (let point = 0; point < points.length / 3; point++) readAt(indices, 3 * point, values, point);
      const missing = indicesWhere(points.length / 3, (point) => isMissing(values[point * width]));
      if (missing.length > 0 && role !== 'value') {
        rim ??= cloudMesh(await rimOf(components[0], readers[0], isMissing, task));
        const { positions } = rim;
        const { faces } = await kernels.closest(rim, gather(indices, missing, 3), Infinity, task);
        faces.forEach((voxel, n) => voxel >= 0 && readAt(positions, 3 * voxel, values, missing[n]));
      }
      await task.pause();
      return values.map((value) => (Number.isNaN(value) ? (role === 'colour' ? PLAIN_GREY : 0) : value));
    },
  };
}

/** The voxels that have a value and a neighbour without one. */
async function rimOf(
  { grid, slots }: Voxels,
  read: Read,
  isMissing: (value: number) => boolean,
  task: Task,
): Promise<Float32Array> {
  const [, cellsY, cellsZ] = cellCounts(grid);
  const has: Read = (x, y, z) => Number(!isMissing(read(x, y, z)));
  const points: number[] = [];
  function scan(left: number, front: number, bottom: number): void {
    for (let n = 0; n < BRICK_VOXELS; n++) {
      const [x, y, z] = [left + (n >> 6), front + ((n >> 3) & 7), bottom + (n & 7)];
      if (!has(x, y, z)) continue;
      if (!(
        has(x - 1, y, z) &&
        has(x + 1, y, z) &&
        has(x, y - 1, z) &&
        has(x, y + 1, z) &&
        has(x, y, z - 1) &&
        has(x, y, z + 1)
      ))
        points.push(x, y, z);
    }
  }
  for (let cell = 0; cell < slots.length; cell++) {
    if (slots[cell] === OUTSIDE_TILE) continue;
    scan(
      BRICK * Math.floor(cell / (cellsY * cellsZ)),
      BRICK * (Math.floor(cell / cellsZ) % cellsY),
      BRICK * (cell % cellsZ),
    );
    await task.pause();
  }
  return Float32Array.from(points);
}
