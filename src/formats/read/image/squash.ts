import type { Bitmap } from '../../../geometry/material.ts';
import { decodeDataUri } from '../scene/base64.ts';
import { damaged, type OpenImage } from './decoder.ts';

/**
 * Decodes with one of jSquash's modules. Its WebAssembly is part of the chunk, so that no host has to find or fetch it.
 * Each image gets a new heap, since a heap never shrinks and is in an unknown state after a fault.
 */
export function squashed(
  format: string,
  create: CreateImageCodec,
  wasmUri: string,
  input: readonly [bytes: Uint8Array, orient?: boolean],
  [width, height]: readonly [number, number],
): OpenImage {
  async function decode(): Promise<Bitmap> {
    // libjpeg only complains of an image that is cut off, and fills the rest with grey.
    let cutOff = false;
    const printErr = (line: string): void => void (cutOff ||= /premature end/i.test(line));
    const codec = await create({ wasmBinary: decodeDataUri(wasmUri), locateFile: String, printErr });
    let image;
    try {
      image = codec.decode(...input);
    } catch {
      throw damaged(format);
    }
    if (cutOff || image?.width !== width || image.height !== height) throw damaged(format);
    return { width, height, texels: new Uint8Array(image.data.buffer, image.data.byteOffset, image.data.length) };
  }
  return { width, height, decode };
}
