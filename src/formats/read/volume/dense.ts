// From an array with a value for every voxel to a volume.
import { BRICK, BRICK_VOXELS, cellCounts, type Voxels } from '../../../compute/cells.ts';
import { InputError } from '../../../core/errors.ts';
import { limits } from '../../../core/limits.ts';
import type { Task } from '../../../core/task.ts';
import type { Vec3 } from '../../../core/vector.ts';
import { buildBricks } from '../../../solid/bricks.ts';
import { isDistance } from '../../../volume/channels/sides.ts';
import { LINEAR } from '../../../volume/channels/srgb.ts';
import type { VolumeKind } from '../../../volume/volume.ts';
import { inSlices, viewOf } from '../reader.ts';
import { copyColumn, sizeOf, type Scalar } from '../scalars.ts';
import { guessKind, warnIfAllSolid } from './guess-kind.ts';
import {
  indexGrid,
  notFinite,
  roleOf,
  type IndexMap,
  type StoredChannel,
  type StoredVolume,
  type VolumeContext,
} from './stored.ts';

export interface DenseArray {
  readonly size: Vec3;
  /** Numbers in each voxel. */
  readonly width: number;
  readonly scalar: Scalar;
  readonly littleEndian: boolean;
  /** Numbers from one voxel to the next along x, y and z, and from one of a voxel's numbers to the next. */
  readonly strides: readonly number[];
  readonly bytes: Uint8Array;
}

/** The bytes that an array takes. It refuses one that is past the limit. */
export function arrayBytes(size: Vec3, width: number, scalar: Scalar): number {
  indexGrid([0, 0, 0], size);
  if (size[0] * size[1] * size[2] > limits.denseVoxels)
    throw new InputError(
      `its ${size.join(' × ')} voxels are past the limit of ${Math.round(Math.cbrt(limits.denseVoxels))}³ for a dense volume`,
    );
  return size[0] * size[1] * size[2] * width * sizeOf(scalar);
}

export async function denseVolume(
  array: DenseArray,
  map: IndexMap,
  stated: VolumeKind | undefined,
  { task, holds, above }: VolumeContext,
): Promise<Omit<StoredVolume, 'channels'>> {
  if (array.width > 1) throw new InputError(`it has ${array.width} numbers in each voxel, and a volume needs one`);
  const given = await numbersOf(array, task.part(0, 0.3));
  const numbers = above === undefined ? given : given.map((value) => above - value);
  const { low, high, atHigh } = rangeOf(numbers);
  if (!Number.isFinite(high - low)) throw notFinite();
  const voxels = await bricksOf(array, numbers, 0, task.part(0.3, 0.8));
  const kind = holds ?? stated ?? guessKind(voxels.values, map, task);
  if (!holds && !stated && low < high) warnIfAllSolid(cornersOf(array, numbers), kind, task);
  // A narrow band leaves a plateau at its limit. Full distances reach their greatest only in a few corners or along edges.
  const banded =
    isDistance({ kind }) && high > 0 && low >= -high && atHigh > 4 * (array.size[0] + array.size[1] + array.size[2]);
  const span = Math.hypot(...map.steps.map((step, axis) => array.size[axis] * Math.hypot(...step)));
  const outside = isDistance({ kind }) ? Math.fround(banded ? high : Math.max(2 * span, 2 * high, -2 * low)) : 0;
  const tiles = { outside, inside: isDistance({ kind }) ? -outside : 1 };
  const { slots, values } = voxels;
  const fill = (cell: number, brick: Float32Array): void => {
    brick.set(values.subarray(slots[cell] * BRICK_VOXELS, (slots[cell] + 1) * BRICK_VOXELS));
    if (kind === 'occupancy') for (let n = 0; n < BRICK_VOXELS; n++) brick[n] = Number(brick[n] > 0);
  };
  return { voxels: { ...voxels, ...tiles, ...(await buildBricks(slots, tiles, fill, task)) }, map, kind, banded };
}

/** The channels that Windvox wrote beside a file: those of `a.npy` are in `a.NAME.npy`. A colour in bytes is sRGB. */
export async function denseChannels(
  names: readonly string[],
  parts: readonly string[] | undefined,
  { voxels, map }: Pick<StoredVolume, 'voxels' | 'map'>,
  open: (bytes: Uint8Array) => Promise<DenseArray>,
  context: VolumeContext,
): Promise<StoredChannel[]> {
  const task = context.task.part(0.8, 0.8);
  const channels: StoredChannel[] = [];
  for (const name of new Set(names.filter((each) => context.wantsChannel(each)))) {
    const path = context.path.replace(/\.\w+$/, `.${name}$&`);
    try {
      const bytes = await context.readBeside(path);
      if (!bytes) throw new InputError('it cannot be read');
      const array = await open(bytes);
      if (array.size.join() !== voxels.grid.size.join()) throw new InputError('it has another size');
      const role = roleOf(name, array.width);
      let numbers = await numbersOf(array, task);
      if (role === 'colour' && array.scalar === 'u1') numbers = numbers.map((byte) => LINEAR[byte]);
      const components: Voxels[] = [];
      for (let k = 0; k < array.width; k++) components.push(await bricksOf(array, numbers, k, task));
      channels.push({ name, role, names: role === 'id' ? parts : undefined, components, map });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      task.warn(`The channel ${name} is left out. ${path}: ${error.message}`);
    }
  }
  return channels;
}

async function numbersOf({ size, width, scalar, littleEndian, bytes }: DenseArray, task: Task): Promise<Float32Array> {
  const count = size[0] * size[1] * size[2] * width;
  if (scalar === 'f4' && littleEndian && bytes.byteOffset % 4 === 0)
    return new Float32Array(bytes.buffer, bytes.byteOffset, count);
  if (scalar === 'u1') return new Float32Array(bytes.subarray(0, count));
  const values = new Float32Array(count);
  const column = { view: viewOf(bytes), scalar, littleEndian, start: 0, stride: sizeOf(scalar) };
  await inSlices(count, task, (from, to) => copyColumn(column, { values, width: 1, lane: 0 }, from, to));
  return values;
}

function cornersOf({ size, strides }: DenseArray, numbers: Float32Array): number[] {
  const [x, y, z] = size.map((side, axis) => (side - 1) * strides[axis]);
  return [0, x].flatMap((a) => [0, y].flatMap((b) => [0, z].map((c) => numbers[a + b + c])));
}

function rangeOf(numbers: Float32Array): { low: number; high: number; atHigh: number } {
  let low = Infinity;
  let high = -Infinity;
  let atHigh = 0;
  for (let n = 0; n < numbers.length; n++) {
    const value = numbers[n];
    if (!(value >= low)) low = Math.min(low, value);
    if (value < high) continue;
    atHigh = value === high ? atHigh + 1 : 1;
    high = value;
  }
  return { low, high, atHigh };
}

/** A brick for every cell. Voxels past the grid's end repeat the last, so that a brick at the edge can still be uniform. */
async function bricksOf(
  { size, strides }: DenseArray,
  numbers: Float32Array,
  component: number,
  task: Task,
): Promise<Voxels> {
  const grid = indexGrid([0, 0, 0], size);
  const tiles = { outside: NaN, inside: NaN };
  const [cellsX, cellsY, cellsZ] = cellCounts(grid);
  const [alongX, alongY, alongZ] = size.map((side, axis) =>
    Int32Array.from({ length: side + BRICK }, (_, index) => Math.min(index, side - 1) * strides[axis]),
  );
  const fill = (cell: number, brick: Float32Array): void => {
    const x = BRICK * Math.floor(cell / (cellsY * cellsZ));
    const y = BRICK * (Math.floor(cell / cellsZ) % cellsY);
    const z = BRICK * (cell % cellsZ);
    for (let row = 0; row < 64; row++) {
      const start = component * strides[3] + alongX[x + (row >> 3)] + alongY[y + (row & 7)];
      for (let k = 0; k < BRICK; k++) brick[BRICK * row + k] = numbers[start + alongZ[z + k]];
    }
  };
  return { grid, ...tiles, ...(await buildBricks(new Int32Array(cellsX * cellsY * cellsZ), tiles, fill, task)) };
}
