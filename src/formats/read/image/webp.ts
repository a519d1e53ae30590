import create from '@jsquash/webp/codec/dec/webp_dec.js';
import wasmUri from '@jsquash/webp/codec/dec/webp_dec.wasm?url&inline';
import { viewOf } from '../reader.ts';
import { startsWith } from '../text.ts';
import { damaged, type OpenImage } from './decoder.ts';
import { squashed } from './squash.ts';

export function openWebp(bytes: Uint8Array): OpenImage {
  if (bytes.length < 30) throw damaged('WebP');
  return squashed('WebP', create, wasmUri, [bytes], sizeOf(bytes));
}

/** The first chunk is lossless, extended or lossy, and each states the size in its own way. */
function sizeOf(bytes: Uint8Array): [number, number] {
  const bits = (at: number, shift: number, count: number): number =>
    (viewOf(bytes).getUint32(at, true) >>> shift) % 2 ** count;
  if (startsWith(bytes, 'VP8L', 12)) return [bits(21, 0, 14) + 1, bits(21, 14, 14) + 1];
  if (startsWith(bytes, 'VP8X', 12)) return [bits(24, 0, 24) + 1, bits(26, 8, 24) + 1];
  return [bits(26, 0, 14), bits(26, 16, 14)];
}
