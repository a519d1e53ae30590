import { linearOf } from '../../geometry/material.ts';

/** The linear value of each sRGB byte. */
export const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => linearOf(byte / 255));

/** The darkest bytes lie five of these steps apart, so each comes back as itself. */
const STEPS = 16_383;
export const BYTES = new Uint8Array(STEPS + 1);
for (let byte = 1; byte < 256; byte++) BYTES.fill(byte, Math.ceil(STEPS * linearOf((byte - 0.5) / 255)));

/** The sRGB byte of a linear value. NaN is black. */
export function byteOf(linear: number): number {
  return linear >= 1 ? 255 : linear > 0 ? BYTES[(linear * STEPS + 0.5) | 0] : 0;
}
