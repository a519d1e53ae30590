import { BRICK_VOXELS } from '../../../compute/cells.ts';
import type { Task } from '../../../core/task.ts';
import type { Channel } from '../../../volume/channels/channel.ts';
import { fillBlocks, type FilledBlocks } from '../../../volume/channels/fill.ts';
import { nearestEntry, packedColour, PALETTE_SIZE, quantize } from '../../../volume/channels/palette.ts';
import { INSIDE, SKIN } from '../../../volume/channels/sides.ts';
import type { Volume } from '../../../volume/volume.ts';

/** Colours are sRGB, as 0xBBGGRR. This bit above them marks a voxel at the surface. */
const SEEN = 1 << 24;
/** A voxel at the surface counts as this many within, where a palette must leave colours out. */
const SEEN_WEIGHT = 64;
/** Blocks that are tried first, to tell a photograph from flat colours without going over all voxels twice. */
const TRIAL_BLOCKS = 64;

export interface Painted {
  readonly palette: readonly number[];
  /** For each voxel that is inside, block by block: its colour's number, from 1 on. */
  readonly entries: Uint8Array;
}

/** The input's own colours if the voxels meet at most 255. Otherwise they are filtered and quantized. A channel's own palette is kept. */
export async function paintVoxels(
  volume: Volume,
  channel: Channel,
  blocks: readonly number[],
  count: number,
  task: Task,
): Promise<Painted> {
  const colours = new Int32Array(count);
  const weights = new Map<number, number>();
  async function collect(corners: readonly number[], unmixed: boolean): Promise<boolean> {
    let done = 0;
    weights.clear();
    for await (const filled of fillBlocks(volume, channel, corners, { voxels: 'inside', unmixed }, task)) {
      const end = pack(filled, colours, done);
      tally(colours.subarray(done, end), weights);
      task.progress((done = end) / count);
      if (unmixed && weights.size > PALETTE_SIZE) return false;
    }
    return true;
  }
  const step = Math.ceil(blocks.length / 3 / TRIAL_BLOCKS);
  const trial = blocks.filter((_, at) => Math.floor(at / 3) % step === 0);
  const exact = !channel.palette && (await collect(trial, true)) && (await collect(blocks, true));
  if (!exact) await collect(blocks, false);
  if (!exact && !channel.palette) task.note(`Reduced the colours to a palette of ${PALETTE_SIZE}`);

  const palette = channel.palette ?? quantize(weights);
  const entryOf = new Map(Array.from(weights.keys(), (colour) => [colour, 1 + nearestEntry(palette, colour)]));
  const entries = new Uint8Array(count);
  for (let n = 0; n < count; n++)
    entries[n] = n > 0 && colours[n] === colours[n - 1] ? entries[n - 1] : entryOf.get(colours[n] & ~SEEN)!;
  return { palette, entries };
}

function pack({ values, flags, even }: FilledBlocks, colours: Int32Array, at: number): number {
  for (let block = 0; block < even.length; block++) {
    const start = block * BRICK_VOXELS;
    if (even[block]) {
      colours.fill(packedColour(values, 3 * start), at, (at += BRICK_VOXELS));
      continue;
    }
    for (let voxel = start; voxel < start + BRICK_VOXELS; voxel++)
      if (flags[voxel] & INSIDE) colours[at++] = packedColour(values, 3 * voxel) | (flags[voxel] & SKIN ? SEEN : 0);
  }
  return at;
}

function tally(colours: Int32Array, weights: Map<number, number>): void {
  for (let from = 0, to = 0; from < colours.length; from = to) {
    while (to < colours.length && colours[to] === colours[from]) to++;
    const colour = colours[from] & ~SEEN;
    weights.set(colour, (weights.get(colour) ?? 0) + (to - from) * (colours[from] & SEEN ? SEEN_WEIGHT : 1));
  }
}
