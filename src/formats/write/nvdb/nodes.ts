import { BRICK_VOXELS } from '../../../compute/cells.ts';
import type { Vec3 } from '../../../core/vector.ts';
import type { GridDescription } from '../vdb/file.ts';
import { ALL_PLANES, Extent, slotOf } from '../vdb/layout.ts';

/** What a grid holds. Values are handled as the bits of their words. */
export interface Values {
  readonly type: GridDescription['type'];
  readonly width: number;
  readonly background: number;
}

/** A node says that its box is filled in by this flag. */
const HAS_BOX = 2;

/** What a node knows of the active voxels below it. Ray marchers skip by the boxes and the ranges. */
export class Statistics {
  readonly extent = new Extent();
  activeVoxels = 0;
  activeTiles = 0;
  private readonly values: Values;
  /** The least value and the greatest, as words, and the sizes that they are ordered by. Vectors go by their length. */
  private readonly words: Int32Array;
  private low = Infinity;
  private high = -Infinity;

  constructor(values: Values) {
    this.values = values;
    this.words = new Int32Array(2 * values.width);
  }

  /** Takes in the values of the voxels that are active, or of all. */
  addValues(words: Int32Array, active?: Uint8Array): void {
    const { type, width } = this.values;
    const numbers = type === 'int32' ? words : new Float32Array(words.buffer, words.byteOffset, words.length);
    for (let voxel = 0, at = 0; at < words.length; voxel++, at += width) {
      if (active && !active[voxel]) continue;
      const size = width === 1 ? numbers[at] : numbers[at] ** 2 + numbers[at + 1] ** 2 + numbers[at + 2] ** 2;
      if (size < this.low) for (let k = 0; k < width; k++) this.words[k] = words[at + k];
      if (size > this.high) for (let k = 0; k < width; k++) this.words[width + k] = words[at + k];
      this.low = Math.min(this.low, size);
      this.high = Math.max(this.high, size);
    }
  }

  add(other: Statistics): void {
    this.extent.add(other.extent);
    this.activeVoxels += other.activeVoxels;
    this.activeTiles += other.activeTiles;
    if (other.activeVoxels > 0) this.addValues(other.words);
  }

  range(): Int32Array {
    return this.words;
  }
}

/** Words before a leaf's values: its box, its mask, its range, and room for a mean and a deviation. */
function leafHead({ width }: Values): number {
  return width === 3 ? 32 : 24;
}

export function leafBytes(values: Values): number {
  return 4 * (leafHead(values) + values.width * BRICK_VOXELS);
}

export function writeLeaf(
  bytes: Uint8Array,
  origin: Vec3,
  words: Int32Array,
  active: Uint8Array,
  values: Values,
): Statistics {
  const leaf = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  const statistics = new Statistics(values);
  let planes = 0;
  for (let n = 0; n < BRICK_VOXELS; n++) {
    if (!active[n]) continue;
    leaf[4 + (n >> 5)] |= 1 << n;
    planes |= (1 << (n >> 6)) | (0x100 << ((n >> 3) & 7)) | (0x10000 << (n & 7));
    statistics.activeVoxels++;
  }
  statistics.addValues(words, active);
  statistics.extent.addBlock(...origin, planes);
  const { min, max } = statistics.extent;
  leaf.set(planes ? min : origin);
  if (planes) bytes.set([max[0] - min[0], max[1] - min[1], max[2] - min[2], HAS_BOX], 12);
  leaf.set(statistics.range(), 20);
  leaf.set(words, leafHead(values));
  return statistics;
}

/** An upper or a lower node: its box, flags, active mask, child mask and range, then a value or an offset for each slot. */
export class InternalNode {
  readonly bytes: Uint8Array;
  readonly statistics: Statistics;
  private readonly side: number;
  private readonly span: number;
  private readonly words: Int32Array;
  private readonly maskWords: number;
  private readonly tableAt: number;
  private readonly entryWords: number;
  private readonly children: number[] = [];
  private tiles = 0;

  /** It has `side` slots each way, each `span` voxels wide. */
  constructor(side: number, span: number, values: Values) {
    this.side = side;
    this.span = span;
    this.statistics = new Statistics(values);
    this.maskWords = side ** 3 / 32;
    this.tableAt = 16 + 2 * this.maskWords;
    this.entryWords = values.width === 3 ? 4 : 2;
    this.words = new Int32Array(this.tableAt + this.entryWords * side ** 3);
    this.bytes = new Uint8Array(this.words.buffer);
    for (let at = this.tableAt; at < this.words.length; at += this.entryWords) this.words[at] = values.background;
  }

  isEmpty(): boolean {
    return this.tiles + this.children.length === 0;
  }

  /** For a lower node. */
  addTile(index: Vec3, words: Int32Array, active: boolean): void {
    const slot = slotOf(...index, this.side, this.span);
    this.words.set(words, this.tableAt + slot * this.entryWords);
    this.tiles++;
    if (!active) return;
    this.words[8 + (slot >> 5)] |= 1 << slot;
    this.statistics.activeTiles++;
    this.statistics.activeVoxels += BRICK_VOXELS;
    this.statistics.addValues(words);
    this.statistics.extent.addBlock(...index, ALL_PLANES);
  }

  /** In the order in which the children are stored. */
  addChild(slot: number, statistics: Statistics): void {
    this.words[8 + this.maskWords + (slot >> 5)] |= 1 << slot;
    this.children.push(slot);
    this.statistics.add(statistics);
  }

  /** The first child starts `distance` bytes after this node, and each has `size` bytes. It returns the bytes of them all. */
  finish(origin: Vec3, distance: number, size: number): number {
    const { words, statistics } = this;
    const { min, max } = statistics.extent;
    // Readers find a node's origin from its box, so one without active voxels has an empty box at its origin.
    words.set(
      statistics.activeVoxels > 0 ? [...min, ...max, HAS_BOX] : [...origin, ...origin.map((index) => index - 1)],
    );
    words.set(statistics.range(), 8 + 2 * this.maskWords);
    this.children.forEach((slot, n) => (words[this.tableAt + slot * this.entryWords] = distance + n * size));
    return this.children.length * size;
  }
}
