import { native } from '../../../core/native.ts';
import type { Task } from '../../../core/task.ts';
import { inflate, PIECE_BYTES } from '../scene/inflate.ts';

declare class DecompressionStream {
  constructor(format: 'deflate');
  readonly writable: { getWriter(): { write(bytes: Uint8Array): Promise<void>; close(): Promise<void> } };
  readonly readable: { getReader(): { read(): Promise<{ value?: Uint8Array }>; cancel(): Promise<void> } };
}

/** Below this, starting the platform's stream costs more than it saves. */
const LEAST_NATIVE_BYTES = 1 << 18;

/** Unpacks zlib data of `size` bytes. The platform's zlib is quicker, and `inflate` is more lenient and says what is wrong. */
export async function unzlib(packed: Uint8Array, size: number, place: string, task: Task): Promise<Uint8Array> {
  const whole = size >= LEAST_NATIVE_BYTES ? await (native.unzlib ?? streamed)(packed, size, task) : undefined;
  // The first two bytes are zlib's header.
  return whole ?? inflate(packed.subarray(2), size, place, task);
}

async function streamed(packed: Uint8Array, size: number, task: Task): Promise<Uint8Array | undefined> {
  const stream = new DecompressionStream('deflate');
  const [writer, reader] = [stream.writable.getWriter(), stream.readable.getReader()];

  async function feed(): Promise<void> {
    for (let at = 0; at < packed.length; at += PIECE_BYTES) await writer.write(packed.subarray(at, at + PIECE_BYTES));
    await writer.close();
  }

  // A fault reaches the reader too.
  feed().catch(() => {});
  const whole = new Uint8Array(size);
  try {
    for (let length = 0; ;) {
      const piece = await reader.read().catch(() => undefined);
      if (!piece?.value) return piece && length === size ? whole : undefined;
      if (length + piece.value.length > size) return undefined;
      whole.set(piece.value, length);
      length += piece.value.length;
      await task.pause();
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}
