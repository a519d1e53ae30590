import { describe, expect, test } from 'vitest';
import { createTask } from '../../src/core/task.ts';
import { boundsOf } from '../../src/geometry/bounds.ts';
import { frameOf, toLocal } from '../../src/geometry/frame.ts';
import { countUp } from '../../src/geometry/gather.ts';
import { repair } from '../../src/geometry/repair.ts';
import { heapedAmong } from '../../src/geometry/repair/heaps.ts';
import { transformGeometry } from '../../src/geometry/transform-geometry.ts';
import { bodyOf } from '../../src/solid/auto/body.ts';
import { cpuCompute } from '../support/compute.ts';
import { box, join, keepFaces, reversed, seeded } from '../support/shapes.ts';
import { enclosedVolume } from '../support/volumes.ts';

const compute = cpuCompute();
const task = createTask();
const cube = (half, [x, y, z] = [0, 0, 0]) => box([x - half, y - half, z - half], [x + half, y + half, z + half]);

/** Cubes of volume 1 that lie all over each other. */
function heapOf(count) {
  const random = seeded(4);
  const draw = (scale) => [0, 1, 2].map(() => scale * (random() - 0.5));
  return Array.from({ length: count }, () =>
    transformGeometry(cube(0.5), { rotation: draw(360), translation: draw(1.5) }),
  );
}
const someReversed = (parts) => parts.map((part, n) => (n % 5 === 0 ? reversed(part) : part));
const foam = [
  cube(7),
  ...Array.from({ length: 13 ** 3 }, (_, n) =>
    reversed(
      cube(
        0.4,
        [n % 13, Math.floor(n / 13) % 13, Math.floor(n / 169)].map((step) => step - 6),
      ),
    ),
  ),
];
/** It encloses 0.875, in parts that are smaller than those of a heap. */
const hollow = [cube(0.5, [4, 0, 0]), reversed(cube(0.25, [4, 0, 0]))];

describe('rays from surfaces', () => {
  // A box without a lid, and a closed one around it.
  const scene = join(
    keepFaces(box(), (_, face) => face < 10),
    cube(2),
  );
  const ofFace = countUp(22).map((face) => Number(face >= 10));
  const surfaces = {
    ofFace,
    signs: new Int8Array(22).fill(1),
    areas: Float64Array.of(20, 96),
    counts: Uint32Array.of(1000, 50),
  };
  const escapes = (...values) => compute.repair.withRays(scene, task, (rays) => rays.countEscapes(...values));

  test('reach the open only from the outside of the outer box', async () => {
    expect([...(await escapes(surfaces))]).toEqual([0, 0, 50, 0]);
    expect([...(await escapes({ ...surfaces, signs: surfaces.signs.map(() => -2) }))]).toEqual([0, 0, 0, 50]);
  });

  test('pass through other shells, and then see a fifth of the sky through a missing lid', async () => {
    const [front, back] = await escapes(surfaces, { ofFace, ofSurface: Uint32Array.of(0, 1) });
    expect(front).toBe(1000);
    expect(back / 1000).toBeCloseTo(0.2, 1);
  });

  test('are the same where the first hit is asked for, however large the leaves of the tree', async () => {
    for (const more of [[], foam.slice(1).map((part) => transformGeometry(part, { translation: [20, 0, 0] }))]) {
      const all = join(scene, ...more);
      const [faces, around] = [all.triangles.length / 3, frameOf(boundsOf(all))];
      const listed = {
        ...surfaces,
        ofFace: countUp(faces).map((face) => Number(face >= 10)),
        signs: new Int8Array(faces).fill(1),
      };
      const mesh = { kind: 'triangles', positions: toLocal(around, all.positions), triangles: all.triangles };
      const { hits } = await compute.repair.firstHits(all, listed, around, mesh, task);
      const [, back] = await escapes(surfaces, { ofFace, ofSurface: Uint32Array.of(0, 1) });
      expect(hits.filter((hit, ray) => ray < 2000 && ray % 2 === 1 && hit >> 1 >= 10)).toHaveLength(back);
    }
  });
});

describe('heaps of overlapping parts', () => {
  const heaped = (parts) =>
    heapedAmong(countUp(parts.length), parts.map(boundsOf), (part) => Math.abs(enclosedVolume(parts[part])));

  test('are told from a foam, and from what stands beside them', () => {
    expect(heaped(foam)).toHaveLength(0);
    const found = heaped([...hollow, ...heapOf(1000)]);
    expect(found.length).toBeGreaterThan(950);
    expect(found[0]).toBeGreaterThan(1);
  });

  test('every cavity of a foam stays, and is turned with it', async () => {
    for (const given of [join(...foam), reversed(join(...foam))])
      expect(enclosedVolume(await repair(given, compute.repair, task))).toBeCloseTo(14 ** 3 - (13 * 0.8) ** 3, 6);
  });

  test('Repair tests a bounded number of them, and keeps a cavity beside them', async () => {
    let tests = 0;
    const counting = (rays) => ({
      ...rays,
      async nestingOf(...values) {
        const nesting = await rays.nestingOf(...values);
        return { ...nesting, surroundingsOf: (...words) => (tests++, nesting.surroundingsOf(...words)) };
      },
    });
    const kernels = {
      ...compute.repair,
      withRays: (mesh, part, work) => compute.repair.withRays(mesh, part, (rays) => work(counting(rays))),
    };
    const notes = [];
    const noting = createTask({ onNote: (text) => notes.push(text) });
    const result = await repair(join(...hollow, ...someReversed(heapOf(2000))), kernels, noting);
    expect(notes.join()).toMatch(/parts lie in a heap/);
    expect(tests).toBeGreaterThan(0);
    expect(tests).toBeLessThan(600);
    expect(enclosedVolume({ ...result, triangles: result.triangles.subarray(0, 72) })).toBeCloseTo(0.875, 9);
    // Only a part that was tested can stay as a cavity, and a fifth of them are reversed.
    expect(enclosedVolume(result)).toBeGreaterThan(2000 - (2 * 600) / 5);
  });

  test('the rule auto casts no more rays for more of them, turns them, and keeps a cavity beside them', async () => {
    for (const count of [1000, 3000]) {
      let rays = 0;
      const notes = [];
      const firstHits = async (...values) => {
        const result = await compute.repair.firstHits(...values);
        rays += result.hits.length;
        return result;
      };
      const { faces, surface } = await bodyOf(
        join(...hollow, ...someReversed(heapOf(count))),
        { winding: { method: 'auto', tolerance: 0 }, repairs: true },
        { ...compute, repair: { ...compute.repair, firstHits } },
        createTask({ onNote: (text) => notes.push(text) }),
      );
      expect(notes.join()).toMatch(/parts lie in a heap/);
      const volumeOf = (triangles) =>
        enclosedVolume({ positions: faces.positions, triangles }) * surface.frame.unit ** 3;
      expect(rays).toBeGreaterThan(0);
      expect(rays).toBeLessThan(80 * 48);
      expect(volumeOf(faces.triangles.subarray(0, 72))).toBeCloseTo(0.875, 3);
      expect(volumeOf(faces.triangles)).toBeGreaterThan(count - 40);
    }
  });
});
