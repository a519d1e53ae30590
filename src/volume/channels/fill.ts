import { BRICK, BRICK_VOXELS } from '../../compute/cells.ts';
import type { Task } from '../../core/task.ts';
import type { Volume } from '../volume.ts';
import type { Channel, ChannelSampling } from './channel.ts';
import { flagReader, INSIDE, KEPT, SKIN } from './sides.ts';

export interface FillOptions extends ChannelSampling {
  /** The voxels whose values count: every one, those that a sparse file keeps, or those inside. */
  readonly voxels: 'all' | 'kept' | 'inside';
}

/** A channel's values in blocks of 8³ voxels. They are valid until the next blocks are asked for. */
export interface FilledBlocks {
  /** x, y and z of each block's lowest voxel. */
  readonly corners: ArrayLike<number>;
  /** 512 × width for each block, in the order of a brick. An id is 0 outside, and other values that do not count mean nothing. */
  readonly values: Float32Array;
  /** For each voxel, its bits of sides.ts. */
  readonly flags: Uint8Array;
  /** For each block, 1 if it is known to hold one value, and all of its voxels have the same flags. */
  readonly even: Uint8Array;
}

/** Blocks in a batch: enough to keep the threads busy, and few enough to stay in the processor's cache. */
const BATCH = 512;
/** A grid of up to this many voxels has each one looked up. It costs little, and its details are few voxels wide. */
const SMALL_GRID = 72 ** 3;
/** How far colours may differ, as square roots of linear values (which is close to sRGB), for a block to take one of them. */
const EVEN = 6 / 255;
/** The same for a 4³ cube to take the colours of its corners: in a block at the surface, and in one that lies deeper. */
const SMOOTH = 16 / 255;
const DEEP = 40 / 255;

const toleranceOf = (flagsOfBlock: number): number => (flagsOfBlock & SKIN ? SMOOTH : DEEP);

const voxelAt = (corner: number, step: number): number =>
  step * (((corner & 4) << 4) | ((corner & 2) << 2) | (corner & 1));
const BLOCK_CORNERS = Int32Array.from({ length: 8 }, (_, corner) => voxelAt(corner, 7));
const CUBE_STARTS = Int32Array.from({ length: 8 }, (_, cube) => voxelAt(cube, 4));
const CUBE_CORNERS = Int32Array.from({ length: 8 }, (_, corner) => voxelAt(corner, 3));
/** One end of each of a cube's edges. */
const ALTERNATE_CORNERS = Int32Array.from([0, 3, 5, 6], (corner) => CUBE_CORNERS[corner]);
/** A cube's voxels in eights: the 2³ nearest to each corner, which also makes compact packets for the search. */
const CUBE_VOXELS = Int32Array.from({ length: 64 }, (_, n) => voxelAt(n >> 3, 2) + voxelAt(n & 7, 1));

/**
 * Fills blocks at any voxels with a channel's values, a batch at a time.
 *
 * A solid has tens of times more voxels than its surface, and what is projected from the surface changes little
 * along the way. So only the voxels at the surface are all looked up. Elsewhere, each step is taken only where the values
 * so far differ: the corners of a block, four corners of each 4³ cube, the other four, the voxel across each corner's 2³,
 * and the rest of that. Values are copied and never mixed, so no new one appears.
 */
export async function* fillBlocks(
  volume: Volume,
  channel: Channel,
  corners: ArrayLike<number>,
  options: FillOptions,
  task: Task,
): AsyncGenerator<FilledBlocks> {
  const count = corners.length / 3;
  const batch = new Batch(volume, channel, Math.min(count, BATCH), options, task.part(0, 0));
  for (let first = 0; first < count; first += BATCH) {
    const length = 3 * Math.min(BATCH, count - first);
    yield await batch.fill(Int32Array.from({ length }, (_, at) => corners[3 * first + at]));
  }
}

/** The lowest voxels of the blocks that cover `from` up to `to`, with z running fastest. `keep` may leave some out. */
export function blocksOver(
  from: readonly number[],
  to: readonly number[],
  keep: (x: number, y: number, z: number) => boolean = () => true,
): number[] {
  const corners: number[] = [];
  for (let x = from[0]; x < to[0]; x += BRICK) {
    for (let y = from[1]; y < to[1]; y += BRICK)
      for (let z = from[2]; z < to[2]; z += BRICK) if (keep(x, y, z)) corners.push(x, y, z);
  }
  return corners;
}

class Batch {
  private readonly volume: Volume;
  private readonly channel: Channel;
  private readonly options: FillOptions;
  private readonly task: Task;
  private readonly readFlags: ReturnType<typeof flagReader>;
  /** The flags of the voxels that count, or 0 for all. */
  private readonly wanted: number;
  private readonly values: Float32Array;
  private readonly flags: Uint8Array;
  /** The same flags, four to a word. */
  private readonly rows: Int32Array;
  /** The voxels to be looked up next. */
  private readonly queue: Int32Array;
  private queued = 0;
  private points = new Float64Array(0);
  private corners: Int32Array = new Int32Array(0);

  constructor(volume: Volume, channel: Channel, blocks: number, options: FillOptions, task: Task) {
    this.volume = volume;
    this.channel = channel;
    this.options = options;
    this.task = task;
    this.readFlags = flagReader(volume);
    this.wanted = channel.role === 'id' ? INSIDE : { all: 0, kept: KEPT, inside: INSIDE }[options.voxels];
    this.values = new Float32Array(blocks * BRICK_VOXELS * channel.width);
    this.flags = new Uint8Array(blocks * BRICK_VOXELS);
    this.rows = new Int32Array(this.flags.buffer);
    this.queue = new Int32Array(blocks * BRICK_VOXELS);
  }

  async fill(corners: Int32Array): Promise<FilledBlocks> {
    const { channel, flags, values, wanted } = this;
    const { size } = this.volume.grid;
    this.corners = corners;
    const even = new Uint8Array(corners.length / 3);
    const any = even.map((_, n) =>
      this.readFlags(corners[3 * n], corners[3 * n + 1], corners[3 * n + 2], flags, n * BRICK_VOXELS),
    );
    const blocks = [...any.keys()].filter((block) => !wanted || any[block] & wanted);
    if (channel.distances && size[0] * size[1] * size[2] > SMALL_GRID) {
      await this.refine(blocks, any, even);
    } else {
      for (const block of blocks) for (const cube of CUBE_STARTS) this.queueCube(block * BRICK_VOXELS + cube);
      await this.lookUp();
    }
    if (channel.role === 'id') clearOutside(values, flags, even.length * BRICK_VOXELS);
    return { corners, values, flags, even };
  }

  private async refine(blocks: number[], any: Uint8Array, even: Uint8Array): Promise<void> {
    const isId = this.channel.role === 'id';
    // A part may lie hidden within a block, and no colour does.
    const far = isId ? [] : blocks.filter((block) => !(any[block] & SKIN));
    for (const block of far) this.queueCorners(block * BRICK_VOXELS, BLOCK_CORNERS);
    await this.lookUp();
    const spread = new Set(far.filter((block) => this.agree(block * BRICK_VOXELS, BLOCK_CORNERS, EVEN)));
    for (const block of spread) even[block] = this.spreadBlock(block * BRICK_VOXELS);

    const cubes = this.queueCubes(blocks.filter((block) => !spread.has(block)));
    await this.lookUp();
    if (!isId) this.settleCorners(cubes);
    await this.lookUp();
    const doubtful = this.settleCubes(cubes, any);
    await this.lookUp();
    this.settleEights(doubtful, any);
    await this.lookUp();
  }

  /** Queues the first corners of the blocks' cubes that count, and returns each of those with its flags. */
  private queueCubes(blocks: readonly number[]): number[] {
    const isId = this.channel.role === 'id';
    const cubes: number[] = [];
    for (const block of blocks) {
      for (let n = 0; n < 8; n++) {
        const cube = block * BRICK_VOXELS + CUBE_STARTS[n];
        const bits = this.flagsOfCube(cube);
        if (this.wanted && !(bits & this.wanted)) continue;
        cubes.push(cube, bits);
        this.queueCorners(cube, isId ? CUBE_CORNERS : ALTERNATE_CORNERS);
      }
    }
    return cubes;
  }

  /** Where the alternate corners of a cube agree, the others are copied from them, unless they are skin. The rest are queued. */
  private settleCorners(cubes: readonly number[]): void {
    const { flags, queue, values } = this;
    const { width } = this.channel;
    for (let n = 0; n < cubes.length; n += 2) {
      const cube = cubes[n];
      const alike = this.agree(cube, ALTERNATE_CORNERS, EVEN);
      for (let corner = 0; corner < 4; corner++) {
        const known = cube + ALTERNATE_CORNERS[corner];
        const other = known ^ CUBE_CORNERS[1];
        if (!alike || flags[other] & SKIN) queue[this.queued++] = other;
        else for (let k = 0; k < width; k++) values[other * width + k] = values[known * width + k];
      }
    }
  }

  /** Spreads the corners of cubes, and queues what that may get wrong. Returns the eights to be settled next, each as its outer and inner voxel. */
  private settleCubes(cubes: readonly number[], any: Uint8Array): number[] {
    const isId = this.channel.role === 'id';
    const doubtful: number[] = [];
    for (let n = 0; n < cubes.length; n += 2) {
      const cube = cubes[n];
      const bits = cubes[n + 1];
      const tolerance = isId ? 0 : toleranceOf(any[cube >> 9]);
      const differs = (bits & (INSIDE | SKIN)) !== 0 && !this.agree(cube, CUBE_CORNERS, tolerance);
      if (differs && isId) {
        this.queueCube(cube);
        continue;
      }
      this.spreadCube(cube);
      if (differs || bits & SKIN) this.queueSkin(cube, differs ? doubtful : undefined);
    }
    return doubtful;
  }

  /** Queues a cube's skin but for its corners, which are known. With `doubtful`, also the inner voxel of each eight that reaches deeper. */
  private queueSkin(cube: number, doubtful: number[] | undefined): void {
    const { flags, queue } = this;
    const needed = this.wanted | SKIN;
    let { queued } = this;
    for (let corner = 0; corner < 8; corner++) {
      const outer = cube + CUBE_CORNERS[corner];
      const inner = cube + CUBE_VOXELS[8 * corner + 7 - corner];
      let deeper = false;
      for (let n = 8 * corner; n < 8 * corner + 8; n++) {
        const voxel = cube + CUBE_VOXELS[n];
        if (voxel === outer) continue;
        if ((flags[voxel] & needed) === needed) queue[queued++] = voxel;
        else if (flags[voxel] & INSIDE) deeper = true;
      }
      if (!doubtful || !deeper) continue;
      doubtful.push(outer, inner);
      if ((flags[inner] & needed) !== needed) queue[queued++] = inner;
    }
    this.queued = queued;
  }

  /** Queues the rest of the inside of each eight whose two known voxels differ. */
  private settleEights(doubtful: readonly number[], any: Uint8Array): void {
    const { flags, queue } = this;
    const pair = new Int32Array(2);
    for (let at = 0; at < doubtful.length; at += 2) {
      const outer = (pair[0] = doubtful[at]);
      const inner = (pair[1] = doubtful[at + 1]);
      if (this.agree(0, pair, toleranceOf(any[outer >> 9]))) continue;
      // The two differ in the lowest bit of x, y and z, so the bits that they share are the eight's first voxel.
      for (let n = 0; n < 8; n++) {
        const voxel = (outer & inner) + CUBE_VOXELS[n];
        if (voxel !== outer && voxel !== inner && (flags[voxel] & (INSIDE | SKIN)) === INSIDE)
          queue[this.queued++] = voxel;
      }
    }
  }

  private queueCorners(start: number, offsets: Int32Array): void {
    for (let n = 0; n < offsets.length; n++) this.queue[this.queued++] = start + offsets[n];
  }

  /** The voxels of a cube that count. */
  private queueCube(cube: number): void {
    const { flags, queue, wanted } = this;
    let { queued } = this;
    for (let n = 0; n < 64; n++) {
      const voxel = cube + CUBE_VOXELS[n];
      if ((flags[voxel] & wanted) === wanted) queue[queued++] = voxel;
    }
    this.queued = queued;
  }

  /** Reads a row of four voxels as one word. */
  private flagsOfCube(cube: number): number {
    const { rows } = this;
    let bits = 0;
    for (let n = 0; n < 16; n++) bits |= rows[(cube >> 2) + 16 * (n >> 2) + 2 * (n & 3)];
    bits |= bits >> 16;
    return (bits | (bits >> 8)) & 255;
  }

  private agree(start: number, offsets: Int32Array, tolerance: number): boolean {
    const { values } = this;
    const { width } = this.channel;
    for (let k = 0; k < width; k++) {
      let low = Infinity;
      let high = -Infinity;
      for (let n = 0; n < offsets.length; n++) {
        const value = values[(start + offsets[n]) * width + k];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (high !== low && !(Math.sqrt(high) - Math.sqrt(low) <= tolerance)) return false;
    }
    return true;
  }

  /** Gives a block the value of its first voxel, and says whether all its flags are alike too. */
  private spreadBlock(start: number): number {
    const { width } = this.channel;
    for (let done = 1; done < BRICK_VOXELS; done *= 2)
      this.values.copyWithin((start + done) * width, start * width, (start + done) * width);
    const { rows } = this;
    const row = Math.imul(this.flags[start], 0x01010101);
    let differing = 0;
    for (let n = start >> 2; n < (start + BRICK_VOXELS) >> 2; n++) differing |= rows[n] ^ row;
    return differing ? 0 : 1;
  }

  private spreadCube(cube: number): void {
    const { values } = this;
    const { width } = this.channel;
    for (let corner = 0; corner < 8; corner++) {
      for (let k = 0; k < width; k++) {
        const value = values[(cube + CUBE_CORNERS[corner]) * width + k];
        const first = (cube + CUBE_VOXELS[8 * corner]) * width + k;
        const second = first + BRICK * width;
        const third = first + BRICK * BRICK * width;
        const fourth = third + BRICK * width;
        values[first] = values[first + width] = values[second] = values[second + width] = value;
        values[third] = values[third + width] = values[fourth] = values[fourth + width] = value;
      }
    }
  }

  private async lookUp(): Promise<void> {
    const voxels = this.queue.subarray(0, this.queued);
    this.queued = 0;
    if (voxels.length === 0) return;
    // New arrays of this size would bring on a full garbage collection every few batches.
    if (this.points.length < 3 * voxels.length) this.points = new Float64Array(6 * voxels.length);
    const points = this.points.subarray(0, 3 * voxels.length);
    putCentres(this.volume, this.corners, voxels, points);
    const found = await this.channel.sample(points, this.task, this.options);
    scatter(found, voxels, this.channel.width, this.values);
  }
}

function putCentres(
  { grid: { origin, voxelSize } }: Volume,
  corners: Int32Array,
  voxels: Int32Array,
  points: Float64Array,
): void {
  const x = origin[0];
  const y = origin[1];
  const z = origin[2];
  for (let n = 0; n < voxels.length; n++) {
    const voxel = voxels[n];
    const block = 3 * (voxel >> 9);
    points[3 * n] = x + (corners[block] + ((voxel >> 6) & 7)) * voxelSize;
    points[3 * n + 1] = y + (corners[block + 1] + ((voxel >> 3) & 7)) * voxelSize;
    points[3 * n + 2] = z + (corners[block + 2] + (voxel & 7)) * voxelSize;
  }
}

/** Puts rows of `width` numbers at the rows of `target` that `rows` lists. */
export function scatter(
  source: Float32Array,
  rows: Int32Array | Uint32Array,
  width: number,
  target: Float32Array,
): void {
  if (width === 3) return scatterTriples(source, rows, target);
  for (let n = 0; n < rows.length; n++)
    for (let k = 0; k < width; k++) target[rows[n] * width + k] = source[n * width + k];
}

function scatterTriples(source: Float32Array, rows: Int32Array | Uint32Array, target: Float32Array): void {
  for (let n = 0; n < rows.length; n++) {
    const to = 3 * rows[n];
    target[to] = source[3 * n];
    target[to + 1] = source[3 * n + 1];
    target[to + 2] = source[3 * n + 2];
  }
}

function clearOutside(values: Float32Array, flags: Uint8Array, count: number): void {
  for (let voxel = 0; voxel < count; voxel++) if (!(flags[voxel] & INSIDE)) values[voxel] = 0;
}
