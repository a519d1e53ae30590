import type { Bitmap } from '../../../geometry/material.ts';

/** Averages each four texels. Squares stand in for linear light, which is near enough between neighbours. */
export function halve(image: Bitmap): Bitmap {
  const [width, height] = [Math.ceil(image.width / 2), Math.ceil(image.height / 2)];
  const from = image.texels;
  const texels = new Uint8Array(4 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    const down = 2 * y + 1 < image.height ? 4 * image.width : 0;
    for (let x = 0; x < width; x++) {
      const right = 2 * x + 1 < image.width ? 4 : 0;
      let at = 8 * (y * image.width + x);
      for (const end = at + 3; at < end; at++) {
        const squares = from[at] ** 2 + from[at + right] ** 2 + from[at + down] ** 2 + from[at + down + right] ** 2;
        texels[to++] = Math.sqrt(squares) / 2 + 0.5;
      }
      texels[to++] = (from[at] + from[at + right] + from[at + down] + from[at + down + right] + 2) >> 2;
    }
  }
  return { width, height, texels };
}
