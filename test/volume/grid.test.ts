import { expect, test } from 'vitest';
import { checkDense, gridOver } from '../../src/solid/grid.ts';

const bounds = { min: [-1, 0.1, 5], max: [1, 1.2, 5] };

test('a resolution spans the longest side exactly, with voxel faces on the low corner', () => {
  const grid = gridOver(bounds, { resolution: 8, voxelSize: 0, padding: 3 });
  expect(grid).toMatchObject({
    voxelSize: 0.25,
    min: [-3, -3, -3],
    size: [14, 11, 7],
    origin: [-1.625, expect.closeTo(-0.525), 4.375],
  });
});

test('a voxel size puts centres on one lattice', () => {
  const grid = gridOver(bounds, { resolution: 8, voxelSize: 0.3, padding: 0 });
  expect(grid.origin.map((value) => value / 0.3)).toEqual([-3.5, 0.5, 16.5].map((value) => expect.closeTo(value)));
  expect(grid.size).toEqual([8, 4, 1]);
});

test('rounding at survey coordinates adds no voxel', () => {
  const far = { min: [500000.1, 5000000.1, 0], max: [500002.1, 5000002.1, 2] };
  expect(gridOver(far, { resolution: 96, voxelSize: 0, padding: 0 }).size).toEqual([96, 96, 96]);
});

test('grids past the limits are refused by name', () => {
  expect(() => gridOver(bounds, { resolution: 9000, voxelSize: 0, padding: 3 })).toThrow(/resolution of 9000.*limit/);
  expect(() => gridOver(bounds, { resolution: 8, voxelSize: 1e-9, padding: 3 })).toThrow(/limit of 8448 a side/);
  expect(() => checkDense({ size: [600, 600, 600] })).toThrow(/dense grid of 600 × 600 × 600/);
  expect(() => gridOver({ min: [1, 1, 1], max: [1, 1, 1] }, { resolution: 8, voxelSize: 0, padding: 3 })).toThrow(
    /single point/,
  );
});
