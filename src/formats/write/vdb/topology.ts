import { perAxis } from '../../../geometry/bounds.ts';
import type { Vec3 } from '../../../geometry/geometry.ts';
import { BRICK, BRICK_VOXELS, cellIndex, INSIDE_TILE, OUTSIDE_TILE } from '../../../volume/volume.ts';
import { ByteWriter } from '../bytes.ts';
import { MASK_WORDS, type Leaves } from './leaves.ts';

/** What a node's inactive slots hold: the background, or by a mask of their own ± the background. */
export const ALL_BACKGROUND = 0;
export const SIGNED_BACKGROUND = 3;

/** How values are stored, in leaves and in the nodes above them. */
export interface Encoding {
  /** A level set, whose inside tiles are inactive. In other grids they are active. */
  readonly signed: boolean;
  readonly background: number;
  readonly inside: number;
  /** Appends a node's active values. */
  append(writer: ByteWriter, values: Float32Array): void;
}

export interface Topology {
  readonly bytes: Uint8Array;
  /** The leaves as their values must follow. */
  readonly order: readonly number[];
  readonly activeVoxels: number;
  /** The first and last index of active voxels. */
  readonly min: Vec3;
  readonly max: Vec3;
}

/** Slots along the side of an upper and of a lower node. */
const UPPER = 32;
const LOWER = 16;

/** A node with children: `slots` holds a tile or a child's number, and `children` their bytes by rising slot. */
interface Branch {
  readonly slots: Int32Array;
  readonly children: ByteWriter;
}

/** The tree 5-4-3 over the leaves. */
export function topologyOf(leaves: Leaves, encoding: Encoding): Topology {
  const { first, cells, active, counts } = leaves;
  const order: number[] = [];
  const min = [2 ** 31 - 1, 2 ** 31 - 1, 2 ** 31 - 1];
  const max = [-(2 ** 31), -(2 ** 31), -(2 ** 31)];
  let activeVoxels = 0;

  function include(axis: number, cell: number, planes: number): void {
    min[axis] = Math.min(min[axis], cell * BRICK + 31 - Math.clz32(planes & -planes));
    max[axis] = Math.max(max[axis], cell * BRICK + 31 - Math.clz32(planes));
  }

  function includeLeaf(leaf: number, x: number, y: number, z: number): void {
    if (counts[leaf] === 0) return;
    let alongX = 0;
    let low = 0;
    let high = 0;
    for (let plane = 0, at = leaf * MASK_WORDS; plane < BRICK; plane++, at += 2) {
      if (active[at] | active[at + 1]) alongX |= 1 << plane;
      low |= active[at];
      high |= active[at + 1];
    }
    let alongY = 0;
    let alongZ = 0;
    for (let row = 0; row < BRICK; row++) {
      const bits = ((row < 4 ? low : high) >> (8 * (row & 3))) & 255;
      if (bits) alongY |= 1 << row;
      alongZ |= bits;
    }
    include(0, x, alongX);
    include(1, y, alongY);
    include(2, z, alongZ);
    activeVoxels += counts[leaf];
  }

  /** Visits the nodes of `width` cells that overlap the volume, within the node of `side` such at `corner`. */
  function eachChild(
    corner: Vec3,
    side: number,
    width: number,
    visit: (slot: number, x: number, y: number, z: number) => void,
  ): void {
    const from = perAxis((axis) => Math.max(Math.floor((first[axis] - corner[axis]) / width), 0));
    const to = perAxis((axis) => Math.min(Math.ceil((first[axis] + cells[axis] - corner[axis]) / width), side));
    for (let i = from[0]; i < to[0]; i++) {
      for (let j = from[1]; j < to[1]; j++) {
        for (let k = from[2]; k < to[2]; k++) {
          visit((i * side + j) * side + k, corner[0] + i * width, corner[1] + j * width, corner[2] + k * width);
        }
      }
    }
  }

  function lowerNode(corner: Vec3): Branch {
    const slots = new Int32Array(LOWER ** 3).fill(OUTSIDE_TILE);
    const start = order.length;
    eachChild(corner, LOWER, 1, (slot, x, y, z) => {
      const leaf = leaves.slots[cellIndex(cells, x - first[0], y - first[1], z - first[2])];
      slots[slot] = leaf;
      if (leaf >= 0) {
        order.push(leaf);
        includeLeaf(leaf, x, y, z);
      } else if (leaf === INSIDE_TILE && !encoding.signed) {
        [x, y, z].forEach((cell, axis) => include(axis, cell, 255));
        activeVoxels += BRICK_VOXELS;
      }
    });
    const masks = new Int32Array((order.length - start) * MASK_WORDS);
    for (let at = 0; at < masks.length; at++) masks[at] = active[order[start + (at >> 4)] * MASK_WORDS + (at & 15)];
    return { slots, children: new ByteWriter().raw(masks) };
  }

  function upperNode(corner: Vec3): Branch {
    const slots = new Int32Array(UPPER ** 3).fill(OUTSIDE_TILE);
    const children = new ByteWriter();
    eachChild(corner, UPPER, LOWER, (slot, x, y, z) => {
      const lower = lowerNode([x, y, z]);
      const uniform =
        lower.children.length === 0 &&
        !lower.slots.includes(lower.slots[0] === INSIDE_TILE ? OUTSIDE_TILE : INSIDE_TILE);
      slots[slot] = uniform ? lower.slots[0] : 0;
      if (!uniform) appendBranch(children, lower, encoding);
    });
    return { slots, children };
  }

  const width = UPPER * LOWER;
  const uppers = new ByteWriter();
  let upperCount = 0;
  const rootCorner = perAxis((axis) => Math.floor(first[axis] / width) * width);
  eachChild(rootCorner, Math.ceil(Math.max(...cells) / width) + 1, width, (_, x, y, z) => {
    const upper = upperNode([x, y, z]);
    if (upper.children.length === 0 && !upper.slots.includes(INSIDE_TILE)) return;
    appendBranch(uppers.i32(x * BRICK, y * BRICK, z * BRICK), upper, encoding);
    upperCount++;
  });

  const bytes = new ByteWriter().i32(1).f32(encoding.background).i32(0, upperCount).raw(uppers.bytes()).bytes();
  return { bytes, order, activeVoxels, min: perAxis((axis) => min[axis]), max: perAxis((axis) => max[axis]) };
}

function appendBranch(writer: ByteWriter, { slots, children }: Branch, encoding: Encoding): void {
  const child = new Int32Array(slots.length / 32);
  const inside = new Int32Array(child.length);
  let insideCount = 0;
  for (let slot = 0; slot < slots.length; slot++) {
    if (slots[slot] >= 0) child[slot >> 5] |= 1 << slot;
    else if (slots[slot] === INSIDE_TILE) {
      inside[slot >> 5] |= 1 << slot;
      insideCount++;
    }
  }
  writer.raw(child);
  if (encoding.signed)
    writer
      .raw(new Int32Array(child.length))
      .u8(SIGNED_BACKGROUND)
      .raw(inside.map((word) => ~word));
  else writer.raw(inside).u8(ALL_BACKGROUND);
  encoding.append(writer, new Float32Array(encoding.signed ? 0 : insideCount).fill(encoding.inside));
  writer.raw(children.bytes());
}
