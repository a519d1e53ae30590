// Colours are sRGB, as 0xBBGGRR.
import { InputError } from '../../core/errors.ts';
import type { Bitmap } from '../../geometry/material.ts';
import type { Channel } from './channel.ts';
import { byteOf, LINEAR } from './srgb.ts';

export const PALETTE_SIZE = 255;
/** How much the eye minds a squared error in red, green and blue. */
const IMPORTANCE = [3, 4, 2];

const partOf = (colour: number, k: number): number => (colour >> (8 * k)) & 255;

/** An image of up to 256 pixels is a palette as it stands, as MagicaVoxel saves one. A larger one is a sheet of swatches. */
export function paletteOfImage({ texels }: Bitmap): number[] {
  const colourAt = (pixel: number): number =>
    texels[4 * pixel] | (texels[4 * pixel + 1] << 8) | (texels[4 * pixel + 2] << 16);
  const pixels = texels.length / 4;
  if (pixels <= PALETTE_SIZE + 1)
    return Array.from({ length: Math.min(pixels, PALETTE_SIZE) }, (_, pixel) => colourAt(pixel));
  const colours = new Set<number>();
  for (let pixel = 0; pixel < pixels && colours.size <= PALETTE_SIZE + 1; pixel++)
    if (texels[4 * pixel + 3] > 0) colours.add(colourAt(pixel));
  if (colours.size === 0) throw new InputError('the palette image is wholly transparent');
  if (colours.size > PALETTE_SIZE + 1) throw new InputError('the palette image is past the limit of 256 colours');
  return [...colours].slice(0, PALETTE_SIZE);
}

/** The nearest of the palette's colours to each of the channel's. */
export function withPalette(channel: Channel, palette: readonly number[]): Channel {
  const known = new Map<number, number>();
  return {
    ...channel,
    palette,
    painting: undefined,
    async sample(points, task) {
      // A field may keep the array that it gave.
      const colours = (await channel.sample(points, task)).slice();
      for (let at = 0; at < colours.length; at += 3) {
        const colour = packedColour(colours, at);
        if (!known.has(colour)) known.set(colour, palette[nearestEntry(palette, colour)]);
        const match = known.get(colour)!;
        for (let k = 0; k < 3; k++) colours[at + k] = LINEAR[partOf(match, k)];
      }
      return colours;
    },
  };
}

/** The colour whose linear red, green and blue start at `at`. */
function packedColour(linear: Float32Array, at: number): number {
  return byteOf(linear[at]) | (byteOf(linear[at + 1]) << 8) | (byteOf(linear[at + 2]) << 16);
}

export function nearestEntry(palette: readonly number[], colour: number): number {
  let best = 0;
  let least = 2 ** 30;
  for (let entry = 0; entry < palette.length; entry++) {
    const green = partOf(palette[entry], 1) - partOf(colour, 1);
    let error = IMPORTANCE[1] * green * green;
    if (error >= least) continue;
    const red = partOf(palette[entry], 0) - partOf(colour, 0);
    const blue = partOf(palette[entry], 2) - partOf(colour, 2);
    error += IMPORTANCE[0] * red * red + IMPORTANCE[2] * blue * blue;
    if (error >= least) continue;
    least = error;
    best = entry;
  }
  return best;
}

interface Cluster {
  readonly colours: Int32Array;
  readonly weights: Float64Array;
  readonly mean: number[];
  /** The weighted squared error along red, green and blue. */
  readonly errors: number[];
}

/**
 * The colours themselves if they fit. Otherwise the cluster with the largest squared error is split at its mean, across the axis
 * of that error, until the palette is full. It is sorted from dark to light.
 */
export function quantize(colours: readonly number[], weights: readonly number[]): number[] {
  const clusters = [clusterOf(Int32Array.from(colours), Float64Array.from(weights))];
  const totalOf = ({ errors, colours: members }: Cluster): number =>
    members.length > 1 ? errors[0] + errors[1] + errors[2] : -1;
  while (clusters.length < Math.min(PALETTE_SIZE, colours.length)) {
    const worst = clusters.reduce((a, b) => (totalOf(b) > totalOf(a) ? b : a));
    clusters.splice(clusters.indexOf(worst), 1, ...split(worst));
  }
  const lightness = (colour: number): number =>
    IMPORTANCE.reduce((sum, share, k) => sum + share * partOf(colour, k), 0);
  return clusters
    .map(({ mean }) => mean.reduce((colour, part, k) => colour | (Math.round(part) << (8 * k)), 0))
    .toSorted((a, b) => lightness(a) - lightness(b));
}

function clusterOf(colours: Int32Array, weights: Float64Array): Cluster {
  const mean = [0, 0, 0];
  const errors = IMPORTANCE.map((importance, k) => {
    // Sums of offsets from one member are exactly 0 along an axis on which all agree.
    const start = partOf(colours[0], k);
    let [total, sum, squares] = [0, 0, 0];
    for (let n = 0; n < colours.length; n++) {
      const offset = partOf(colours[n], k) - start;
      total += weights[n];
      sum += weights[n] * offset;
      squares += weights[n] * offset * offset;
    }
    mean[k] = start + sum / total;
    return importance * (squares - (sum * sum) / total);
  });
  return { colours, weights, mean, errors };
}

function split({ colours, weights, mean, errors }: Cluster): Cluster[] {
  const axis = errors.indexOf(Math.max(...errors));
  let low = 0;
  for (let n = 0; n < colours.length; n++) {
    if (partOf(colours[n], axis) >= mean[axis]) continue;
    const [colour, weight] = [colours[n], weights[n]];
    colours[n] = colours[low];
    weights[n] = weights[low];
    colours[low] = colour;
    weights[low++] = weight;
  }
  return [
    clusterOf(colours.subarray(0, low), weights.subarray(0, low)),
    clusterOf(colours.subarray(low), weights.subarray(low)),
  ];
}
