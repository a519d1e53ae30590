import { Inflate } from 'fflate';
import { InputError, messageOf } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';

/** Deflate packs about 1000 to 1 at best, so a piece cannot overshoot by more than 32 MB. */
export const PIECE_BYTES = 1 << 15;

/** Unpacks raw deflate data that claims to hold `size` bytes, and stops as soon as it holds more. */
export async function* inflatePieces(
  packed: Uint8Array,
  size: number,
  place: string,
  task: Task,
): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new Inflate((piece) => {
    if ((length += piece.length) > size) throw new Error('it unpacks past the size that it declares');
    if (piece.length > 0) pieces.push(piece);
  });
  for (let at = 0; at < packed.length && length < size; at += PIECE_BYTES) {
    try {
      stream.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
    } catch (error) {
      throw new InputError(`${place}: the compressed data is damaged: ${messageOf(error)}`);
    }
    yield* pieces.splice(0);
    await task.pause();
  }
  if (length < size) throw new InputError(`${place}: the compressed data is truncated`);
}

export function inflate(packed: Uint8Array, size: number, place: string, task: Task): Promise<Uint8Array> {
  return collect(inflatePieces(packed, size, place, task), new Uint8Array(size));
}

export async function collect(pieces: AsyncIterable<Uint8Array>, whole: Uint8Array): Promise<Uint8Array> {
  let length = 0;
  for await (const piece of pieces) {
    whole.set(piece, length);
    length += piece.length;
  }
  return whole;
}
