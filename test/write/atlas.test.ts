import { afterEach, expect, test, vi } from 'vitest';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { Heap } from '../../src/cpu/heap.ts';
import { attribute } from '../../src/geometry/attributes.ts';
import { cutOut } from '../../src/volume/channels/cut-out.ts';
import { cpuCompute } from '../support/compute.ts';
import { box, join } from '../support/shapes.ts';
import { boxDistance, volumeOf } from '../support/volumes.ts';
import { BLACK, BLUE, painted, RED, sampled, textured, withSurface } from './painted.ts';

const compute = cpuCompute();
const cube = volumeOf(gridAt([-1.4375, -1.4375, -1.4375], 0.125, [24, 24, 24]), boxDistance([1, 1, 1]));
const WHITE = [255, 255, 255];
const isOnIsland = (x, y, left) => x >= left && x < left + 200 && y >= 150 && y < 350;
/** A black island and a red one on white, with no margin around them. A voxel spans 12 texels. */
const islands = textured(512, (x, y) => (isOnIsland(x, y, 30) ? BLACK : isOnIsland(x, y, 290) ? RED : WHITE));

/** A box whose top and bottom lie on the square of 200 texels that begins at this column. Its sides are lines on that one's rim. */
function boxOn(left, wrap = 'clamp', material = islands, shape = box()) {
  const geometry = painted([shape, { ...material, texture: { ...material.texture, wrap: [wrap, wrap] } }]);
  const [ofFace, { values }] = geometry.attributes;
  const uv = values.map((share, at) => ((at % 2 ? 150 : left) + 0.1 + 199.8 * share) / 512);
  return { ...geometry, attributes: [ofFace, attribute('point', 'uv', uv, 2)] };
}

const RIM = [-0.99, 0, 0.99].flatMap((x) => [-0.99, 0.99].map((y) => [x, y, 0.97]));
const coloursOf = async (geometry, points = RIM) =>
  sampled(await withSurface(compute, cube, geometry), 'colour', ...points);

afterEach(() => void vi.restoreAllMocks());

test.each([
  ['clamp', 30],
  ['repeat', 30 - 1024],
  ['mirror', 1024 - 230],
])('the background of an atlas does not bleed into the rim of an island, with the wrap %s', async (wrap, left) => {
  expect(Math.max(...(await coloursOf(boxOn(left, wrap))).flat())).toBeLessThan(2);
});

test('two meshes on one image each keep their own island', async () => {
  expect(Math.max(...(await coloursOf(boxOn(30))).flat())).toBeLessThan(2);
  expect(await coloursOf(boxOn(290))).toEqual(RIM.map(() => RED));
});

test('a face that is one point of a palette has that texel', async () => {
  const geometry = boxOn(
    0,
    'clamp',
    textured(512, (x, y) => (x === 7 && y === 7 ? BLUE : WHITE)),
  );
  geometry.attributes[1].values.fill(7.5 / 512);
  expect(await coloursOf(geometry)).toEqual(RIM.map(() => BLUE));
});

test('faces that cover an image many times over, or beyond all numbers, still get its colours', async () => {
  const heap = boxOn(290, 'repeat', islands, join(...Array.from({ length: 40 }, () => box())));
  expect(await coloursOf(heap, [[0, 0, 0.97]])).toEqual([RED]);
  for (const far of [1e9, Infinity, NaN]) {
    const geometry = boxOn(290, 'repeat', islands, join(box([-0.1, -0.1, -0.1], [0.1, 0.1, 0.1]), box()));
    geometry.attributes[1].values.fill(far, 0, 2);
    expect(await coloursOf(geometry, [[0, 0, 0.97]])).toEqual([RED]);
  }
});

test('materials that cut out by one image share its table, unless their cut-offs differ', async () => {
  const { texture } = textured(4, (x) => [...RED, x < 2 ? 100 : 255]);
  let reads = 0;
  const texels = new Proxy(texture.image.texels, { get: (bytes, at) => (reads++, bytes[at]) });
  const image = { ...texture.image, texels };
  const readsFor = async (...cutOffs) => {
    reads = 0;
    const material = (cutOff) => ({ name: '', colour: [1, 1, 1, 1], texture: { ...texture, image }, cutOff });
    await cutOut(painted(...cutOffs.map((cutOff) => [box(), material(cutOff)])), 0.01, createTask());
    return reads;
  };
  const one = await readsFor(0.2);
  expect([one, await readsFor(0.2, 0.2, 0.2), await readsFor(0.2, 0.3)]).toEqual([16, 16, 32]);
});

test('colouring that is cancelled again and again leaves no more in the heap than once', async () => {
  const [allocate, free] = [vi.spyOn(Heap.prototype, 'allocate'), vi.spyOn(Heap.prototype, 'free')];
  const blocksAfter = async (cancels) => {
    const { channels } = await withSurface(compute, cube, boxOn(30));
    const deep = Float64Array.of(0, 0, 0.3);
    for (let pauses = 0; pauses < cancels; pauses++) {
      let left = pauses;
      const task = createTask();
      const pause = async () => {
        if (left-- <= 0) throw new Error('cancelled');
      };
      const stopping = Object.assign(task, { pause, part: () => stopping });
      await channels[0].sample(deep, stopping).catch(() => {});
    }
    await channels[0].sample(deep, createTask());
    return allocate.mock.calls.length - free.mock.calls.length;
  };
  const undisturbed = await blocksAfter(0);
  expect(await blocksAfter(60)).toBe(undisturbed);
});
