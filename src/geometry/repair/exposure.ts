import { faceNormal, tangentsOf } from '../measure.ts';
import type { Rays } from './rays.ts';
import type { Faces } from './work-mesh.ts';

/** Some faces, turned by `signs` (indexed by face) to agree with each other. */
export interface FaceSet {
  readonly mesh: Faces;
  readonly faces: Uint32Array;
  readonly signs: Int8Array;
  readonly area: number;
}

/** The shares of the rays from a surface's front and back that reach the open. */
export interface Exposure {
  readonly front: number;
  readonly back: number;
  readonly rays: number;
}

/** Steps of a low-discrepancy sequence in four dimensions: powers of 1 / φ, where φ⁵ = φ + 1. */
const STEPS = [1, 2, 3, 4].map((power) => 1.1673039782614187 ** -power);
const normal = new Float64Array(3);
const tangents = new Float64Array(6);

export function sequence(index: number, dimension: number): number {
  return (0.5 + (index + 1) * STEPS[dimension]) % 1;
}

/** Spreads `count` points evenly over the surface. For each, sets `origin` and calls `visit` with its face. */
export function forSamples(
  { mesh, faces, area }: FaceSet,
  count: number,
  origin: Float64Array,
  visit: (face: number, sample: number) => void,
): void {
  let sample = 0;
  let covered = 0;
  for (let at = 0; at < faces.length && sample < count; at++) {
    const face = faces[at];
    covered += faceNormal(mesh.positions, mesh.triangles, face, normal);
    for (; sample < count && ((sample + 0.5) / count) * area < covered; sample++) {
      const outward = Math.sqrt(sequence(sample, 0));
      const across = sequence(sample, 1);
      for (let axis = 0; axis < 3; axis++) {
        const a = mesh.positions[3 * mesh.triangles[3 * face] + axis];
        const b = mesh.positions[3 * mesh.triangles[3 * face + 1] + axis];
        const c = mesh.positions[3 * mesh.triangles[3 * face + 2] + axis];
        origin[axis] = a + outward * (b - a + across * (c - b));
      }
      visit(face, sample);
    }
  }
}

/** Casts `count` rays from each side, with a cosine distribution. */
export function exposureOf(surface: FaceSet, rays: Rays, count: number, blocks: (face: number) => boolean): Exposure {
  const { direction } = rays;
  let front = 0;
  let back = 0;
  forSamples(surface, count, rays.origin, (face, sample) => {
    scatterFrom(surface, face, sample, normal, direction);
    if (rays.escapes(blocks)) front++;
    for (let axis = 0; axis < 3; axis++) direction[axis] = -direction[axis];
    if (rays.escapes(blocks)) back++;
  });
  return { front: front / count, back: back / count, rays: count };
}

/** Writes the direction of a sample's ray from the front of a face, by a cosine distribution, and the face's normal as it lies. */
export function scatterFrom(
  surface: FaceSet,
  face: number,
  sample: number,
  normal: Float64Array,
  direction: Float64Array,
): void {
  faceNormal(surface.mesh.positions, surface.mesh.triangles, face, normal);
  tangentsOf(normal[0], normal[1], normal[2], tangents);
  const sine = Math.sqrt(sequence(sample, 2));
  const up = surface.signs[face] * Math.sqrt(1 - sine * sine);
  const u = sine * Math.cos(2 * Math.PI * sequence(sample, 3));
  const v = sine * Math.sin(2 * Math.PI * sequence(sample, 3));
  for (let axis = 0; axis < 3; axis++)
    direction[axis] = up * normal[axis] + u * tangents[axis] + v * tangents[3 + axis];
}

/** 1 where clearly only the front is in the open, −1 where only the back is, and otherwise 0. */
export function openSideOf({ front, back, rays }: Exposure): number {
  const [more, less] = [Math.max(front, back), Math.min(front, back)];
  return less < 0.4 * more && more > 0.04 && (more - less) * rays >= 3 ? Math.sign(front - back) : 0;
}

/** Rays for each of `surfaces` surfaces that has this share of their area: fewer when there are very many. */
export function raysFor(share: number, surfaces: number): number {
  return Math.ceil(Math.max(4, Math.min(24, 50_000 / surfaces), Math.min(256, 4096 * share)));
}
