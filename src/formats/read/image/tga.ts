import type { Bitmap } from '../../../geometry/material.ts';
import { viewOf } from '../reader.ts';
import { damaged, type OpenImage } from './decoder.ts';

const HEADER_BYTES = 18;
const [COLOUR, GREY, RUN_LENGTH] = [2, 3, 8];
const [FROM_RIGHT, FROM_TOP] = [0x10, 0x20];

/** Nothing for a file that is not a TGA of 8, 24 or 32 bits. The format has no signature, so its header has to make sense. */
export function openTga(bytes: Uint8Array): OpenImage | undefined {
  const [skipped, hasPalette, type] = bytes;
  const [bits, layout] = bytes.subarray(16);
  const kind = type & ~RUN_LENGTH;
  const isKnown = kind === GREY ? bits === 8 : kind === COLOUR && (bits === 24 || bits === 32);
  if (bytes.length < HEADER_BYTES || hasPalette || !isKnown) return undefined;
  const [width, height] = [viewOf(bytes).getUint16(12, true), viewOf(bytes).getUint16(14, true)];
  const size = bits / 8;
  const next = size > 1 ? 1 : 0;

  async function decode(): Promise<Bitmap> {
    const texels = new Uint8Array(4 * width * height);
    let from = HEADER_BYTES + skipped;
    let left = type & RUN_LENGTH ? 0 : width * height;
    let repeats = false;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        if (left === 0) {
          repeats = bytes[from] > 127;
          left = (bytes[from++] & 127) + 1;
        }
        if (from + size > bytes.length) throw damaged('TGA');
        const to = 4 * ((layout & FROM_TOP ? y : height - 1 - y) * width + (layout & FROM_RIGHT ? width - 1 - x : x));
        for (let k = 0; k < 3; k++) texels[to + k] = bytes[from + (2 - k) * next];
        texels[to + 3] = size === 4 ? bytes[from + 3] : 255;
        if (--left === 0 || !repeats) from += size;
      }
    }
    return { width, height, texels };
  }

  return { width, height, decode };
}
