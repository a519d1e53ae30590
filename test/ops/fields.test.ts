import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { fieldMath } from '../../src/field/field-math.ts';
import { volumeField } from '../../src/volume/ops/sample-volume.ts';
import { ballDistance, volumeOf } from '../support/volumes.ts';
import { describe, expect, test } from 'vitest';

const sample = (field, ...point) => field.sample(Float64Array.from(point), createTask(), { errors: true });
const valueOf = async (field, ...point) => (await sample(field, ...point)).values[0];

describe('Sample Volume', () => {
  const grid = gridAt([5e6, -1, -1], 0.25, [9, 10, 11]);
  const slope = volumeOf(grid, (x, y, z) => x - 5e6 + 2 * y + 4 * z, { kind: 'potential' });

  test('is exact for a linear field, up to the last voxel', async () => {
    expect(await valueOf(volumeField(slope, 'linear'), 5e6 + 1.9, 0.8, 0.1)).toBeCloseTo(3.9, 5);
    expect(await valueOf(volumeField(slope, 'linear'), 5e6 + 2, 1.25, 1.5)).toBe(10.5);
    expect(await valueOf(volumeField(slope, 'nearest'), 5e6 + 1.9, 0.8, 0.1)).toBe(3.5);
    expect(await valueOf(volumeField(slope, 'linear'), 0, 0, 0)).toBe(0);
  });

  test('carries a full distance on beyond the grid, and clamps a narrow one', async () => {
    const ball = (band) =>
      volumeField(volumeOf(gridAt([-1, -1, -1], 0.25, grid.size), ballDistance(0.5), { band }), 'linear');
    expect(await valueOf(ball(Infinity), 100, 0, 0)).toBe(99.5);
    expect(await valueOf(ball(3), 100, 0, 0)).toBe(0.75);
  });
});

describe('Field Math', () => {
  const constant = (value, error, quantity = 'sdf', corner = 0) => ({
    quantity,
    bounds: { min: [corner, 0, 0], max: [corner + 1, 1, 1] },
    width: 1,
    steepness: quantity === 'sdf' ? 1 : Infinity,
    stochastic: true,
    sample: async () => ({ values: Float32Array.of(value), errors: Float32Array.of(error) }),
  });

  test.each([
    ['add', -4, 0.75, 'value'],
    ['subtract', -8, 0.75, 'value'],
    ['multiply', -12, 2.5, 'value'],
    ['divide', -3, 0.625, 'value'],
    ['minimum', -6, 0.5, 'sdf'],
    ['maximum', 2, 0.25, 'sdf'],
    ['absolute', 6, 0.5, 'udf'],
    ['negate', 6, 0.5, 'sdf'],
  ])('%s gives its value, error and quantity', async (operation, value, error, quantity) => {
    const field = fieldMath(operation, constant(-6, 0.5), constant(2, 0.25));
    expect(await sample(field, 0, 0, 0)).toEqual({ values: Float32Array.of(value), errors: Float32Array.of(error) });
    expect(field.quantity).toBe(quantity);
  });

  test('stays finite', async () => {
    expect(await valueOf(fieldMath('divide', constant(1, 0), 0), 0, 0, 0)).toBe(0);
    expect(Number.isFinite(await valueOf(fieldMath('multiply', constant(1e30, 0), 1e30), 0, 0, 0))).toBe(true);
  });

  test('has bounds that hold the result', () => {
    expect(fieldMath('subtract', constant(0, 0), 2).bounds).toEqual({ min: [-2, -2, -2], max: [3, 3, 3] });
    expect(fieldMath('add', constant(0, 0, 'winding'), constant(0, 0, 'winding', 4))).toMatchObject({
      quantity: 'winding',
      bounds: { min: [0, 0, 0], max: [5, 1, 1] },
    });
  });
});
