import { describe, expect, test } from 'vitest';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { enclose } from '../../src/field/enclose.ts';
import { growthOf } from '../../src/field/extent.ts';
import { fieldMath } from '../../src/field/field-math.ts';
import { beamLatticeField, gyroidField } from '../../src/field/lattices.ts';
import { mapRange } from '../../src/field/map-range.ts';
import { mixFields } from '../../src/field/mix.ts';
import { noiseFields } from '../../src/field/noise.ts';
import { primitiveField } from '../../src/field/primitives.ts';
import { displaceField, transformField } from '../../src/field/transform-field.ts';
import { lengthField, positionFields } from '../../src/field/vectors.ts';
import { volumeField } from '../../src/volume/ops/sample-volume.ts';
import { seeded } from '../support/shapes.ts';
import { ballDistance, boxDistance, volumeOf } from '../support/volumes.ts';

const task = createTask();
const at = async (field, ...points) => [...(await field.sample(Float64Array.from(points), task)).values];
const close = (...values) => values.map((value) => expect.closeTo(value, 5));
const primitive = (shape, more) =>
  primitiveField({ shape, centre: [0, 0, 0], radius: 1, height: 2, tubeRadius: 0.25, size: [2, 4, 6], ...more });
const noise = (more) => noiseFields({ size: 1, amplitude: 0.3, detail: 1, roughness: 0.5, seed: 0, ...more });
const still = { translation: [0, 0, 0], rotation: [0, 0, 0], scale: [1, 1, 1] };
const { position, x, z } = positionFields();
const scattered = (random, count, side) => Float64Array.from({ length: 3 * count }, () => side * (random() - 0.5));

test.each([
  ['sphere', [3, 4, 0], 4, -1],
  ['box', [4, 6, 0], 5, -1],
  ['cylinder', [0, 4, 5], 5, -1],
  ['capsule', [3, 0, -5], 4, -1],
  ['torus', [0, 4, 4], 4.75, 0.75],
  ['plane', [9, 9, -2], -2, 0],
])('a %s has its exact distance, also far from the origin', async (shape, [u, v, w], away, middle) => {
  expect(await at(primitive(shape, { centre: [5e6, 0, 0] }), 5e6 + u, v, w, 5e6, 0, 0)).toEqual(close(away, middle));
});

test('what cannot be made is refused', () => {
  expect(() => primitive('box', { size: [1, 0, 1] })).toThrow(/three sides above 0/);
  expect(() => primitive('torus', { tubeRadius: 2 })).toThrow(/more than the torus's radius/);
  expect(() => mapRange(x, { fromMin: 1, fromMax: 1, toMin: 0, toMax: 1, ends: 'clamp' })).toThrow(/no range/);
  expect(() => transformField(x, { ...still, scale: [1, 0, 1] })).toThrow(/flattens/);
  expect(() => displaceField(x, z)).toThrow(/needs a vector/);
});

describe('lattices', () => {
  const corners = Array.from({ length: 8 }, (_, n) => [n >> 2, (n >> 1) & 1, n & 1]);
  const faces = [0, 1, 2].flatMap((axis) => [0, 1].map((end) => [0.5, 0.5, 0.5].with(axis, end)));
  const apart = (a, b) => Math.hypot(...a.map((part, axis) => part - b[axis]));

  test.each([
    ['cubic', corners, 1],
    ['body-centred', [...corners, [0.5, 0.5, 0.5]], Math.sqrt(0.75)],
    ['octet', [...corners, ...faces], Math.SQRT1_2],
  ])('%s beams join the nearest of their nodes', async (pattern, nodes, length) => {
    const beams = nodes.flatMap((a) => nodes.filter((b) => Math.abs(apart(a, b) - length) < 1e-9).map((b) => [a, b]));
    const field = beamLatticeField(pattern, { cellSize: 2, thickness: 0.2 });
    const random = seeded(1);
    for (let n = 0; n < 100; n++) {
      const point = [random(), random(), random()];
      const toAxes = beams.map(([a, b]) => {
        const t = a.reduce((sum, part, axis) => sum + (point[axis] - part) * (b[axis] - part), 0) / length ** 2;
        return apart(
          point,
          a.map((part, axis) => part + Math.min(Math.max(t, 0), 1) * (b[axis] - part)),
        );
      });
      expect(await at(field, ...point.map((part) => 2 * part - 6))).toEqual(close(2 * Math.min(...toAxes) - 0.1));
    }
  });

  test("a gyroid's wall fills its thickness times the surface's area of 3.092 a cell", async () => {
    const { values } = await gyroidField({ cellSize: 1, thickness: 0.06 }).sample(
      scattered(seeded(2), 200_000, 3),
      task,
    );
    expect(values.filter((value) => value < 0).length / values.length / (3.092 * 0.06)).toBeCloseTo(1, 1.3);
  });
});

test('noise follows its seed, and uses its amplitude', async () => {
  const points = scattered(seeded(3), 2000, 20);
  const [first, again, other] = await Promise.all([0, 0, 1].map((seed) => at(noise({ seed }).field, ...points)));
  expect(first).toEqual(again);
  expect(first).not.toEqual(other);
  expect(Math.max(...first)).toBeGreaterThan(0.25);
  expect(new Set(await at(noise().vector, 0.3, 0.2, 0.1)).size).toBe(3);
});

test.each([
  ['clamp', [10, 7.5, 0]],
  ['smooth', [10, 8.4375, 0]],
  ['extend', [15, 7.5, -5]],
])('Map Range with the ends at %s', async (ends, expected) => {
  const field = mapRange(x, { fromMin: 1, fromMax: 3, toMin: 10, toMax: 0, ends });
  expect(await at(field, 0, 0, 0, 1.5, 0, 0, 4, 0, 0)).toEqual(expected);
});

test('Mix and Field Math work on each part of a vector', async () => {
  expect(await at(mixFields(position, x, z), 1, 3, 0.25, 1, 3, 7)).toEqual([1, 2.5, 0.4375, 1, 1, 1]);
  expect(await at(fieldMath('multiply', z, position), 1, 2, 3)).toEqual([3, 6, 9]);
  expect(await at(lengthField(position), 2, -3, 6)).toEqual([7]);
});

test('a transformed distance is the distance to the transformed solid', async () => {
  const field = transformField(primitive('box'), { translation: [10, 0, 0], rotation: [90, 0, 90], scale: [-2, 2, 2] });
  expect(field).toMatchObject({ quantity: 'sdf', bounds: { min: [4, -2, -4], max: [16, 2, 4] } });
  expect(await at(field, 19, 6, 0, 10, 0, 3)).toEqual(close(5, -1));
  expect(transformField(x, still)).toBe(x);
  expect(transformField(primitive('box'), { ...still, scale: [1, 2, 1] }).quantity).toBe('value');
});

test('a field that is used twice is sampled once', async () => {
  let calls = 0;
  const ball = primitive('sphere');
  let field = { ...ball, sample: (...asked) => (calls++, ball.sample(...asked)) };
  for (let depth = 0; depth < 40; depth++) field = fieldMath('maximum', field, fieldMath('multiply', field, 1));
  expect(await at(field, 3, 0, 0)).toEqual([2]);
  expect((await enclose(field, Float64Array.of(3, 0, 0), 1, task)).low[0]).toBeCloseTo(1, 1);
  expect(calls).toBe(1);
});

test('only what leaves a solid as it is keeps its faces', () => {
  const a = { ...primitive('sphere'), solid: async () => ({}) };
  const kept = [
    ['multiply', 1],
    ['divide', 3],
    ['add', a],
    ['maximum', fieldMath('add', a, a)],
    ['subtract', 0],
  ];
  const lost = [
    ['multiply', -1],
    ['multiply', 0],
    ['multiply', a],
    ['add', 0.1],
    ['subtract', a],
    ['negate', 0],
    ['absolute', 0],
    ['minimum', primitive('box')],
    ['maximum', 0],
  ];
  for (const [operation, b] of kept) expect(fieldMath(operation, a, b).solid).toBe(a.solid);
  for (const [operation, b] of lost) expect(fieldMath(operation, a, b).solid).toBeUndefined();
});

/** A formula of any fields, a few nodes deep. */
function randomField(random, depth) {
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const some = (from, to) => from + (to - from) * random();
  const three = (from, to) => [0, 1, 2].map(() => some(from, to));
  const next = () => randomField(random, depth - 1);
  if (depth === 0) {
    const pattern = { cellSize: some(0.5, 3), thickness: 0.1 };
    const solid = () =>
      primitive(pick('sphere', 'box', 'cylinder', 'capsule', 'torus', 'plane'), { centre: three(-1, 1) });
    return pick(
      solid,
      solid,
      solid,
      () => z,
      () => lengthField(position),
      () => gyroidField(pattern),
      () => noise({ detail: pick(1, 3) }).field,
      () => beamLatticeField(pick('cubic', 'body-centred', 'octet'), pattern),
    )();
  }
  const math = () =>
    fieldMath(
      pick('add', 'subtract', 'multiply', 'divide', 'minimum', 'maximum', 'absolute', 'negate'),
      next(),
      random() < 0.4 ? some(-2, 2) : next(),
    );
  return pick(
    math,
    math,
    math,
    math,
    () => mixFields(next(), next(), random() < 0.5 ? random() : next()),
    () =>
      mapRange(next(), {
        fromMin: some(-1, 1),
        fromMax: 1.5,
        toMin: some(-1, 1),
        toMax: some(-1, 1),
        ends: pick('clamp', 'smooth', 'extend'),
      }),
    () =>
      transformField(next(), {
        translation: three(-1, 1),
        rotation: three(0, 360),
        scale: pick(three(0.5, 2), [-2, 2, 2]),
      }),
    () => displaceField(next(), noise({ size: pick(0.5, 8) }).vector),
  )();
}

/** Counts the points at which what a field says of itself is untrue. */
async function untruths(field, random, count) {
  const radius = 10 ** (2 * random() - 2);
  const centres = scattered(random, count, 12);
  const near = centres.map((part) => part + (radius / Math.sqrt(3)) * (random() < 0.5 ? -1 : 1));
  const [here, there] = [(await field.sample(centres, task)).values, (await field.sample(near, task)).values];
  const { low, high } = await enclose(field, centres, radius, task);
  const [least, most] = field.range ?? [-Infinity, Infinity];
  const { bounds, overhang = 0 } = field;
  const toBounds =
    bounds &&
    boxDistance(
      bounds.max.map((end, axis) => (end - bounds.min[axis]) / 2),
      bounds.max.map((end, axis) => (end + bounds.min[axis]) / 2),
    );
  const found = { span: 0, range: 0, steepness: 0, growth: 0 };
  there.forEach((value, n) => {
    const slack = 1e-5 * (1 + Math.abs(value));
    const past = bounds ? toBounds(...near.subarray(3 * n, 3 * n + 3)) - overhang : 0;
    if (!(value >= low[n] - slack && value <= high[n] + slack)) found.span++;
    if (!(value >= least - slack && value <= most + slack)) found.range++;
    if (!(Math.abs(value - here[n]) <= field.steepness * radius + slack)) found.steepness++;
    if (growthOf(field) > 0 && past > 0 && value < growthOf(field) * past - slack) found.growth++;
  });
  return found;
}

const none = { span: 0, range: 0, steepness: 0, growth: 0 };

test('what any formula says of itself is true', async () => {
  for (let seed = 0; seed < 600; seed++) {
    const random = seeded(seed);
    expect({ seed, ...(await untruths(randomField(random, seed % 4), random, 500)) }).toEqual({ seed, ...none });
  }
});

test.each(['sdf', 'occupancy'])('a sampled %s stays within what it encloses', async (kind) => {
  const valueAt = kind === 'sdf' ? ballDistance(3.8) : (...point) => +(ballDistance(3.8)(...point) < 0);
  const field = volumeField(volumeOf(gridAt([-4, -4, -3], 0.125, [65, 61, 50]), valueAt, { kind }), 'linear');
  for (let seed = 0; seed < 5; seed++) expect((await untruths(field, seeded(seed), 3000)).span).toBe(0);
  const { low, high } = await enclose(field, Float64Array.of(0, 0, 0), 0.5, task);
  expect(low).toEqual(high);
});
