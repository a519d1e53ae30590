// How flat a scan's walls are, and where its floor and ceiling lie.
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import type { Discs } from '../../geometry/scan/sight.ts';

/** Walls, floor and ceiling face a few ways: the ways that are counted, and the cosine, at 15°, of what is one way. */
export const [WAYS, ALIKE] = [4, 0.966];
/** Of all that faces down, a floor is at least this share, and so is a ceiling of all that faces up. */
const LEVEL = 0.7;

/** The heights of a floor and a ceiling along `way`. */
export interface Storey {
  readonly way: Vec3;
  readonly floor: number;
  readonly ceiling: number;
}

/** Unless the walls are stepped at either end of `way`, as those of a machined part or a vehicle are. */
export function storeyOf(discs: Discs, walls: Uint32Array, way: Vec3): Storey | undefined {
  const heightOf = (sample: number): number => along(way, discs.around.points, sample);
  const [floor, ceiling] = [0.02, 0.98].map((share) => quantileOf(Float32Array.from(walls, heightOf), share));
  const isLevel = (height: number, side: number): boolean => {
    const facing = (sample: number): number => Math.max(side * along(way, discs.normals, sample) - 0.3, 0);
    const there = walls.filter((sample) => Math.abs(heightOf(sample) - height) < 0.06 * (ceiling - floor));
    const all = meanOf(discs, walls, facing);
    // One end may be missing.
    return all < 0.02 || meanOf(discs, there, facing) * areaOf(discs, there) > LEVEL * all * areaOf(discs, walls);
  };
  return isLevel(floor, -1) && isLevel(ceiling, 1) ? { way, floor, ceiling } : undefined;
}

/** The few commonest ways that the samples face, of either sign, and the share of their area that does. */
export function flatnessOf(discs: Discs, samples: Uint32Array): { ways: Vec3[]; share: number } {
  const { normals } = discs;
  const faces = (way: Vec3, sample: number): boolean => Math.abs(along(way, normals, sample)) > ALIKE;
  const ways: Vec3[] = [];
  let rest = samples;
  while (ways.length < WAYS && rest.length > 0) {
    const tried = Array.from({ length: 24 }, (_, n) => {
      const leader = rest[Math.floor((n * rest.length) / 24)];
      const way = perAxis((axis) => normals[3 * leader + axis]);
      return { way, members: rest.filter((sample) => faces(way, sample)) };
    });
    const { way, members } = tried.reduce((best, each) => (each.members.length > best.members.length ? each : best));
    const mean = perAxis((axis) =>
      meanOf(discs, members, (sample) => Math.sign(along(way, normals, sample)) * normals[3 * sample + axis]),
    );
    // Its largest part is made positive, so that an upright way points up.
    const length = Math.hypot(...mean) * Math.sign(Math.max(...mean) + Math.min(...mean) || 1);
    ways.push(perAxis((axis) => mean[axis] / length));
    rest = rest.filter((sample) => !faces(way, sample));
  }
  return { ways, share: 1 - areaOf(discs, rest) / areaOf(discs, samples) };
}

export function along(way: Vec3, vectors: Float32Array, sample: number): number {
  return way[0] * vectors[3 * sample] + way[1] * vectors[3 * sample + 1] + way[2] * vectors[3 * sample + 2];
}

export function areaOf({ areas }: Discs, samples: Uint32Array): number {
  return samples.reduce((sum, sample) => sum + areas[sample], 0);
}

/** Over the samples' area. */
export function meanOf(discs: Discs, samples: Uint32Array, valueAt: (sample: number) => number): number {
  return samples.reduce((sum, sample) => sum + discs.areas[sample] * valueAt(sample), 0) / areaOf(discs, samples);
}
