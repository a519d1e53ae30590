import type { Surfaces } from '../../compute/repair-kernels.ts';

/** The shares of the rays from a surface's front and back that reach the open. */
export interface Exposure {
  readonly front: number;
  readonly back: number;
  readonly rays: number;
}

/** Reads the result of `countEscapes`. */
export function exposureOf({ counts }: Surfaces, escapes: Uint32Array, surface: number): Exposure {
  const rays = counts[surface];
  return { front: escapes[2 * surface] / rays, back: escapes[2 * surface + 1] / rays, rays };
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
