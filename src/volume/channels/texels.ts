import type { Texture, Wrap } from '../../geometry/material.ts';

/** The texel that an index beyond an image's side stands for. */
export function wrapped(index: number, side: number, wrap: Wrap): number {
  if (index >= 0 && index < side) return index | 0;
  if (wrap === 'clamp' || !Number.isFinite(index)) return index > 0 ? side - 1 : 0;
  const period = wrap === 'mirror' ? 2 * side : side;
  // The remainder of doubles is slow, and needed only where they are too large to be exact.
  const within =
    Math.abs(index) < 2 ** 40 ? index - period * Math.floor(index / period) : ((index % period) + period) % period;
  return (within < side ? within : period - 1 - within) | 0;
}

/** From 0 to 1, unfiltered. */
export function alphaOf({ image: { width, height, texels }, wrap }: Texture, u: number, v: number): number {
  const row = wrapped(Math.floor(v * height), height, wrap[1]);
  return texels[4 * (row * width + wrapped(Math.floor(u * width), width, wrap[0])) + 3] / 255;
}
