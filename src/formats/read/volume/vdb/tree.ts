import { BRICK, BRICK_VOXELS } from '../../../../compute/cells.ts';
import type { Task } from '../../../../core/task.ts';
import { perAxis, type Vec3 } from '../../../../core/vector.ts';
import { checkBricks } from '../../../../solid/grid.ts';
import { LOWER, UPPER, UPPER_SPAN } from '../../../write/vdb/layout.ts';
import type { Cursor } from '../../scene/cursor.ts';
import { isOn, valueReader, type Encoding } from './values.ts';

const MASK_BYTES = BRICK_VOXELS / 8;
/** Tiles that differ from the background. A grid within the limit of size has no more cells than this. */
const MOST_TILES = 288 ** 3;

/** A cube of one value that is active or differs from the background. */
export interface Tiles {
  /** For each: its lowest index, its side, and whether it is active. */
  readonly places: number[];
  readonly values: number[];
}
export const TILE = 5;

export interface Tree {
  readonly width: number;
  readonly background: Float32Array;
  readonly tiles: Tiles;
  /** The lowest index of each leaf. */
  readonly origins: readonly number[];
  /** For each of a value's numbers, 512 for each leaf. */
  readonly components: readonly Float32Array[];
  /** For each leaf, a bit for each active voxel. */
  readonly masks: readonly Uint8Array[];
}

/** Reads a tree 5-4-3: its topology, then its leaves' buffers. */
export async function readTree(cursor: Cursor, encoding: Encoding, task: Task): Promise<Tree> {
  const { scalar, width, bits } = encoding;
  if (cursor.read('i4') !== 1) throw cursor.fault("the grid's tree is damaged");
  const background = Float32Array.from(cursor.readMany(scalar, width));
  const readValues = valueReader(cursor, encoding, Float64Array.from(background));
  const tiles: Tiles = { places: [], values: [] };
  const origins: number[] = [];

  function addTile(
    x: number,
    y: number,
    z: number,
    side: number,
    active: boolean,
    values: ArrayLike<number>,
    at: number,
  ): void {
    let differs = active;
    for (let k = 0; k < width; k++) differs ||= Math.fround(values[at + k]) !== background[k];
    if (!differs) return;
    if (tiles.places.push(x, y, z, side, Number(active)) > TILE * (MOST_TILES / 2))
      throw cursor.fault('the grid has too many tiles');
    for (let k = 0; k < width; k++) tiles.values.push(values[at + k]);
  }

  async function readNode([x, y, z]: Vec3, side: number, span: number): Promise<void> {
    const children = cursor.take(side ** 3 / 8);
    const active = cursor.take(side ** 3 / 8);
    const values = readValues(active);
    const below: Vec3[] = [];
    const shift = Math.log2(side);
    for (let slot = 0; slot < side ** 3; slot++) {
      const i = x + span * (slot >> (2 * shift));
      const j = y + span * ((slot >> shift) & (side - 1));
      const k = z + span * (slot & (side - 1));
      if (isOn(children, slot)) below.push([i, j, k]);
      else addTile(i, j, k, span, isOn(active, slot), values, slot * width);
    }
    for (const origin of below) {
      if (span > BRICK) await readNode(origin, LOWER, BRICK);
      else cursor.skip(MASK_BYTES);
      if (span === BRICK) origins.push(...origin);
    }
    checkBricks((origins.length / 3) * width);
    await task.pause();
  }

  const readOrigin = (): Vec3 => {
    const origin = perAxis(() => cursor.read('i4'));
    if (origin.some((index) => index % UPPER_SPAN !== 0)) throw cursor.fault("a node's place is damaged");
    return origin;
  };
  const [rootTiles, rootChildren] = cursor.readMany('u4', 2);
  for (let n = 0; n < rootTiles; n++) {
    const [origin, value] = [readOrigin(), cursor.readMany(scalar, width)];
    addTile(...origin, UPPER_SPAN, cursor.read('u1') !== 0, value, 0);
  }
  for (let n = 0; n < rootChildren; n++) await readNode(readOrigin(), UPPER, UPPER_SPAN / UPPER);

  const leaves = origins.length / 3;
  // Each leaf has its mask a second time, so a file that ends too soon is refused before the values get their memory.
  cursor.at = cursor.skip(leaves * MASK_BYTES);
  const components = Array.from({ length: width }, () => new Float32Array(leaves * BRICK_VOXELS));
  const masks: Uint8Array[] = [];
  for (let leaf = 0; leaf < leaves; leaf++) {
    const mask = cursor.take(MASK_BYTES);
    masks.push(mask);
    const values = bits ? readBits(cursor, bits, mask) : readValues(mask);
    if (width === 1) components[0].set(values, leaf * BRICK_VOXELS);
    else for (let n = 0; n < values.length; n++) components[n % 3][leaf * BRICK_VOXELS + Math.floor(n / 3)] = values[n];
    if (leaf % 1024 > 0) continue;
    task.progress(leaf / leaves);
    await task.pause();
  }
  return { width, background, tiles, origins, components, masks };
}

function readBits(cursor: Cursor, bits: 'bool' | 'mask', mask: Uint8Array): Float32Array {
  const originBytes = 12;
  cursor.skip(originBytes);
  const set = bits === 'bool' ? cursor.take(MASK_BYTES) : mask;
  return new Float32Array(BRICK_VOXELS).map((_, voxel) => Number(isOn(set, voxel)));
}
