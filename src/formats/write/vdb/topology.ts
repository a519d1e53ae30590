import { BRICK, BRICK_VOXELS, cellIndex, INSIDE_TILE } from '../../../compute/cells.ts';
import { perAxis, type Vec3 } from '../../../core/vector.ts';
import { ByteWriter } from '../bytes.ts';
import { activeExtent } from './extent.ts';
import type { Leaves } from './leaves.ts';
import { countBits, MASK_WORDS } from './masks.ts';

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

/** A node: masks of its slots that hold a child or an inside tile, and the children's bytes by rising slot. */
interface Branch {
  readonly child: Int32Array;
  readonly inside: Int32Array;
  readonly children: ByteWriter;
}

/** The tree 5-4-3 over the leaves. */
export function topologyOf(leaves: Leaves, encoding: Encoding): Topology {
  const { first, cells } = leaves;
  const order: number[] = [];
  let activeVoxels = 0;

  /** The slots, from and to, whose nodes of `width` cells overlap the volume, within the node of `side` such at `corner`. */
  function overlap(corner: Vec3, side: number, width: number): [Vec3, Vec3] {
    return [
      perAxis((axis) => Math.max(Math.floor((first[axis] - corner[axis]) / width), 0)),
      perAxis((axis) => Math.min(Math.ceil((first[axis] + cells[axis] - corner[axis]) / width), side)),
    ];
  }

  function* childrenOf(corner: Vec3, side: number, width: number): Generator<[slot: number, corner: Vec3]> {
    const [from, to] = overlap(corner, side, width);
    for (let i = from[0]; i < to[0]; i++) {
      for (let j = from[1]; j < to[1]; j++) {
        for (let k = from[2]; k < to[2]; k++) {
          yield [(i * side + j) * side + k, [corner[0] + i * width, corner[1] + j * width, corner[2] + k * width]];
        }
      }
    }
  }

  function lowerNode(corner: Vec3): Branch {
    const node = emptyBranch(LOWER);
    const [from, to] = overlap(corner, LOWER, 1);
    const base = cellIndex(cells, corner[0] - first[0], corner[1] - first[1], corner[2] - first[2]);
    const start = order.length;
    markSlots(leaves, base, from, to, node, order);
    const masks = new Int32Array((order.length - start) * MASK_WORDS);
    activeVoxels += gatherMasks(leaves, order, start, masks);
    if (!encoding.signed) activeVoxels += countAll(node.inside) * BRICK_VOXELS;
    node.children.raw(masks);
    return node;
  }

  function upperNode(corner: Vec3): Branch {
    const node = emptyBranch(UPPER);
    for (const [slot, place] of childrenOf(corner, UPPER, LOWER)) {
      const lower = lowerNode(place);
      if (isEmpty(lower)) continue;
      const full = lower.inside.every((word) => word === -1);
      (full ? node.inside : node.child)[slot >> 5] |= 1 << slot;
      if (!full) appendBranch(node.children, lower, encoding);
    }
    return node;
  }

  const width = UPPER * LOWER;
  const uppers = new ByteWriter();
  let upperCount = 0;
  const rootCorner = perAxis((axis) => Math.floor(first[axis] / width) * width);
  for (const [, corner] of childrenOf(rootCorner, Math.ceil(Math.max(...cells) / width) + 1, width)) {
    const upper = upperNode(corner);
    if (isEmpty(upper)) continue;
    appendBranch(uppers.i32(...corner.map((cell) => cell * BRICK)), upper, encoding);
    upperCount++;
  }

  const bytes = new ByteWriter().i32(1).f32(encoding.background).i32(0, upperCount).raw(uppers.bytes()).bytes();
  return { bytes, order, activeVoxels, ...activeExtent(leaves, encoding.signed) };
}

function emptyBranch(side: number): Branch {
  const words = side ** 3 / 32;
  return { child: new Int32Array(words), inside: new Int32Array(words), children: new ByteWriter() };
}

function isEmpty({ children, inside }: Branch): boolean {
  return children.length === 0 && inside.every((word) => word === 0);
}

/** Fills in a lower node's masks, and adds its leaves to `order`. `base` is the cell of its slot 0. */
function markSlots({ cells, slots }: Leaves, base: number, from: Vec3, to: Vec3, node: Branch, order: number[]): void {
  for (let i = from[0]; i < to[0]; i++) {
    for (let j = from[1]; j < to[1]; j++) {
      for (let k = from[2]; k < to[2]; k++) {
        const slot = (i * LOWER + j) * LOWER + k;
        const leaf = slots[base + (i * cells[1] + j) * cells[2] + k];
        node.inside[slot >> 5] |= Number(leaf === INSIDE_TILE) << slot;
        node.child[slot >> 5] |= Number(leaf >= 0) << slot;
        if (leaf >= 0) order.push(leaf);
      }
    }
  }
}

/** Copies the masks of the leaves in `order` from `start` on, and gives their number of active voxels. */
function gatherMasks({ active, counts }: Leaves, order: readonly number[], start: number, masks: Int32Array): number {
  let count = 0;
  for (let next = start, at = 0; next < order.length; next++) {
    const leaf = order[next];
    for (let word = 0; word < MASK_WORDS; word++) masks[at++] = active[leaf * MASK_WORDS + word];
    count += counts[leaf];
  }
  return count;
}

function countAll(mask: Int32Array): number {
  let count = 0;
  for (let at = 0; at < mask.length; at += MASK_WORDS) count += countBits(mask, at);
  return count;
}

function appendBranch(writer: ByteWriter, { child, inside, children }: Branch, encoding: Encoding): void {
  writer.raw(child);
  if (encoding.signed)
    writer
      .raw(new Int32Array(child.length))
      .u8(SIGNED_BACKGROUND)
      .raw(inside.map((word) => ~word));
  else writer.raw(inside).u8(ALL_BACKGROUND);
  encoding.append(writer, new Float32Array(encoding.signed ? 0 : countAll(inside)).fill(encoding.inside));
  writer.raw(children.bytes());
}
