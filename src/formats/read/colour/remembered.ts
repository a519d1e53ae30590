import type { Bitmap } from '../../../geometry/material.ts';

/** A file's content, or images and numbers. */
type Source = Uint8Array | readonly (Bitmap | number | undefined)[];

let images: WeakRef<Bitmap>[] = [];
const sources = new WeakMap<Bitmap, Source>();

function isSame(a: Source | undefined, b: Source): boolean {
  if (a?.length !== b.length) return false;
  for (let n = 0; n < b.length; n++) if (a[n] !== b[n]) return false;
  return true;
}

/**
 * The image that was made of the same source, if anything still holds it, and else a new one. So the frames of an animation
 * decode their textures once, as the kernels hold those of the last frame, and nothing is kept for the sake of this.
 */
export async function remembered(source: Source, make: () => Promise<Bitmap>): Promise<Bitmap> {
  images = images.filter((each) => each.deref());
  for (const each of images) {
    const known = each.deref();
    if (known && isSame(sources.get(known), source)) return known;
  }
  const image = await make();
  if (sources.has(image)) return image;
  // A view would keep the whole model's file.
  sources.set(image, source instanceof Uint8Array ? new Uint8Array(source) : source);
  images.push(new WeakRef(image));
  return image;
}
