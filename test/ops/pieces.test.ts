import { describe, expect, test } from 'vitest';
import { voxelReader } from '../../src/compute/cells.ts';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { DisjointSets } from '../../src/geometry/disjoint-sets.ts';
import { gridOver } from '../../src/solid/grid.ts';
import { volumeToMesh } from '../../src/volume/mesh/marching-cubes.ts';
import { findPieces, keepPieces, largestPieces } from '../../src/volume/ops/pieces.ts';
import { contentBounds, resampleVolume, windowOver } from '../../src/volume/ops/regrid.ts';
import { cpuCompute } from '../support/compute.ts';
import { seeded } from '../support/shapes.ts';
import { ballDistance, eachVoxel, enclosedVolume, volumeOf } from '../support/volumes.ts';

const { voxels: kernels, meshing } = cpuCompute(1);
const task = createTask();
const grid = gridAt([-1.3, -1.2, -1.25], 0.05, [70, 48, 51]);
const [large, small, speck] = [ballDistance(1), ballDistance(0.4, [1.55, 0, 0]), ballDistance(0.06, [1.5, 1, 1])];
const three = (...at) => Math.min(large(...at), small(...at), speck(...at));

/** The largest error of the distances, in voxels. */
function worstError(volume, distance) {
  let worst = 0;
  eachVoxel(volume, (value, at) => {
    const expected = Math.min(Math.max(distance(...at), volume.inside), volume.outside);
    worst = Math.max(worst, Math.abs(value - expected));
  });
  return worst / volume.grid.voxelSize;
}

describe('pieces', () => {
  test.each([3, Infinity])('are kept by rank or size, with distances to them alone (band %d)', async (band) => {
    const volume = { ...volumeOf(grid, three, { band }), source: {}, channels: [] };
    const pieces = await findPieces(volume, task);
    expect(pieces.voxels).toHaveLength(3);
    expect(largestPieces(pieces, Infinity, 27).size).toBe(2);
    const kept = largestPieces(pieces, 1, 0);
    const largest = await keepPieces(volume, pieces, (piece) => kept.has(piece), kernels, task);
    expect(worstError(largest, large)).toBeLessThan(0.2);
    expect(largest.source).toBe(volume.source);
    expect(largest.channels).toBe(volume.channels);
    const rest = await keepPieces(volume, pieces, (piece) => !kept.has(piece), kernels, task);
    expect(worstError(rest, (...at) => Math.min(small(...at), speck(...at)))).toBeLessThan(0.5);
  });

  test.each([1, 2, 3])('of sparse noise are those of its mesh (seed %i)', async (seed) => {
    const random = seeded(seed);
    const noise = volumeOf(gridAt([0, 0, 0], 1, [17, 12, 19]), () => random() - 0.1);
    const { positions, triangles } = await volumeToMesh(noise, meshing);
    const shells = new DisjointSets(positions.length / 3);
    triangles.forEach((vertex, at) => shells.join(vertex, triangles[at - (at % 3)]));
    expect((await findPieces(noise, task)).voxels).toHaveLength(shells.label().count);
  });
});

describe('resampling', () => {
  const ball = { ...volumeOf(grid, large), source: {}, channels: [] };

  test.each([
    [7, 3],
    [25, 3],
    [25, Infinity],
    [64, 5],
  ])('gives a ball its distances at resolution %i with a band of %d', async (resolution, band) => {
    const target = gridOver(contentBounds(ball), { resolution, voxelSize: 0, padding: 3 });
    expect(target.voxelSize * resolution).toBeCloseTo(2, 2);
    const moved = await resampleVolume(ball, target, band, kernels, task);
    expect(moved).toMatchObject({ band, source: undefined, channels: [] });
    expect(worstError(moved, large)).toBeLessThan(0.25);
  });

  test.each(['sdf', 'occupancy', 'fog'])('keeps the values and the source of a cropped %s', async (kind) => {
    const valueAt = {
      sdf: large,
      occupancy: (...at) => +(large(...at) < 0),
      fog: (...at) => Math.max(-large(...at), 0),
    };
    const volume = { ...volumeOf(grid, valueAt[kind], { kind }), source: {} };
    const window = windowOver(grid, { min: [0.01, -0.5, -1.1], max: [1.2, 0.5, 0] }, 0);
    expect(window).toMatchObject({ min: [27, 14, 3], size: [24, 21, 23] });
    const cropped = await resampleVolume(volume, window, 3, kernels, task);
    const read = voxelReader(volume);
    let changed = 0;
    eachVoxel(cropped, (value, _, [x, y, z]) => (changed += +(value !== read(x + 27, y + 14, z + 3))));
    expect(changed).toBe(0);
    expect(cropped.kind).toBe(kind);
    expect(cropped.source).toBe(volume.source);
  });

  test('keeps occupancy 0 or 1', async () => {
    const volume = volumeOf(grid, (...at) => +(large(...at) < 0), { kind: 'occupancy' });
    const target = gridOver(contentBounds(volume), { resolution: 55, voxelSize: 0, padding: 9 });
    const moved = await resampleVolume(volume, target, 3, kernels, task);
    expect(new Set(moved.values)).toEqual(new Set([0, 1]));
    expect(enclosedVolume(await volumeToMesh(moved, meshing)) / ((4 / 3) * Math.PI)).toBeCloseTo(1, 1.5);
  });

  test('refuses a reversed box', () => {
    expect(() => windowOver(grid, { min: [1, 0, 0], max: [0, 1, 1] }, 0)).toThrow(/reversed/);
  });
});
