import create from '@jsquash/jpeg/codec/dec/mozjpeg_dec.js';
import wasmUri from '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm?url&inline';
import { viewOf } from '../reader.ts';
import { damaged, type OpenImage } from './decoder.ts';
import { squashed } from './squash.ts';

/** Of the markers from C0 to CF, which begin a frame, these three are tables. */
const TABLES = [0xc4, 0xc8, 0xcc];

/** An EXIF orientation is ignored, as it is wherever textures are drawn. */
export function openJpeg(bytes: Uint8Array): OpenImage {
  const view = viewOf(bytes);
  for (let at = 2; at + 9 <= bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) at++;
    else if (marker === 1 || marker >> 3 === 0xd0 >> 3) at += 2;
    else if (marker >> 4 !== 0xc || TABLES.includes(marker)) at += 2 + view.getUint16(at + 2);
    else return squashed('JPEG', create, wasmUri, [bytes, false], [view.getUint16(at + 7), view.getUint16(at + 5)]);
  }
  throw damaged('JPEG');
}
