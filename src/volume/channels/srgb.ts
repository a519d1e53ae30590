import { linearOf, srgbOf } from '../../geometry/material.ts';

/** The linear value of each sRGB byte. */
export const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => linearOf(byte / 255));

/** The darkest bytes lie five of these steps apart, so each comes back as itself. */
const STEPS = 16_383;
const BYTES = Uint8Array.from({ length: STEPS + 1 }, (_, step) => Math.round(255 * srgbOf(step / STEPS)));

/** The sRGB byte of a linear value. NaN is black. */
export function byteOf(linear: number): number {
  return linear >= 1 ? 255 : linear > 0 ? BYTES[(linear * STEPS + 0.5) | 0] : 0;
}

/** Fills and returns `bytes`. With a `period`, the values are known to repeat after that many. */
export function toBytes(linear: Float32Array, bytes: Uint8Array, period = 0): Uint8Array {
  let done = period || linear.length;
  for (let n = 0; n < done; n++) bytes[n] = byteOf(linear[n]);
  for (; done < linear.length; done *= 2) bytes.copyWithin(done, 0, done);
  return bytes;
}
