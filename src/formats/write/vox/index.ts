import { BRICK, BRICK_VOXELS } from '../../../compute/cells.ts';
import { windowOf } from '../../../compute/grid.ts';
import { InputError } from '../../../core/errors.ts';
import { limits } from '../../../core/limits.ts';
import type { Task } from '../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import type { UpAxis } from '../../../geometry/geometry.ts';
import { channelOf } from '../../../volume/channels/channel.ts';
import { insideReader } from '../../../volume/channels/sides.ts';
import type { VolumeSource } from '../../../volume/mesh/source.ts';
import type { Volume } from '../../../volume/volume.ts';
import type { OutputFile } from '../../file.ts';
import { bytesOf, ByteWriter } from '../bytes.ts';
import { channelKernelsOf, type WriteOptions } from '../options.ts';
import { sidecar } from '../sidecar.ts';
import { ALL_PLANES, Extent, nodesOver } from '../vdb/layout.ts';
import { appendChunk, placeScene, sceneOf, type Model } from './scene.ts';

/** Voxels along the side of the largest model. */
const MODEL = 256;
const LIGHT_GREY = 0xc8c8c8;

/** A model, and the lowest voxels in the volume's grid of its blocks that have any voxel inside. */
interface FilledModel extends Model {
  readonly blocks: number[];
  readonly count: number;
}

/** The voxels that are inside, as a MagicaVoxel scene. */
export async function write(path: string, volume: Volume, options: WriteOptions, task: Task): Promise<OutputFile[]> {
  const { first, size } = await boxOf(volume, task);
  const models: FilledModel[] = [];
  for (const corner of nodesOver([0, 0, 0], size, MODEL)) {
    const model = await modelAt(volume, first, corner, size, task);
    if (model.count > 0) models.push(model);
  }
  if (models.length === 0 && !options.mayBeEmpty)
    throw new InputError(`${path}: there is nothing to write, because no voxel is inside`);
  // The format needs one model, which may be empty.
  if (models.length === 0) models.push(await modelAt(volume, first, [0, 0, 0], size, task));
  let length = models.reduce((sum, { count }) => sum + 4 * count, 0);
  if (length > limits.fileBytes - 2 ** 20)
    throw new InputError(`${path}: the solid is past the limit of 2 GiB for a VOX file; lower the resolution`);

  const colour = length > 0 ? channelOf(volume, 'colour') : undefined;
  const blocks = models.flatMap((model) => model.blocks);
  const paint =
    colour &&
    (await (
      await import('./paint.ts')
    ).paintVoxels(volume, colour, blocks, length / 4, channelKernelsOf(options), task));
  const placing = placeScene(path, size, Boolean(options.upright) && upOf(volume.source) === 'y', task);
  const scene = sceneOf(models, placing, paint?.palette ?? Array.from({ length: 256 }, () => LIGHT_GREY));
  const openings = models.map((model) =>
    appendChunk(new ByteWriter(), 'SIZE', new ByteWriter().i32(...model.size))
      .text('XYZI')
      .i32(4 + 4 * model.count, 0, model.count),
  );
  length += scene.length + openings.length * openings[0].length;

  function* chunks(): Generator<Uint8Array> {
    yield new ByteWriter().text('VOX ').i32(150).text('MAIN').i32(0, length).bytes();
    let done = 0;
    for (const [index, model] of models.entries()) {
      yield openings[index].bytes();
      for (const voxels of filledVoxels(
        volume,
        model.blocks,
        perAxis((axis) => first[axis] + model.corner[axis]),
      )) {
        for (let n = 0; n < voxels.length; n++) voxels[n] |= (paint ? paint.entries[done++] : 1) << 24;
        yield bytesOf(voxels);
      }
    }
    yield scene;
  }
  const cropped = { ...volume, grid: windowOf(volume.grid, first, size) };
  return [{ path, chunks: chunks() }, sidecar(path, cropped, { scene: placing })];
}

function upOf(source: VolumeSource | undefined): UpAxis | undefined {
  return source && ('geometry' in source ? source.geometry.up : (upOf(source.operands[0]) ?? upOf(source.operands[1])));
}

/** The grid, without its padding where that would need more models. */
async function boxOf(volume: Volume, task: Task): Promise<{ first: Vec3; size: Vec3 }> {
  const { size } = volume.grid;
  const readInside = insideReader(volume);
  const sides = new Uint8Array(BRICK_VOXELS);
  const extent = new Extent();
  const { min, max } = extent;
  for (let x = 0; x < size[0]; x += BRICK) {
    for (let y = 0; y < size[1]; y += BRICK) {
      for (let z = 0; z < size[2]; z += BRICK) {
        const within =
          x >= min[0] && y >= min[1] && z >= min[2] && x + 7 <= max[0] && y + 7 <= max[1] && z + 7 <= max[2];
        if (!within && readInside(x, y, z, sides)) extent.addBlock(x, y, z, planesOf(sides));
      }
    }
    await task.pause();
  }
  if (min[0] > max[0]) return { first: [0, 0, 0], size };
  const filled = perAxis((axis) => max[axis] - min[axis] + 1);
  return filled.some((side, axis) => Math.ceil(side / MODEL) < Math.ceil(size[axis] / MODEL))
    ? { first: perAxis((axis) => min[axis]), size: filled }
    : { first: [0, 0, 0], size };
}

function planesOf(sides: Uint8Array): number {
  let planes = 0;
  for (let n = 0; n < BRICK_VOXELS && planes !== ALL_PLANES; n++)
    if (sides[n]) planes |= (1 << (n >> 6)) | (0x100 << ((n >> 3) & 7)) | (0x10000 << (n & 7));
  return planes;
}

/** `corner` and `whole` count from the grid's voxel `first`. */
async function modelAt(volume: Volume, first: Vec3, corner: Vec3, whole: Vec3, task: Task): Promise<FilledModel> {
  const size = perAxis((axis) => Math.min(2 * Math.ceil((whole[axis] - corner[axis]) / 2), MODEL));
  const [left, front, bottom] = perAxis((axis) => first[axis] + corner[axis]);
  const readInside = insideReader(volume);
  const sides = new Uint8Array(BRICK_VOXELS);
  const blocks: number[] = [];
  let count = 0;
  for (let x = left; x < left + size[0]; x += BRICK) {
    for (let y = front; y < front + size[1]; y += BRICK) {
      for (let z = bottom; z < bottom + size[2]; z += BRICK) {
        if (!readInside(x, y, z, sides)) continue;
        blocks.push(x, y, z);
        for (let n = 0; n < BRICK_VOXELS; n++) count += sides[n];
      }
    }
    await task.pause();
  }
  return { corner, size, blocks, count };
}

const BLOCKS_IN_A_CHUNK = 512;

/** A word of x, y and z for each voxel inside, counted from the grid's voxel `start`. */
function* filledVoxels(volume: Volume, blocks: readonly number[], start: Vec3): Generator<Int32Array> {
  const readInside = insideReader(volume);
  const sides = new Uint8Array(BRICK_VOXELS);
  function fill(from: number, voxels: Int32Array): number {
    let count = 0;
    for (let at = from; at < Math.min(from + 3 * BLOCKS_IN_A_CHUNK, blocks.length); at += 3) {
      readInside(blocks[at], blocks[at + 1], blocks[at + 2], sides);
      const corner = (blocks[at] - start[0]) | ((blocks[at + 1] - start[1]) << 8) | ((blocks[at + 2] - start[2]) << 16);
      for (let n = 0; n < BRICK_VOXELS; n++)
        if (sides[n]) voxels[count++] = corner | (n >> 6) | (((n >> 3) & 7) << 8) | ((n & 7) << 16);
    }
    return count;
  }
  for (let from = 0; from < blocks.length; from += 3 * BLOCKS_IN_A_CHUNK) {
    const voxels = new Int32Array(BLOCKS_IN_A_CHUNK * BRICK_VOXELS);
    yield voxels.subarray(0, fill(from, voxels));
  }
}
