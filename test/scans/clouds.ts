import { attribute } from '../../src/geometry/attributes.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { seeded } from '../support/shapes.ts';

export const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

export function cloudOf(points, normals?) {
  const attributes = normals ? [attribute('point', 'normal', Float32Array.from(normals.flat()), 3)] : [];
  return createGeometry({ positions: Float64Array.from(points.flat()), attributes });
}

const onBall = (z, angle) => [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];

export const ball = (count = 3000, radius = 1) =>
  times(count, (n) => onBall(1 - (2 * n + 1) / count, 2.399_963 * n).map((part) => radius * part));

export const rings = (count, each) =>
  times(count * each, (n) =>
    onBall(Math.cos((Math.PI * (Math.floor(n / each) + 0.5)) / count), (2 * Math.PI * n) / each),
  );

/** Random points on sides of a box, which are named as in `-x +z`. */
export function sides(low, high, density, names) {
  const random = seeded(density);
  return names.split(' ').flatMap(([sign, letter]) => {
    const across = 'xyz'.indexOf(letter);
    const area = [1, 2].reduce((all, step) => all * (high[(across + step) % 3] - low[(across + step) % 3]), 1);
    return times(Math.round(area * density), () =>
      low.map((from, axis) => from + (high[axis] - from) * (axis === across ? Number(sign === '+') : random())),
    );
  });
}

export function shaken(points, deviation) {
  const random = seeded(5);
  return points.map((point) => point.map((part) => part + 2 * deviation * (random() + random() + random() - 1.5)));
}

export function hills(count = 5000) {
  const random = seeded(2);
  return times(count, () => [2 * random() - 1, 2 * random() - 1]).map(([x, y]) => [x, y, heightAt(x, y)]);
}

export const heightAt = (x, y) => 0.25 * Math.sin(4 * x) * Math.cos(3 * y);

/** What a scanner at `station` sees of the box around it, along rays in `ways`. */
export const seenFrom = (station, box, ways) =>
  ways.map((way) => {
    const reach = Math.min(...way.map((part, axis) => Math.abs((box[Number(part > 0)][axis] - station[axis]) / part)));
    return way.map((part, axis) => station[axis] + reach * part);
  });
