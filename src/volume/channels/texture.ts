import type { Bitmap, Texture, Wrap } from '../../geometry/material.ts';
import { byteOf, LINEAR } from './srgb.ts';

/** The texel that an index beyond an image's side stands for. */
export function wrapped(index: number, side: number, wrap: Wrap): number {
  if (index >= 0 && index < side) return index | 0;
  if (wrap === 'clamp' || !Number.isFinite(index)) return index > 0 ? side - 1 : 0;
  const period = wrap === 'mirror' ? 2 * side : side;
  const within = ((index % period) + period) % period;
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

  /** Puts into `colour` the mean over a square of `span` texels. Texels are squares too, so pixel art stays crisp. */
  filter(u: number, v: number, span: number, colour: Float64Array): void {
    let depth = 0;
    for (; span > Math.SQRT2 && this.deeper(depth); span /= 2) depth++;
    const { width, height, texels } = this.levels[depth];
    const sharpness = 1 / Math.min(Math.max(span, 1e-6), 1);
    const x = u * width - 0.5;
    const y = v * height - 0.5;
    const left = Math.floor(x);
    const top = Math.floor(y);
    const across = share((x - left - 0.5) * sharpness + 0.5);
    const down = share((y - top - 0.5) * sharpness + 0.5);
    const first = wrapped(left, width, this.wrap[0]);
    const second = wrapped(left + 1, width, this.wrap[0]);
    const upper = wrapped(top, height, this.wrap[1]) * width;
    const lower = wrapped(top + 1, height, this.wrap[1]) * width;
    let red = 0;
    let green = 0;
    let blue = 0;
    let total = 0;
    for (let corner = 0; corner < 4; corner++) {
      const at = 4 * ((corner & 2 ? lower : upper) + (corner & 1 ? second : first));
      let weight = (corner & 1 ? across : 1 - across) * (corner & 2 ? down : 1 - down);
      if (this.weighted) weight *= texels[at + 3] + CLEAR_WEIGHT;
      red += weight * LINEAR[texels[at]];
      green += weight * LINEAR[texels[at + 1]];
      blue += weight * LINEAR[texels[at + 2]];
      total += weight;
    }
    colour[0] = red / total;
    colour[1] = green / total;
    colour[2] = blue / total;
  }

  /** As `filter`, but gives the colour of one texel: of five within the square, the nearest to its mean. */
  pick(u: number, v: number, span: number, colour: Float64Array): void {
    this.filter(u, v, span, colour);
    const { width, height, texels } = this.levels[0];
    let best = 0;
    let least = Infinity;
    for (let tap = 0; tap < 5; tap++) {
      const at = this.texelAt(u + (TAPS[2 * tap] * span) / width, v + (TAPS[2 * tap + 1] * span) / height);
      let error = this.weighted ? 3 * (1 - texels[at + 3] / 255) : 0;
      for (let k = 0; k < 3; k++) error += (LINEAR[texels[at + k]] - colour[k]) ** 2;
      if (error >= least) continue;
      least = error;
      best = at;
    }
    for (let k = 0; k < 3; k++) colour[k] = LINEAR[texels[best + k]];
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
  for (let y = 0; y < half.height; y++) {
    const row = result.subarray(4 * y * half.width);
    halveRow(texels, rows[2 * y] * width, rows[2 * y + 1] * width, columns, weighted, row);
  }
  return { ...half, texels: result };
}

function halveRow(texels: Uint8Array, upper: number, lower: number, columns: Int32Array, weighted: boolean, row: Uint8Array): void {
  for (let x = 0; x < columns.length; x += 2) {
    const a = 4 * (upper + columns[x]);
    const b = 4 * (upper + columns[x + 1]);
    const c = 4 * (lower + columns[x]);
    const d = 4 * (lower + columns[x + 1]);
    const ofA = weighted ? texels[a + 3] + CLEAR_WEIGHT : 1;
    const ofB = weighted ? texels[b + 3] + CLEAR_WEIGHT : 1;
    const ofC = weighted ? texels[c + 3] + CLEAR_WEIGHT : 1;
    const ofD = weighted ? texels[d + 3] + CLEAR_WEIGHT : 1;
    const total = ofA + ofB + ofC + ofD;
    for (let k = 0; k < 3; k++) {
      const top = ofA * LINEAR[texels[a + k]] + ofB * LINEAR[texels[b + k]];
      row[2 * x + k] = byteOf((top + ofC * LINEAR[texels[c + k]] + ofD * LINEAR[texels[d + k]]) / total);
    }
    row[2 * x + 3] = weighted ? Math.round(total / 4) : 255;
  }
}
