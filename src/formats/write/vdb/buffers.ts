import { BRICK_VOXELS } from '../../../compute/cells.ts';
import { ByteWriter, CHUNK_BYTES } from '../bytes.ts';
import type { Leaves } from './leaves.ts';
import { MASK_WORDS } from './masks.ts';
import { ALL_BACKGROUND, SIGNED_BACKGROUND, type Encoding } from './topology.ts';

const MASK_BYTES = 4 * MASK_WORDS;
const LARGEST_LEAF = 2 * MASK_BYTES + 1 + 4 * BRICK_VOXELS;

/** The length of the leaves' buffers when they are not compressed. */
export function bufferBytes({ counts }: Leaves, order: readonly number[], signed: boolean, valueBytes: number): number {
  return order.reduce((sum, leaf) => sum + (signed ? 2 : 1) * MASK_BYTES + 1 + valueBytes * counts[leaf], 0);
}

/** Each leaf's masks and active values as plain floats: the default, and so kept free of calls and allocations. */
export function* plainBuffers(leaves: Leaves, order: readonly number[], signed: boolean): Generator<Uint8Array> {
  const { active, positive, counts } = leaves;
  // The one byte of the code would leave every other word unaligned, so a leaf is laid out here and then copied.
  const words = new Int32Array(2 * MASK_WORDS + 1 + BRICK_VOXELS);
  const bytes = new Uint8Array(words.buffer);
  const valuesAt = (signed ? 2 : 1) * MASK_WORDS + 1;
  let next = 0;

  // Apart from the generator, which would be compiled again for each of its loops.
  function fill(chunk: Uint8Array): number {
    let length = 0;
    for (; next < order.length && length + LARGEST_LEAF <= CHUNK_BYTES; next++) {
      const leaf = order[next];
      for (let word = 0; word < MASK_WORDS; word++) {
        words[word] = active[leaf * MASK_WORDS + word];
        words[MASK_WORDS + 1 + word] = positive[leaf * MASK_WORDS + word];
      }
      bytes.copyWithin(3, 0, MASK_BYTES);
      bytes[MASK_BYTES + 3] = signed ? SIGNED_BACKGROUND : ALL_BACKGROUND;
      leaves.pack(leaf, words, valuesAt);
      const end = 4 * (valuesAt + counts[leaf]);
      chunk.set(bytes.subarray(3, end), length);
      length += end - 3;
    }
    return length;
  }

  while (next < order.length) {
    const chunk = new Uint8Array(CHUNK_BYTES);
    yield chunk.subarray(0, fill(chunk));
  }
}

/** The same, with the values in any encoding. */
export function* encodedBuffers(leaves: Leaves, order: readonly number[], encoding: Encoding): Generator<Uint8Array> {
  const bits = new Int32Array(BRICK_VOXELS);
  const values = new Float32Array(bits.buffer);
  for (let next = 0; next < order.length;) {
    const writer = new ByteWriter();
    for (; next < order.length && writer.length < CHUNK_BYTES / 4; next++) {
      const leaf = order[next];
      const mask = [leaf * MASK_WORDS, (leaf + 1) * MASK_WORDS];
      writer.raw(leaves.active.subarray(...mask));
      if (encoding.signed) writer.u8(SIGNED_BACKGROUND).raw(leaves.positive.subarray(...mask));
      else writer.u8(ALL_BACKGROUND);
      leaves.pack(leaf, bits, 0);
      encoding.append(writer, values.subarray(0, leaves.counts[leaf]));
    }
    yield writer.bytes().slice();
  }
}
