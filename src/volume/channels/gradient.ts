import { voxelReader } from '../../compute/cells.ts';
import { mendable } from '../../core/errors.ts';
import { inChunks, LIGHT } from '../../geometry/in-chunks.ts';
import type { Volume } from '../volume.ts';
import type { Channel } from './channel.ts';
import { isDistance } from './sides.ts';

function checkGradient(kind: string): void {
  if (kind !== 'occupancy' && kind !== 'fog') return;
  throw mendable(`The channel gradient needs distances, and ${kind} has none`, {
    parameter: 'kind',
    value: 'sdf',
    effect: 'gives them',
  });
}

/**
 * The gradient of a volume's values in the voxel nearest to each point, by central differences. They are one-sided
 * at the faces of the grid and at the edge of a narrow band, and beyond the band the gradient is 0.
 */
export function gradientChannel(volume: Volume): Channel {
  checkGradient(volume.kind);
  const { origin, voxelSize, size } = volume.grid;
  const read = voxelReader(volume);
  const limit = isDistance(volume) && volume.band !== Infinity ? Math.fround(volume.outside) : Infinity;
  const indexOf = (place: number, axis: number): number =>
    Math.min(Math.max(Math.round((place - origin[axis]) / voxelSize), 0), size[axis] - 1) | 0;

  function difference(before: number, own: number, after: number, index: number, axis: number): number {
    const hasBefore = index > 0 && Math.abs(before) < limit;
    const hasAfter = index < size[axis] - 1 && Math.abs(after) < limit;
    return (
      ((hasAfter ? after : own) - (hasBefore ? before : own)) / (hasBefore && hasAfter ? 2 * voxelSize : voxelSize)
    );
  }

  return {
    name: 'gradient',
    role: 'value',
    width: 3,
    async sample(points, task) {
      const slopes = new Float32Array(points.length);
      await inChunks(points.length, LIGHT, task, (from, to) => {
        for (let at = from; at < to; at += 3) {
          const x = indexOf(points[at], 0);
          const y = indexOf(points[at + 1], 1);
          const z = indexOf(points[at + 2], 2);
          const own = read(x, y, z);
          if (Math.abs(own) >= limit) continue;
          slopes[at] = difference(read(x - 1, y, z), own, read(x + 1, y, z), x, 0);
          slopes[at + 1] = difference(read(x, y - 1, z), own, read(x, y + 1, z), y, 1);
          slopes[at + 2] = difference(read(x, y, z - 1), own, read(x, y, z + 1), z, 2);
        }
      });
      return slopes;
    },
  };
}
