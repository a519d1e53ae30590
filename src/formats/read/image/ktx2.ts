import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import type { Bitmap } from '../../../geometry/material.ts';
import { Cursor } from '../scene/cursor.ts';
import { damaged, type OpenImage } from './decoder.ts';
import { unzlib } from './unzlib.ts';

/** Vulkan's numbers: no format at all, which means Basis Universal, and RGB and RGBA in bytes, plain and sRGB. */
const BASIS = 0;
const CHANNELS = new Map([
  [23, 3],
  [29, 3],
  [37, 4],
  [43, 4],
]);
const [STORED, ZLIB] = [0, 3];
const FIRST_LEVEL_AT = 80;

export function openKtx2(bytes: Uint8Array): OpenImage {
  const [format, , width, height, depth, layers, faces, levels, packing] = new Cursor(bytes, 12).readMany('u4', 9);
  const [start, length, unpacked] = new Cursor(bytes, FIRST_LEVEL_AT).readMany('u8', 3);
  if (depth > 1 || layers > 1 || faces !== 1) throw new InputError('it is a KTX2 volume, array or cube, not one image');
  if (levels > 32 || start + length > bytes.length || unpacked > 16 * (width + 3) * (height + 3)) throw damaged('KTX2');
  const channels = CHANNELS.get(format);

  async function transcode(): Promise<Bitmap> {
    const texels = await (await import('./basis.ts')).transcodeBasis(bytes, 4 * width * height);
    if (!texels) throw damaged('KTX2');
    return { width, height, texels };
  }

  async function copy(count: number, task: Task): Promise<Bitmap> {
    const size = count * width * height;
    const level = bytes.subarray(start, start + length);
    const values = packing === ZLIB ? await unzlib(level, size, 'its KTX2 data', task) : level;
    if (values.length !== size) throw damaged('KTX2');
    const texels = new Uint8Array(4 * width * height).fill(255);
    for (let from = 0, to = 0; from < size; from += count, to += 4) {
      for (let k = 0; k < count; k++) texels[to + k] = values[from + k];
    }
    return { width, height, texels };
  }

  if (format === BASIS) return { width, height, decode: transcode };
  if (channels && (packing === STORED || packing === ZLIB))
    return { width, height, decode: (task) => copy(channels, task) };
  throw new InputError('of KTX2, only ETC1S, UASTC and plain RGB or RGBA are read');
}
