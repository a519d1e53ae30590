import { InputError } from '../../../core/errors.ts';
import { formatCount } from '../../../core/format-count.ts';
import { refuseImpostor } from '../impostors.ts';
import { startsWith } from '../text.ts';
import type { OpenImage } from './decoder.ts';
import { imageLimits } from './limits.ts';

/** Goes by the content, since textures are often converted and keep their names. Refuses with an `InputError`. */
export async function openImage(bytes: Uint8Array): Promise<OpenImage> {
  refuseImpostor(bytes);
  // A plain view, even of Node's Buffer, whose constructor the Basis transcoder would call.
  const image = await byContent(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
  const { width, height } = image;
  if (!(width > 0 && height > 0)) throw new InputError('it has no texels');
  if (width * height > imageLimits.texels) {
    throw new InputError(`its ${width} × ${height} texels are past the limit of ${formatCount(imageLimits.texels)}`);
  }
  return image;
}

async function byContent(bytes: Uint8Array): Promise<OpenImage> {
  if (startsWith(bytes, '\x89PNG')) return (await import('./png.ts')).openPng(bytes);
  if (startsWith(bytes, '\xff\xd8')) return (await import('./jpeg.ts')).openJpeg(bytes);
  if (startsWith(bytes, 'RIFF') && startsWith(bytes, 'WEBP', 8)) return (await import('./webp.ts')).openWebp(bytes);
  if (startsWith(bytes, '\xabKTX 20')) return (await import('./ktx2.ts')).openKtx2(bytes);
  const tga = (await import('./tga.ts')).openTga(bytes);
  if (!tga) throw new InputError('it is not a PNG, JPEG, WebP, KTX2 or TGA image');
  return tga;
}
