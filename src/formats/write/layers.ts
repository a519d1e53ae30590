// A dense format writes a volume's own values and each of its channels in the same way.
import { BRICK, BRICK_VOXELS } from '../../compute/cells.ts';
import type { ChannelKernels, FilledBlocks } from '../../compute/channel-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Channel } from '../../volume/channels/channel.ts';
import type { Volume } from '../../volume/volume.ts';
import { bytesOf } from './bytes.ts';
import { fillSlab, sampleTypeOf, type SampleType } from './dense.ts';
import { outputFormatOf } from './formats.ts';
import { toHalves } from './half.ts';
import { channelKernelsOf, type WriteOptions } from './options.ts';

export type Slab = Float32Array | Uint8Array | Int32Array;

/** A value, or several, for every voxel. */
export interface Layer {
  /** The channel's, or the volume's kind. */
  readonly name: string;
  /** Where it goes if it has a file of its own: the colour of `a.npy` goes to `a.colour.npy`. */
  readonly path: string;
  /** None for the volume's own values. */
  readonly channel?: Channel;
  readonly width: number;
  /** What suits it best. A colour in bytes is sRGB. */
  readonly type: SampleType;
  /** Eight planes at a time, with y as the middle axis. Halves come as floats. With a `stride` of 4, a colour gets an alpha of 1. */
  slabs(fastest: 'x' | 'z', type?: SampleType, stride?: number): AsyncGenerator<Slab>;
  /** The same as bytes. */
  chunks(fastest: 'x' | 'z', type?: SampleType, stride?: number): AsyncGenerator<Uint8Array>;
}

/** The volume's own values come first. */
export function layersOf(path: string, volume: Volume, options: WriteOptions, task: Task): Layer[] {
  const stem = path.length - outputFormatOf(path).extension.length;
  const floats = options.half ? 'float16' : 'float32';
  return [undefined, ...(volume.channels ?? [])].map((channel) => {
    const width = channel?.width ?? 1;
    const best = channel
      ? ({ colour: 'uint8', id: 'int32', value: floats } as const)[channel.role]
      : sampleTypeOf(volume, options);

    async function* slabs(fastest: 'x' | 'z', type: SampleType = best, stride = width): AsyncGenerator<Slab> {
      const [sizeX, sizeY, sizeZ] = volume.grid.size;
      const [planes, row] = fastest === 'z' ? [sizeX, sizeZ] : [sizeZ, sizeX];
      const Numbers = type === 'uint8' ? Uint8Array : type === 'int32' ? Int32Array : Float32Array;
      for (let first = 0; first < planes; first += BRICK) {
        const slab = new Numbers(Math.min(BRICK, planes - first) * sizeY * row * stride);
        if (channel)
          await fillChannelSlab(volume, channel, fastest, first, slab, stride, channelKernelsOf(options), task);
        else fillSlab(volume, fastest, first / BRICK, slab as Float32Array);
        yield slab;
      }
    }

    return {
      name: channel?.name ?? volume.kind,
      path: channel ? `${path.slice(0, stem)}${channel.name}.${path.slice(stem)}` : path,
      channel,
      width,
      type: best,
      slabs,
      async *chunks(fastest, type = best, stride = width) {
        for await (const slab of slabs(fastest, type, stride))
          yield bytesOf(type === 'float16' ? toHalves(slab as Float32Array) : slab);
      },
    };
  });
}

async function fillChannelSlab(
  volume: Volume,
  channel: Channel,
  fastest: 'x' | 'z',
  first: number,
  slab: Slab,
  stride: number,
  kernels: ChannelKernels,
  task: Task,
): Promise<void> {
  const { blocksOver, fillBlocks } = await import('../../volume/channels/fill.ts');
  const { size } = volume.grid;
  const { width } = channel;
  const across = fastest === 'z' ? 0 : 2;
  const from = size.map((_, axis) => (axis === across ? first : 0));
  const to = size.map((side, axis) => (axis === across ? Math.min(first + BRICK, side) : side));
  const row = size[2 - across] * stride;
  const steps = fastest === 'z' ? [row * size[1], row, stride] : [stride, row, row * size[1]];
  if (stride > width && channel.role === 'colour') slab.fill(slab instanceof Uint8Array ? 255 : 1);
  const packed = slab instanceof Uint8Array;

  function place({ corners, values, words }: FilledBlocks, block: number): void {
    const [x, y, z] = [corners[3 * block], corners[3 * block + 1], corners[3 * block + 2]];
    const length = Math.min(BRICK, to[2] - z);
    for (let i = 0; i < Math.min(BRICK, to[0] - x); i++) {
      for (let j = 0; j < Math.min(BRICK, to[1] - y); j++) {
        const at = (x + i - from[0]) * steps[0] + (y + j) * steps[1] + (z - from[2]) * steps[2];
        const voxel = block * BRICK_VOXELS + 64 * i + 8 * j;
        if (packed) placeBytes(words, voxel, length, slab, at, steps[2]);
        else placeValues(values, voxel, length, width, slab, at, steps[2]);
      }
    }
  }

  const filling = fillBlocks(volume, channel, blocksOver(from, to), { voxels: 'all', packed }, kernels, task);
  for await (const blocks of filling) for (let block = 0; block < blocks.even.length; block++) place(blocks, block);
}

/** Puts `count` packed colours from `first` on into the slab, `step` apart. */
function placeBytes(words: Int32Array, first: number, count: number, slab: Slab, start: number, step: number): void {
  for (let voxel = first, at = start; voxel < first + count; voxel++, at += step) {
    const colour = words[voxel];
    slab[at] = colour;
    slab[at + 1] = colour >> 8;
    slab[at + 2] = colour >> 16;
  }
}

function placeValues(
  values: Float32Array,
  first: number,
  count: number,
  width: number,
  slab: Slab,
  start: number,
  step: number,
): void {
  for (let n = first * width, at = start; n < (first + count) * width; n += width, at += step)
    for (let k = 0; k < width; k++) slab[at + k] = values[n + k];
}
