import { gridAt } from '../../src/compute/grid.ts';
import { writeVolume } from '../../src/formats/write/index.ts';
import { available } from '../support/tools.ts';
import { boxDistance, eachVoxel, volumeOf } from '../support/volumes.ts';
import { grid, levelSet, occupancy, placement, save, scratch } from './support.ts';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Box3 } from 'three';
import { VOXLoader } from 'three/examples/jsm/loaders/VOXLoader.js';
import { describe, expect, test } from 'vitest';
import readVox from 'vox-reader';

function filledOf(volume) {
  const filled: string[] = [];
  eachVoxel(volume, (value, _, index) => (volume.kind === 'sdf' ? value < 0 : value > 0) && filled.push(index.join()));
  return filled.toSorted();
}

test.each([levelSet, occupancy])('vox-reader finds the voxels of $kind', async (volume) => {
  const [bytes, sidecar] = await save(writeVolume(scratch('part.vox'), volume));
  const { xyzi } = readVox(Buffer.from(bytes));
  expect(xyzi.values.map(({ x, y, z }) => [x, y, z].join()).toSorted()).toEqual(filledOf(volume));
  expect(JSON.parse(Buffer.from(sidecar).toString())).toMatchObject(placement);
});

test('three.js puts a VOX scene longer than 256 together', async () => {
  const long = gridAt([0.5, 0.5, 0.5], 1, [531, 11, 13]);
  const volume = volumeOf(long, boxDistance([260, 2, 4], [265, 4, 7]));
  const { chunks, scene } = new VOXLoader().parse((await save(writeVolume(scratch('long.vox'), volume)))[0].buffer);
  expect(chunks.map(({ data }) => data.length / 4)).toEqual([251, 256, 13].map((length) => length * 4 * 8));
  // The loader turns z up into y up: (x, y, z) becomes (x, z, −y).
  const { min, max } = new Box3().setFromObject(scene);
  expect([min.toArray(), max.toArray()]).toEqual([
    [5, 3, -6],
    [525, 11, -2],
  ]);
});

test('an empty VOX file is refused', async () => {
  await expect(
    writeVolume(
      'a.vox',
      volumeOf(grid, () => 9),
    ),
  ).rejects.toThrow(/no voxel is inside/);
});

describe.skipIf(!available('octomap-tools', 'sh', '-c', 'command -v binvox2bt'))('OctoMap', () => {
  test.each([levelSet, occupancy])('finds the voxels of $kind in a binvox file', async (volume) => {
    // An octree's cells lie on the lattice of their size, so this grid does too.
    const { voxelSize } = grid;
    const origin = [-16.5, 40.5, 4.5].map((index) => index * voxelSize);
    const path = scratch('part.binvox');
    await save(writeVolume(path, { ...volume, grid: { ...grid, origin } }));
    execFileSync('binvox2bt', [path], { stdio: 'ignore' });
    execFileSync('bt2vrml', [`${path}.bt`], { stdio: 'ignore' });
    const found = [];
    for (const [, centre, side] of readFileSync(`${path}.bt.wrl`, 'utf8').matchAll(
      /translation (\S+ \S+ \S+)[^]*?size (\S+)/g,
    )) {
      const count = side / voxelSize;
      const low = centre.split(' ').map((value, axis) => (value - origin[axis]) / voxelSize - (count - 1) / 2);
      for (let n = 0; n < count ** 3; n++)
        found.push(low.map((index, axis) => Math.round(index) + (Math.floor(n / count ** axis) % count)).join());
    }
    expect(found.toSorted()).toEqual(filledOf(volume));
    expect(readFileSync(path, 'latin1')).toContain(
      `translate ${origin.map((value) => value - voxelSize / 2).join(' ')}\n`,
    );
  });
});
