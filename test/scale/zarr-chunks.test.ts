// The frames are read by the reference Zstandard library, which zarrita brings.
import { expect, test } from 'vitest';
import { registry } from 'zarrita';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { toHalves } from '../../src/formats/write/half.ts';
import { cpuCompute } from '../support/compute.ts';
import { seeded } from '../support/shapes.ts';
import { ballDistance, volumeOf } from '../support/volumes.ts';

const [{ zarr }, alone] = [cpuCompute(), cpuCompute(1)];
const task = createTask();
const zstd = (await registry.get('zstd')()).fromConfig({ level: 1 });
const chunk = gridAt([0, 0, 0], 1, [32, 32, 32]);
const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const floatsOf = async (frame) => new Float32Array((await zstd.decode(frame)).slice().buffer);
const clamped = (value) => Math.min(Math.max(value, -3), 3);

/** Each gives a voxel's value, and has the most that its frame may be of the reference library's. */
const patterns = {
  'a band around a ball': [(x, y, z) => clamped(ballDistance(40, [-9, -7, -12])(x, y, z)), 1.1],
  'a wall along the rows': [(x) => clamped(x - 11.3), 2],
  'a wall at 45°': [(x, y, z) => clamped(0.577 * (x + y - z) - 9), 2],
  'noise in every bit': [(x, y, z, random) => (random() - 0.5) * 2 ** Math.floor(28 * random() - 13), 1.05],
  'two values at random': [(x, y, z, random) => 1 + (random() < 0.5), 2],
  'runs of every length': [(x, y, z) => 2 + (Math.floor(Math.sqrt(x + 32 * y + 1024 * z)) % 199), 2],
  'rare values among common ones': [(x, y, z, random) => Math.floor(-2 * Math.log(1 - random())) + random() / 9, 1.1],
  'one odd voxel': [(x, y, z) => (x + y + z === 93 ? 7 : 2), 2],
};

test.each(Object.keys(patterns))('%s is read back as floats, halves and bytes', async (name) => {
  const [valueAt, most] = patterns[name];
  const random = seeded(5);
  const values = Float32Array.from({ length: 32 ** 3 }, (_, n) => valueAt(n & 31, (n >> 5) & 31, n >> 10, random));
  const volume = volumeOf(chunk, (x, y, z) => values[x + 32 * y + 1024 * z], { kind: 'value' });
  for (const samples of [
    values,
    toHalves(values),
    Uint8ClampedArray.from(values, (value) => Math.floor(value + 0.5)),
  ]) {
    const [[frame]] = await zarr.packWindow(
      volume,
      { side: 32, levels: 1, sampleBytes: samples.BYTES_PER_ELEMENT },
      task,
    );
    expect(bytesOf(await zstd.decode(frame)).equals(bytesOf(samples))).toBe(true);
    // Short matches among bytes are chosen greedily, which costs up to a quarter.
    const bound = samples.BYTES_PER_ELEMENT === 1 ? Math.max(most, 1.3) : most;
    expect(frame.length).toBeLessThan(bound * (await zstd.encode(bytesOf(samples))).length + 64);
  }
});

test('mixtures of runs, repeats and noise are read back', async () => {
  for (let seed = 1; seed <= 24; seed++) {
    const random = seeded(seed);
    const [longest, kinds] = [2 ** (1 + (seed % 12)), 2 ** (1 + (seed % 8))];
    const bytes = new Uint8Array(32 ** 3);
    for (let at = 0; at < bytes.length;) {
      const back = [0, 0, 1, 32, 1024, Math.floor(at * random())][Math.floor(6 * random())];
      for (const end = Math.min(at + 1 + longest * random() ** 2, bytes.length); at < end; at++)
        bytes[at] = back > 0 && back <= at ? bytes[at - back] : kinds * random() ** 2;
    }
    const volume = volumeOf(chunk, (x, y, z) => bytes[x + 32 * y + 1024 * z], { kind: 'value' });
    for (const samples of [bytes, Float32Array.from(bytes)]) {
      const pyramid = { side: 32, levels: 1, sampleBytes: samples.BYTES_PER_ELEMENT };
      const [[frame]] = await zarr.packWindow(volume, pyramid, task);
      expect(bytesOf(await zstd.decode(frame)).equals(bytesOf(samples)), `seed ${seed}`).toBe(true);
    }
  }
});

const block = volumeOf(gridAt([0, 0, 0], 1, [101, 67, 45]), (x) => x - 70.5);
const pyramid = { side: 128, levels: 6, sampleBytes: 4 };

test('chunks that are outside are left out, and those inside share a frame', async () => {
  const [finest] = await zarr.packWindow(block, pyramid, task);
  expect(finest[0]).toBe(finest[1]);
  expect(new Set(await floatsOf(finest[0]))).toEqual(new Set([-3]));
  expect(finest[2]).not.toBe(finest[0]);
  expect([finest[3], finest[4 * 3], finest[16 * 2]]).toEqual([undefined, undefined, undefined]);
});

test('space beyond the grid never counts in a mean, down to a level of 4 voxels', async () => {
  const coarsest = await floatsOf((await zarr.packWindow(block, pyramid, task))[5][0]);
  const mean = Array.from({ length: 32 }, (_, n) => clamped(n + 64 - 70.5)).reduce((sum, value) => sum + value) / 32;
  for (const row of [0, 1, 2, 4, 5, 6]) expect([...coarsest.subarray(4 * row, 4 * row + 4)]).toEqual([-3, -3, mean, 3]);
});

test('the number of threads changes nothing', async () => {
  expect(await alone.zarr.packWindow(block, pyramid, task)).toEqual(await zarr.packWindow(block, pyramid, task));
});
