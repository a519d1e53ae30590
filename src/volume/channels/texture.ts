import type { Bitmap, Texture, Wrap } from '../../geometry/material.ts';
import { byteOf, LINEAR } from './srgb.ts';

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

/** Materials often share an image. Those whose alpha counts have levels of their own. */
const pyramids = [new WeakMap<Bitmap, Bitmap[]>(), new WeakMap<Bitmap, Bitmap[]>()];

/** Reads a texture in linear light, filtered by mip levels that are made when first needed. */
export class TextureSampler {
  private readonly levels: Bitmap[];
  private readonly wrap: Texture['wrap'];
  /** Whether clear texels weigh less. Their colour is often black or white, and must not fringe the rest. */
  private readonly weighted: boolean;

  constructor({ image, wrap }: Texture, weighted: boolean) {
    const known = pyramids[Number(weighted)];
    this.levels = known.get(image) ?? [image];
    known.set(image, this.levels);
    this.wrap = wrap;
    this.weighted = weighted;
  }

  /**
   * Puts into `colours` the mean over a square of `span` texels, for the places from `from` up to `to`. Texels are squares too, so
   * pixel art stays crisp.
   */
  filter(places: Float32Array, from: number, to: number, span: number, colours: Float32Array): void {
    let depth = 0;
    for (; span > Math.SQRT2 && this.deeper(depth); span /= 2) depth++;
    const { width, height, texels } = this.levels[depth];
    const { weighted, wrap } = this;
    const sharpness = 1 / Math.min(Math.max(span, 1e-6), 1);
    for (let n = from; n < to; n++) {
      const x = places[2 * n] * width - 0.5;
      const y = places[2 * n + 1] * height - 0.5;
      const left = Math.floor(x);
      const top = Math.floor(y);
      const across = share((x - left - 0.5) * sharpness + 0.5);
      const down = share((y - top - 0.5) * sharpness + 0.5);
      let a = 4 * ((top | 0) * width + (left | 0));
      let b = a + 4;
      let c = a + 4 * width;
      let d = c + 4;
      if (!(left >= 0 && top >= 0 && left < width - 1 && top < height - 1)) {
        const first = wrapped(left, width, wrap[0]);
        const second = wrapped(left + 1, width, wrap[0]);
        const upper = wrapped(top, height, wrap[1]) * width;
        const lower = wrapped(top + 1, height, wrap[1]) * width;
        a = 4 * (upper + first);
        b = 4 * (upper + second);
        c = 4 * (lower + first);
        d = 4 * (lower + second);
      }
      const ofA = (1 - across) * (1 - down) * (weighted ? texels[a + 3] + CLEAR_WEIGHT : 1);
      const ofB = across * (1 - down) * (weighted ? texels[b + 3] + CLEAR_WEIGHT : 1);
      const ofC = (1 - across) * down * (weighted ? texels[c + 3] + CLEAR_WEIGHT : 1);
      const ofD = across * down * (weighted ? texels[d + 3] + CLEAR_WEIGHT : 1);
      const scale = 1 / (ofA + ofB + ofC + ofD);
      for (let k = 0; k < 3; k++) {
        const above = ofA * LINEAR[texels[a + k]] + ofB * LINEAR[texels[b + k]];
        colours[3 * n + k] = scale * (above + ofC * LINEAR[texels[c + k]] + ofD * LINEAR[texels[d + k]]);
      }
    }
  }

  /** As `filter`, but gives the colour of one texel: of five within the square, the nearest to its mean. */
  pick(places: Float32Array, from: number, to: number, span: number, colours: Float32Array): void {
    this.filter(places, from, to, span, colours);
    const { width, height, texels } = this.levels[0];
    for (let n = from; n < to; n++) {
      let best = 0;
      let least = Infinity;
      for (let tap = 0; tap < 5; tap++) {
        const u = places[2 * n] + (TAPS[2 * tap] * span) / width;
        const at = this.texelAt(u, places[2 * n + 1] + (TAPS[2 * tap + 1] * span) / height);
        let error = this.weighted ? 3 * (1 - texels[at + 3] / 255) : 0;
        for (let k = 0; k < 3; k++) error += (LINEAR[texels[at + k]] - colours[3 * n + k]) ** 2;
        if (error >= least) continue;
        least = error;
        best = at;
      }
      for (let k = 0; k < 3; k++) colours[3 * n + k] = LINEAR[texels[best + k]];
    }
  }

  /** From 0 to 1, unfiltered. */
  alpha(u: number, v: number): number {
    return this.levels[0].texels[this.texelAt(u, v) + 3] / 255;
  }

  private texelAt(u: number, v: number): number {
    const { width, height } = this.levels[0];
    const row = wrapped(Math.floor(v * height), height, this.wrap[1]);
    return 4 * (row * width + wrapped(Math.floor(u * width), width, this.wrap[0]));
  }

  /** Whether there is a level after this one. */
  private deeper(depth: number): boolean {
    const { levels } = this;
    if (depth + 1 < levels.length) return true;
    if (levels[depth].width * levels[depth].height === 1) return false;
    levels.push(halved(levels[depth], this.weighted));
    return true;
  }
}

/** A rotated grid, so that the taps do not all fall on one stripe. */
const TAPS = [0, 0, 0.125, 0.375, 0.375, -0.125, -0.125, -0.375, -0.375, 0.125];
/** Added to each alpha byte, so that a wholly clear place still has its colour. */
const CLEAR_WEIGHT = 0.01;

/** Clamps to 0..1, and takes NaN for 0. */
function share(value: number): number {
  return value > 0 ? Math.min(value, 1) : 0;
}

function halved({ width, height, texels }: Bitmap, weighted: boolean): Bitmap {
  const half = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  const result = new Uint8Array(4 * half.width * half.height);
  // An odd side is spread evenly over the new texels, so that the image does not drift from level to level.
  const pairsOf = (side: number, count: number): Int32Array =>
    Int32Array.from({ length: 2 * count }, (_, n) => Math.floor(((n + 0.5) * side) / (2 * count)));
  const [columns, rows] = [pairsOf(width, half.width), pairsOf(height, half.height)];
  const aligned = texels.byteOffset % 4 === 0 ? texels : new Uint8Array(texels);
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, width * height);
  for (let y = 0; y < half.height; y++) {
    const row = result.subarray(4 * y * half.width);
    halveRow(words, rows[2 * y] * width, rows[2 * y + 1] * width, columns, weighted, row);
  }
  return { ...half, texels: result };
}

/** A word is a texel, with red in its lowest byte. */
function halveRow(
  words: Int32Array,
  upper: number,
  lower: number,
  columns: Int32Array,
  weighted: boolean,
  row: Uint8Array,
): void {
  for (let x = 0; x < columns.length; x += 2) {
    const a = words[upper + columns[x]];
    const b = words[upper + columns[x + 1]];
    const c = words[lower + columns[x]];
    const d = words[lower + columns[x + 1]];
    if (a === b && a === c && a === d) {
      row[2 * x] = a;
      row[2 * x + 1] = a >> 8;
      row[2 * x + 2] = a >> 16;
      row[2 * x + 3] = weighted ? a >>> 24 : 255;
      continue;
    }
    const ofA = weighted ? (a >>> 24) + CLEAR_WEIGHT : 1;
    const ofB = weighted ? (b >>> 24) + CLEAR_WEIGHT : 1;
    const ofC = weighted ? (c >>> 24) + CLEAR_WEIGHT : 1;
    const ofD = weighted ? (d >>> 24) + CLEAR_WEIGHT : 1;
    const total = ofA + ofB + ofC + ofD;
    const scale = 1 / total;
    for (let k = 0, shift = 0; k < 3; k++, shift += 8) {
      const top = ofA * LINEAR[(a >> shift) & 255] + ofB * LINEAR[(b >> shift) & 255];
      row[2 * x + k] = byteOf(scale * (top + ofC * LINEAR[(c >> shift) & 255] + ofD * LINEAR[(d >> shift) & 255]));
    }
    row[2 * x + 3] = weighted ? Math.round(total / 4) : 255;
  }
}
