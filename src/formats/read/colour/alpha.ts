import type { Bitmap } from '../../../geometry/material.ts';

/** Alpha below this, of 255, is taken as clear: lossy formats leave a little noise. */
const CLEAR = 8;

const cutOffs = new WeakMap<Bitmap, number>();

/**
 * The cut-off for a material that blends, which states none. Leaves and fences are mostly clear or solid, and are cut
 * at half. Glass is faint all over and must stay, so only what is clear goes. `alpha` is the material's own.
 */
export function blendCutOff(image: Bitmap | undefined, alpha: number): number {
  if (image && !cutOffs.has(image)) cutOffs.set(image, cutOffOf(image));
  return Math.max(alpha * ((image && cutOffs.get(image)) ?? 0), 1 / 512);
}

function cutOffOf({ texels }: Bitmap): number {
  let [clear, faint, solid] = [0, 0, 0];
  for (let i = 3; i < texels.length; i += 4) {
    if (texels[i] < CLEAR) clear++;
    else if (texels[i] < 128) faint++;
    else solid++;
  }
  return faint < clear && faint < solid ? 0.5 : CLEAR / 255;
}

/** An image with the alpha of another, as large as either. `lane` of the mask is used: by default its alpha if it has any, and else its grey. */
export function withMask(image: Bitmap | undefined, mask: Bitmap, lane = hasAlpha(mask) ? 3 : 1): Bitmap {
  if (image === mask && lane === 3) return mask;
  const { width, height } = image && image.texels.length >= mask.texels.length ? image : mask;
  const texels = new Uint8Array(4 * width * height).fill(255);
  if (image) for (let k = 0; k < 3; k++) copyLane(image, k, { width, height, texels }, k);
  copyLane(mask, lane, { width, height, texels }, 3);
  return { width, height, texels };
}

export function hasAlpha({ texels }: Bitmap): boolean {
  for (let i = 3; i < texels.length; i += 4) if (texels[i] < 255) return true;
  return false;
}

function copyLane(from: Bitmap, fromLane: number, { width, height, texels }: Bitmap, lane: number): void {
  const across = from.width / width;
  for (let y = 0, at = lane; y < height; y++) {
    const row = 4 * from.width * Math.floor(((y + 0.5) * from.height) / height) + fromLane;
    for (let x = 0; x < width; x++, at += 4) texels[at] = from.texels[row + 4 * Math.floor((x + 0.5) * across)];
  }
}
