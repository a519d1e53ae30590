import { InputError } from '../../../core/errors.ts';

/** Unpacks LibLZF's format: runs of up to 32 bytes as they are, and copies of what lies up to 8 KiB back. */
export function unpackLzf(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let [from, to] = [0, 0];
  while (from < packed.length && to < size) {
    const control = packed[from++];
    if (control < 32) {
      for (let left = control + 1; left > 0; left--) bytes[to++] = packed[from++];
      continue;
    }
    let left = (control >> 5) + 2 + (control >> 5 === 7 ? packed[from++] : 0);
    const back = ((control & 31) << 8) + packed[from++] + 1;
    if (!(back <= to)) break;
    for (; left > 0; left--, to++) bytes[to] = bytes[to - back];
  }
  if (from !== packed.length || to !== size) throw new InputError('the compressed points are damaged');
  return bytes;
}
