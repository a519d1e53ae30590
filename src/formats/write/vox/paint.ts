import { INSIDE, SKIN, type ChannelKernels } from '../../../compute/channel-kernels.ts';
import type { Task } from '../../../core/task.ts';
import type { Channel } from '../../../volume/channels/channel.ts';
import { fillBlocks } from '../../../volume/channels/fill.ts';
import { nearestEntry, PALETTE_SIZE, quantize } from '../../../volume/channels/palette.ts';
import type { Volume } from '../../../volume/volume.ts';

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
  kernels: ChannelKernels,
  task: Task,
): Promise<Painted> {
  let runs = new Runs();
  async function collect(corners: readonly number[], unmixed: boolean): Promise<boolean> {
    runs = new Runs();
    const options = { voxels: 'inside', unmixed, packed: true } as const;
    for await (const { words } of fillBlocks(volume, channel, corners, options, kernels, task)) {
      runs.add(words);
      task.progress(runs.voxels / count);
      if (unmixed && runs.colours.length > PALETTE_SIZE) return false;
    }
    return true;
  }
  const step = Math.ceil(blocks.length / 3 / TRIAL_BLOCKS);
  const trial = blocks.filter((_, at) => Math.floor(at / 3) % step === 0);
  const exact = !channel.palette && (await collect(trial, true)) && (await collect(blocks, true));
  if (!exact) await collect(blocks, false);
  if (!exact && !channel.palette) task.note(`Reduced the colours to a palette of ${PALETTE_SIZE}`);

  const palette = channel.palette ?? quantize(runs.colours, runs.weights);
  return {
    palette,
    entries: runs.expand(Uint8Array.from(runs.colours, (colour) => 1 + nearestEntry(palette, colour))),
  };
}

/** The colours of the voxels inside, as runs of one colour. */
class Runs {
  /** The distinct colours, in sRGB as 0xBBGGRR, and how much each counts. */
  readonly colours: number[] = [];
  readonly weights: number[] = [];
  voxels = 0;
  /** One more than each colour's number, in cubes of 16³ colours that are made when first met. */
  private readonly cubes = Array.from<Int32Array | undefined>({ length: 4096 });
  /** For each batch: a colour's number and a length, for each run. */
  private readonly batches: Int32Array[] = [];
  private room = new Int32Array(0);

  /** Each word is a colour with its voxel's flags above it. */
  add(words: Int32Array): void {
    if (this.room.length < 2 * words.length) this.room = new Int32Array(2 * words.length);
    const batch = this.room.slice(0, findRuns(words, this.room));
    const { colours, cubes, weights } = this;
    for (let at = 0; at < batch.length; at += 2) {
      const colour = batch[at] & 0xffffff;
      const cube = (cubes[nibblesOf(colour >> 4)] ??= new Int32Array(4096));
      const place = nibblesOf(colour);
      if (cube[place] === 0) {
        cube[place] = colours.push(colour);
        weights.push(0);
      }
      const number = cube[place] - 1;
      weights[number] += batch[at + 1] * ((batch[at] >> 24) & SKIN ? SEEN_WEIGHT : 1);
      this.voxels += batch[at + 1];
      batch[at] = number;
    }
    this.batches.push(batch);
  }

  /** For each voxel, the entry of its colour's number. */
  expand(entryOf: Uint8Array): Uint8Array {
    const entries = new Uint8Array(this.voxels);
    let done = 0;
    for (const batch of this.batches) {
      for (let at = 0; at < batch.length; at += 2) {
        const entry = entryOf[batch[at]];
        for (const end = done + batch[at + 1]; done < end; done++) entries[done] = entry;
      }
    }
    return entries;
  }
}

/** The low four bits of each of three bytes. */
function nibblesOf(bytes: number): number {
  return (bytes & 15) | ((bytes >> 4) & 0xf0) | ((bytes >> 8) & 0xf00);
}

/** Writes each run of equal words among those that are inside, as the word and a length, and returns how many numbers that took. */
function findRuns(words: Int32Array, runs: Int32Array): number {
  let end = 0;
  for (let from = 0, to = 0; from < words.length; from = to) {
    const word = words[from];
    while (++to < words.length && words[to] === word);
    if (!((word >> 24) & INSIDE)) continue;
    runs[end++] = word;
    runs[end++] = to - from;
  }
  return end;
}
