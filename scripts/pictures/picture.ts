import { encode } from 'fast-png';
import { buildPaletteSync, utils } from 'image-q';

/** Red, green and blue bytes, row by row. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** The pictures of one page of the manual, by their names in docs/images. */
export type Pictures = Record<string, () => Promise<Picture>>;

const COLOURS = 96;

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

/** With a palette, which makes the file about a third as large. White stays white. */
export function pngOf({ width, height, data }: Picture): Uint8Array {
  const opaque = new Uint8Array(4 * width * height).map((_, at) => (at % 4 === 3 ? 255 : data[at - (at >> 2)]));
  const found = buildPaletteSync([utils.PointContainer.fromUint8Array(opaque, width, height)], { colors: COLOURS });
  const points = found.getPointContainer().getPointArray();
  const palette = [[255, 255, 255], ...points.map(({ r, g, b }) => [r, g, b])];
  const indices = new Uint8Array(width * height).map((_, pixel) => {
    const [r, g, b] = data.subarray(3 * pixel, 3 * pixel + 3);
    const gaps = palette.map((colour) => (colour[0] - r) ** 2 + (colour[1] - g) ** 2 + (colour[2] - b) ** 2);
    return gaps.indexOf(Math.min(...gaps));
  });
  return encode({ width, height, data: indices, channels: 1, depth: 8, palette }, { zlib: { level: 9 } });
}
