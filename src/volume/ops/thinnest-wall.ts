import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { norm, type Component } from '../../field/analytic.ts';
import type { Volume } from '../volume.ts';
import { sampler } from './sample-volume.ts';

export interface Wall {
  readonly thickness: number;
  /** Midway between its two faces. */
  readonly place: Vec3;
}

/** The cosine of 25°. Faces that are further from parallel make an edge, which is as thin as one likes. */
const PARALLEL = 0.906;
/** In voxels: the length of the first rays, which start from every face, and the least step along a ray. */
const FIRST_LENGTH = 8;
const LEAST_STEP = 0.25;

/** The shortest way straight through a signed distance's solid, from one of these points on its surface to an opposite face. */
export async function thinnestWall(volume: Volume, starts: Float64Array, task: Task): Promise<Wall | undefined> {
  const { voxelSize, size } = volume.grid;
  const distanceAt = sampler(volume, 'linear');
  const count = starts.length / 3;
  // A thicker wall is wider too, so each doubling of the length needs fewer rays.
  for (let length = FIRST_LENGTH, stride = 1; length < 2 * norm(...size); length *= 2) {
    let best: Wall | undefined;
    for (let start = 0, cast = 0; start < count; start += stride) {
      const from = perAxis((axis) => starts[3 * start + axis]);
      best = wallAt(distanceAt, from, best?.thickness ?? length * voxelSize, voxelSize) ?? best;
      if (++cast % 4096 > 0) continue;
      task.progress(1 - (FIRST_LENGTH / length) * (1 - start / count / 2));
      await task.pause();
    }
    if (best) return best;
    stride = 2 * stride + 1;
  }
  return undefined;
}

function wallAt(distanceAt: Component, from: Vec3, longest: number, voxelSize: number): Wall | undefined {
  const [x, y, z] = normalAt(distanceAt, from, voxelSize / 2);
  const along = (way: number): Vec3 => [from[0] - way * x, from[1] - way * y, from[2] - way * z];
  const valueAt = (way: number): number => distanceAt(from[0] - way * x, from[1] - way * y, from[2] - way * z);
  const least = LEAST_STEP * voxelSize;
  let way = 2 * least;
  let value = valueAt(way);
  if (!(value < 0)) return undefined;
  // A face's centre lies a little off a curved surface.
  const atStart = valueAt(0);
  const entry = atStart > value ? Math.max((way * atStart) / (atStart - value), -least) : 0;
  while (way - entry < longest) {
    const step = Math.max(-value, least);
    const next = valueAt(way + step);
    if (next < 0) {
      way += step;
      value = next;
      continue;
    }
    const exit = way + (step * value) / (value - next);
    if (exit - entry >= longest) return undefined;
    const [u, v, w] = normalAt(distanceAt, along(exit), voxelSize / 2);
    if (u * x + v * y + w * z > -PARALLEL) return undefined;
    return { thickness: exit - entry, place: along((entry + exit) / 2) };
  }
  return undefined;
}

function normalAt(distanceAt: Component, [x, y, z]: Vec3, step: number): Vec3 {
  const u = distanceAt(x + step, y, z) - distanceAt(x - step, y, z);
  const v = distanceAt(x, y + step, z) - distanceAt(x, y - step, z);
  const w = distanceAt(x, y, z + step) - distanceAt(x, y, z - step);
  const length = norm(u, v, w) || 1;
  return [u / length, v / length, w / length];
}
