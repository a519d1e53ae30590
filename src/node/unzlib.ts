import { inflate } from 'node:zlib';

/** In one piece, which takes a third of the time of a stream. */
export function unzlib(packed: Uint8Array, size: number): Promise<Uint8Array | undefined> {
  return new Promise((resolve) => {
    // With a byte to spare, zlib sees the end without asking for a second buffer.
    inflate(packed, { chunkSize: size + 1, maxOutputLength: size }, (error, whole) =>
      resolve(error || whole.length !== size ? undefined : new Uint8Array(whole.buffer, whole.byteOffset, size)),
    );
  });
}
