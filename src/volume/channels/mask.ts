import type { Bitmap, Material, Texture, Wrap } from '../../geometry/material.ts';
import { DROP, KEEP, middleOf, SPLIT, type Judge } from './bisect.ts';

/** Gives each material's mask. A table is as large as its image, so the many materials of one atlas share it. */
export function maskMaker(isMapped: boolean): (material: Material) => Mask {
  const masks = new Map<Material, Mask>();
  const tables = new Map<Bitmap, Map<number, Int32Array>>();

  function make({ colour, cutOff = 0, texture }: Material): Mask {
    const least = cutOff > 0 ? cutOff / colour[3] : 0;
    if (!isMapped || !texture) return new Mask(least);
    const ofImage = tables.get(texture.image) ?? new Map<number, Int32Array>();
    const sums = ofImage.get(least) ?? stayingSums(texture.image, least);
    tables.set(texture.image, ofImage.set(least, sums));
    return new Mask(least, texture, sums);
  }

  return (material) => {
    if (!masks.has(material)) masks.set(material, make(material));
    return masks.get(material)!;
  };
}

/** A summed-area table of the texels whose alpha is at least `least`, with a row and a column of zeros first. */
function stayingSums({ width, height, texels }: Bitmap, least: number): Int32Array {
  const sums = new Int32Array((width + 1) * (height + 1));
  for (let y = 0; y < height; y++) {
    for (let x = 0, row = 0, at = (y + 1) * (width + 1) + 1; x < width; x++, at++) {
      if (texels[4 * (y * width + x) + 3] / 255 >= least) row++;
      sums[at] = sums[at - width - 1] + row;
    }
  }
  return sums;
}

/** Where a material is cut out. */
class Mask {
  /** The least product of the texture's and the corners' alpha that stays. */
  private readonly least: number;
  private readonly texture?: Texture;
  /** See `stayingSums`. */
  private readonly sums: Int32Array;

  constructor(least: number, texture?: Texture, sums: Int32Array = new Int32Array(0)) {
    this.least = least;
    this.texture = texture;
    this.sums = sums;
  }

  /** For a face with this u and v, and this alpha, at each corner. */
  judge(uv: Float32Array, alphas: readonly number[]): Judge {
    const { least, texture } = this;
    const opaque = Math.min(...alphas) >= 1;
    const along = (k: number, p: number, q: number): number =>
      uv[k] + p * (uv[2 + k] - uv[k]) + q * (uv[4 + k] - uv[k]);
    const alphaAt = (p: number, q: number): number =>
      alphas[0] + p * (alphas[1] - alphas[0]) + q * (alphas[2] - alphas[0]);
    return (corners, a, b, c, small) => {
      if (small) {
        // Unfiltered, as a mean would fall below the cut-off and lose thin twigs and wires altogether.
        const [p, q] = [middleOf(corners, a, b, c, 3), middleOf(corners, a, b, c, 4)];
        return alphaAt(p, q) * (texture ? alphaOf(texture, along(0, p, q), along(1, p, q)) : 1) >= least ? KEEP : DROP;
      }
      const rangeOf = (value: (p: number, q: number) => number): [number, number] => {
        const values = [a, b, c].map((corner) => value(corners[corner + 3], corners[corner + 4]));
        return [Math.min(...values), Math.max(...values)];
      };
      if (!texture) {
        const [low, high] = rangeOf(alphaAt);
        return low >= least ? KEEP : high < least ? DROP : SPLIT;
      }
      const verdict = this.over(
        this.texelsOf(
          rangeOf((p, q) => along(0, p, q)),
          0,
        ),
        this.texelsOf(
          rangeOf((p, q) => along(1, p, q)),
          1,
        ),
      );
      return verdict === KEEP && !opaque ? SPLIT : verdict;
    };
  }

  /** The columns or rows, from and up to, that a range of u or v lies within. It is all of them where the range crosses a seam. */
  private texelsOf([low, high]: [number, number], axis: number): [number, number] {
    const { image, wrap } = this.texture!;
    const side = axis ? image.height : image.width;
    const first = Math.floor(low * side);
    const last = Math.max(Math.ceil(high * side) - 1, first);
    if (wrap[axis] !== 'clamp' && Math.floor(first / side) !== Math.floor(last / side)) return [0, side];
    const ends = [wrapped(first, side, wrap[axis]), wrapped(last, side, wrap[axis])];
    return [Math.min(...ends), Math.max(...ends) + 1];
  }

  private over([left, right]: [number, number], [top, bottom]: [number, number]): number {
    const { sums } = this;
    const row = this.texture!.image.width + 1;
    const count =
      sums[bottom * row + right] - sums[bottom * row + left] - sums[top * row + right] + sums[top * row + left];
    return count === 0 ? DROP : count === (right - left) * (bottom - top) ? KEEP : SPLIT;
  }
}

/** The texel that an index beyond an image's side stands for. */
function wrapped(index: number, side: number, wrap: Wrap): number {
  if (index >= 0 && index < side) return index | 0;
  if (wrap === 'clamp' || !Number.isFinite(index)) return index > 0 ? side - 1 : 0;
  const period = wrap === 'mirror' ? 2 * side : side;
  // The remainder of doubles is slow, and needed only where they are too large to be exact.
  const within =
    Math.abs(index) < 2 ** 40 ? index - period * Math.floor(index / period) : ((index % period) + period) % period;
  return (within < side ? within : period - 1 - within) | 0;
}

/** From 0 to 1, unfiltered. */
function alphaOf({ image: { width, height, texels }, wrap }: Texture, u: number, v: number): number {
  const row = wrapped(Math.floor(v * height), height, wrap[1]);
  return texels[4 * (row * width + wrapped(Math.floor(u * width), width, wrap[0])) + 3] / 255;
}
