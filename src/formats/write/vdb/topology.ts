import type { Packing, PackingKernels } from '../../../compute/packing-kernels.ts';
import { ByteWriter } from '../bytes.ts';

/** What a node's inactive slots hold: the background, or by a mask of their own ± the background. */
const ALL_BACKGROUND = 0;
const SIGNED_BACKGROUND = 3;

/** An upper or a lower node. Its tiles are active, but for those of a level set, which hold minus the background. */
export class Branch {
  private readonly slots: number;
  private readonly width: number;
  private readonly signed: boolean;
  private readonly children: Int32Array;
  private readonly tiles: Int32Array;
  /** The bits of each tile's value. */
  private readonly words: Int32Array;
  private tileCount = 0;

  constructor(side: number, width: number, signed: boolean) {
    this.slots = side ** 3;
    this.width = width;
    this.signed = signed;
    this.children = new Int32Array(this.slots / 32);
    this.tiles = new Int32Array(this.slots / 32);
    this.words = new Int32Array(signed ? 0 : this.slots * width);
  }

  addChild(slot: number): void {
    this.children[slot >> 5] |= 1 << slot;
  }

  addTile(slot: number, words: Int32Array): void {
    this.tiles[slot >> 5] |= 1 << slot;
    this.tileCount++;
    for (let k = 0; k < this.width && !this.signed; k++) this.words[slot * this.width + k] = words[k];
  }

  /** Takes all of its children and tiles at once, as a bit for each slot. The tiles hold one value. */
  addAll(children: Int32Array, tiles: Int32Array, words: Int32Array): void {
    this.children.set(children);
    tiles.forEach((word, at) => {
      for (let left = word; left; left &= left - 1) this.addTile(32 * at + 31 - Math.clz32(left & -left), words);
    });
  }

  isEmpty(): boolean {
    return this.tileCount === 0 && this.children.every((word) => word === 0);
  }

  /** The value of its tiles, if they fill it and are all alike. */
  onlyTile(): Int32Array | undefined {
    const { words, width } = this;
    return this.tileCount === this.slots && words.every((word, at) => word === words[at % width])
      ? words.slice(0, width)
      : undefined;
  }

  async bytes(packing: Packing, kernels: PackingKernels): Promise<Uint8Array> {
    const { tiles, width, signed } = this;
    const writer = new ByteWriter().raw(this.children).raw(signed ? new Int32Array(tiles.length) : tiles);
    if (signed && this.tileCount > 0) writer.u8(SIGNED_BACKGROUND).raw(tiles.map((word) => ~word));
    else writer.u8(ALL_BACKGROUND);
    const active = new Int32Array(signed ? 0 : this.tileCount * width);
    for (let slot = 0, at = 0; at < active.length; slot++) {
      if (tiles[slot >> 5] & (1 << slot)) for (let k = 0; k < width; k++) active[at++] = this.words[slot * width + k];
    }
    return writer
      .raw(await kernels.packValues(active, packing))
      .bytes()
      .slice();
  }
}
