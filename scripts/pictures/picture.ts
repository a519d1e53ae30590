import { decode, encode } from 'fast-png';
import { buildPaletteSync, utils } from 'image-q';

/** Red, green and blue bytes, row by row. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** The pictures of one page of the manual, by their names in docs/images. */
export type Pictures = Record<string, () => Promise<Picture>>;

const COLOURS = 160;

export function sideBySide(...pictures: readonly Picture[]): Picture {
  const width = pictures.reduce((sum, picture) => sum + picture.width, 0);
  const height = Math.max(...pictures.map((picture) => picture.height));
  const data = new Uint8Array(3 * width * height).fill(255);
  let left = 0;
  for (const picture of pictures) {
    const row = 3 * picture.width;
    for (let y = 0; y < picture.height; y++)
      data.set(picture.data.subarray(y * row, (y + 1) * row), 3 * (y * width + left));
    left += picture.width;
  }
  return { width, height, data };
}

export function stacked(...pictures: readonly Picture[]): Picture {
  const [{ width }] = pictures;
  if (pictures.some((picture) => picture.width !== width)) throw new Error('Stacked pictures must have one width');
  const data = Buffer.concat(pictures.map((picture) => picture.data));
  return { width, height: data.length / (3 * width), data };
}

/** Each pixel is the mean of `factor`² of the picture's. */
export function shrunk(picture: Picture, factor: number): Picture {
  const [width, height] = [picture.width, picture.height].map((side) => Math.floor(side / factor));
  const data = new Uint8Array(3 * width * height).map((_, at) => {
    const [x, y] = [Math.floor(at / 3) % width, Math.floor(at / 3 / width)];
    let sum = 0;
    for (let n = 0; n < factor ** 2; n++) {
      const pixel = (y * factor + Math.floor(n / factor)) * picture.width + x * factor + (n % factor);
      sum += picture.data[3 * pixel + (at % 3)];
    }
    return Math.round(sum / factor ** 2);
  });
  return { width, height, data };
}

/** Of a grey or colour PNG of 8 or 16 bits. Alpha is ignored. */
export function pictureOf(png: Uint8Array): Picture {
  const { width, height, channels, depth, data } = decode(png);
  const bytes = new Uint8Array(3 * width * height).map(
    (_, at) => data[channels * Math.floor(at / 3) + (channels < 3 ? 0 : at % 3)] >> (depth - 8),
  );
  return { width, height, data: bytes };
}

/** With a palette, which makes the file about a third as large. White stays white. */
export function pngOf({ width, height, data }: Picture): Uint8Array {
  const opaque = new Uint8Array(4 * width * height).map((_, at) => (at % 4 === 3 ? 255 : data[at - (at >> 2)]));
  const found = buildPaletteSync([utils.PointContainer.fromUint8Array(opaque, width, height)], { colors: COLOURS });
  const points = found.getPointContainer().getPointArray();
  const palette = [[255, 255, 255], ...points.map(({ r, g, b }) => [r, g, b])];
  const known = new Map<number, number>();
  const indices = new Uint8Array(width * height).map((_, pixel) => {
    const [r, g, b] = data.subarray(3 * pixel, 3 * pixel + 3);
    const key = (r << 16) | (g << 8) | b;
    let index = known.get(key);
    if (index === undefined) {
      const gaps = palette.map((colour) => (colour[0] - r) ** 2 + (colour[1] - g) ** 2 + (colour[2] - b) ** 2);
      known.set(key, (index = gaps.indexOf(Math.min(...gaps))));
    }
    return index;
  });
  return encode({ width, height, data: indices, channels: 1, depth: 8, palette }, { zlib: { level: 9 } });
}
