/** A base colour is the product of a material's colour, its texture at the attribute `uv`, and the attribute `colour`. */
export interface Material {
  readonly name: string;
  /** Linear red, green, blue and alpha. */
  readonly colour: readonly [red: number, green: number, blue: number, alpha: number];
  readonly texture?: Texture;
  /** Where alpha is below this, the face is cut out. Without it, alpha is ignored. */
  readonly cutOff?: number;
}

export type Wrap = 'repeat' | 'mirror' | 'clamp';

export interface Texture {
  readonly image: Bitmap;
  /** Along u, and along v. */
  readonly wrap: readonly [Wrap, Wrap];
}

export interface Bitmap {
  readonly width: number;
  readonly height: number;
  /** sRGB red, green and blue, and linear alpha, from the top left corner. */
  readonly texels: Uint8Array;
}

/** Both are from 0 to 1. */
export function linearOf(srgb: number): number {
  return srgb <= 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4;
}

export function srgbOf(linear: number): number {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
}
