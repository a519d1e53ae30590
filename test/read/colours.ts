// A picture of four colours, and what colour a face has.
import { PNG } from 'pngjs';
import { expect } from 'vitest';
import { InputError } from '../../src/core/errors.ts';
import { attributeOf, valuesOf } from '../../src/geometry/attributes.ts';
import { linearOf, srgbOf } from '../../src/geometry/material.ts';
import { bytesOf, readWithRemarks } from './files.ts';

export const [RED, GREEN, BLUE, GREY, WHITE] = [
  [200, 30, 30],
  [30, 200, 30],
  [30, 30, 200],
  [128, 128, 128],
  [255, 255, 255],
];

export function png(rows) {
  const image = new PNG({ width: rows[0].length, height: rows.length });
  image.data.set(rows.flat().flatMap(([red, green, blue, alpha = 255]) => [red, green, blue, alpha]));
  return PNG.sync.write(image);
}

/** Red at the top left, which is also clear. */
export const quarters = png([
  [[...RED, 0], GREEN],
  [BLUE, GREY],
]);

/** The middles of the quarters of the unit square, in the order red, green, blue, grey. */
export const QUARTERS = [
  [0.25, 0.75],
  [0.75, 0.75],
  [0.25, 0.25],
  [0.75, 0.25],
];

export function readColoured(name, content, siblings = {}, options = {}) {
  const readSibling = async (path) => {
    if (!(path in siblings)) throw new InputError(`${path}: no such file`);
    return bytesOf(siblings[path]);
  };
  return readWithRemarks(name, content, { colour: true, readSibling, ...options });
}

const wrapped = {
  repeat: (t) => t - Math.floor(t),
  mirror: (t) => Math.abs(t - 2 * Math.round(t / 2)),
  clamp: (t) => Math.min(Math.max(t, 0), 1),
};

function hitAt({ positions, triangles }, [x, y]) {
  for (let face = 0; 3 * face < triangles.length; face++) {
    const corners = [0, 1, 2].map((k) => positions.subarray(3 * triangles[3 * face + k]));
    const areas = corners.map((_, k) => {
      const [b, c] = [corners[(k + 1) % 3], corners[(k + 2) % 3]];
      return (b[0] - x) * (c[1] - y) - (b[1] - y) * (c[0] - x);
    });
    const weights = areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
    if (weights.every((weight) => weight >= 0 && weight <= 1)) return { face, weights };
  }
  throw new Error(`No face covers ${x}, ${y}`);
}

/** The sRGB colour of the first face over this x and y, or null where it is cut out. */
export function colourAt(geometry, place) {
  const { face, weights } = hitAt(geometry, place);
  const blended = (name) => {
    const found = geometry.attributes.find((each) => each.name === name);
    const rowOf = (k) => ({ point: geometry.triangles[3 * face + k], corner: 3 * face + k, face })[found.domain];
    return Array.from({ length: found?.width ?? 0 }, (_, lane) =>
      weights.reduce((sum, weight, k) => sum + weight * found.values[found.width * rowOf(k) + lane], 0),
    );
  };
  const material = geometry.materials?.[valuesOf(geometry, 'face', 'material')[face]];
  const factors = [material?.colour ?? [], blended('colour')];
  if (material?.texture) {
    const { image, wrap } = material.texture;
    const [x, y] = [image.width, image.height].map((size, axis) =>
      Math.min(Math.floor(size * wrapped[wrap[axis]](blended('uv')[axis])), size - 1),
    );
    const texel = image.texels.subarray(4 * (y * image.width + x)).slice(0, 4);
    factors.push(Array.from(texel, (byte, k) => (k < 3 ? linearOf(byte / 255) : byte / 255)));
  }
  const product = [0, 1, 2, 3].map((k) => factors.reduce((all, factor) => all * (factor[k] ?? 1), 1));
  if (product[3] < (material?.cutOff ?? 0)) return null;
  return product.slice(0, 3).map((value) => Math.round(255 * srgbOf(value)));
}

export function expectQuarters(geometry, colours = [RED, GREEN, BLUE, GREY], [dx, dy] = [0, 0]) {
  expect(QUARTERS.map(([x, y]) => colourAt(geometry, [x + dx, y + dy]))).toEqual(colours);
}

/** In sRGB. */
export function pointColours(geometry) {
  const { values, width } = attributeOf(geometry, 'point', 'colour');
  return Array.from({ length: values.length / width }, (_, point) =>
    [0, 1, 2].map((k) => Math.round(255 * srgbOf(values[width * point + k]))),
  );
}

export const linear = (colour) => colour.map((byte) => linearOf(byte / 255));
