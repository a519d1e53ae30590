import { SKIN } from '../../src/compute/channel-kernels.ts';
import { gridAt } from '../../src/compute/grid.ts';
import { createTask } from '../../src/core/task.ts';
import { attribute } from '../../src/geometry/attributes.ts';
import { createGeometry } from '../../src/geometry/geometry.ts';
import { bakeDocument } from '../../src/graph/recipes/bake.ts';
import { carryChannels } from '../../src/volume/channels/carry.ts';
import { cutOut } from '../../src/volume/channels/cut-out.ts';
import { blocksOver, fillBlocks } from '../../src/volume/channels/fill.ts';
import { byteOf, LINEAR } from '../../src/volume/channels/srgb.ts';
import { cpuCompute } from '../support/compute.ts';
import { graph, memoryFiles, objOf, testEngine } from '../support/graphs.ts';
import { box, mesh, reversed, sphere } from '../support/shapes.ts';
import { ballDistance, boxDistance, volumeOf } from '../support/volumes.ts';
import { BLACK, BLUE, GREEN, GREY, painted, RED, sampled, textured, withSurface } from './painted.ts';
import { describe, expect, test } from 'vitest';

const compute = cpuCompute(1);
const gridOf = (side) =>
  gridAt(
    [0, 1, 2].map(() => -1.5 + 1.5 / side),
    3 / side,
    [side, side, side],
  );
const grid = gridOf(48);
const cubeDistance = boxDistance([1, 1, 1]);
const cube = volumeOf(grid, cubeDistance);
const filledCube = volumeOf(grid, (...at) => +(cubeDistance(...at) < 0), { kind: 'occupancy' });
const square = (half, z) =>
  mesh(
    [
      [-half, -half, z],
      [half, -half, z],
      [half, half, z],
      [-half, half, z],
    ],
    [[0, 1, 2, 3]],
  );
const quarters = textured(2, (x, y) => [RED, GREEN, BLUE, GREY][2 * y + x]);
const coloursOf = async (volume, geometry, ...points) =>
  sampled(await withSurface(compute, volume, geometry), 'colour', ...points);

describe('colour', () => {
  test('comes back from linear light as the byte that it was', () => {
    expect(Array.from(LINEAR, byteOf)).toEqual([...LINEAR.keys()]);
  });

  test.each([cube, filledCube])('of large texels stays crisp, at the surface of $kind and within', async (volume) => {
    const points = [0.97, 0.5].flatMap((z) => [
      [-0.1, -0.1, z],
      [0.1, -0.1, z],
      [-0.1, 0.1, z],
      [0.1, 0.1, z],
    ]);
    expect(await coloursOf(volume, painted([box(), quarters]), ...points)).toEqual([
      RED,
      GREEN,
      BLUE,
      GREY,
      RED,
      GREEN,
      BLUE,
      GREY,
    ]);
  });

  test('of a fine checker is its mean in linear light', async () => {
    const checker = textured(512, (x, y) => ((x ^ y) & 1 ? BLACK : [255, 255, 255]));
    const points = Array.from({ length: 20 }, (_, n) => [0.037 * n - 0.4, 0.021 * n, 0.97]);
    expect(new Set((await coloursOf(cube, painted([box(), checker]), ...points)).flat())).toEqual(new Set([188]));
  });

  test.each([
    ['repeat', RED],
    ['mirror', GREEN],
    ['clamp', GREEN],
  ])('follows the wrap %s', async (wrap, colour) => {
    const wide = painted([
      box([-1, -1, -1], [3, 1, 1]),
      { ...quarters, texture: { ...quarters.texture, wrap: [wrap, wrap] } },
    ]);
    expect(await coloursOf(volumeOf(grid, boxDistance([2, 1, 1], [1, 0, 0])), wide, [1.4, -0.5, 0.97])).toEqual([
      colour,
    ]);
  });

  test.each([cube, filledCube])('of a decal a hair above a face wins in $kind', async (volume) => {
    const geometry = painted([box(), RED], [square(0.4, 1.0005), BLUE]);
    expect(await coloursOf(volume, geometry, [0.3, 0.3, 0.97], [0.1, 0, 1], [0.55, 0, 0.97])).toEqual([
      BLUE,
      BLUE,
      RED,
    ]);
  });

  describe('of faces in one plane', () => {
    // Turned, so that rounding puts each face above the other in places.
    const turn = ([x, y, z]) => [0.8 * x + 0.6 * z, 0.36 * x + 0.8 * y - 0.48 * z, -0.48 * x + 0.6 * y + 0.64 * z];
    const back = (x, y, z) => [0.8 * x + 0.36 * y - 0.48 * z, 0.8 * y + 0.6 * z, 0.6 * x - 0.48 * y + 0.64 * z];
    const turned = (shape) => ({
      ...shape,
      positions: shape.positions.map((_, n) => Math.fround(turn(shape.positions.subarray(n - (n % 3)))[n % 3])),
    });
    const block = box([-0.8, -0.8, -0.8], [0.8, 0.8, 0.8]);
    const blockOn = (side) => volumeOf(gridOf(side), (...at) => boxDistance([0.8, 0.8, 0.8])(...back(...at)));
    const spread = (z) => Array.from({ length: 200 }, (_, n) => turn([0.3 * Math.sin(n), 0.3 * Math.cos(1.7 * n), z]));
    const seen = async (volume, pieces, points) => {
      const geometry = painted(...pieces.map(([shape, colour]) => [turned(shape), colour]));
      return [...new Set((await coloursOf(volume, geometry, ...points)).map(String))];
    };

    test.each([48, 120])(
      'is that of the smaller sheet, first or last, at the surface and within, at %i',
      async (side) => {
        const volume = blockOn(side);
        const pieces = [
          [block, RED],
          [square(0.45, 0.8), BLUE],
        ];
        const points = [...spread(0.79), ...spread(0.82), ...spread(0.5)];
        expect(await seen(volume, pieces, points)).toEqual([String(BLUE)]);
        expect(await seen(volume, pieces.toReversed(), points)).toEqual([String(BLUE)]);
        expect(await seen(volume, pieces, [turn([0.6, 0, 0.79])])).toEqual([String(RED)]);
      },
    );

    test('is that of the later, where both are as large', async () => {
      const pieces = [
        [block, RED],
        [block, GREEN],
      ];
      expect(await seen(blockOn(48), pieces, spread(0.79))).toEqual([String(GREEN)]);
    });

    test('is that of the one that faces the voxel, on each side of a card', async () => {
      const wall = volumeOf(grid, (...at) => boxDistance([0.8, 0.8, 0.1])(...back(...at)));
      const pieces = [
        [square(0.8, 0), RED],
        [reversed(square(0.8, 0)), GREEN],
      ];
      expect(await seen(wall, pieces, spread(0.08))).toEqual([String(RED)]);
      expect(await seen(wall, pieces, spread(-0.08))).toEqual([String(GREEN)]);
    });
  });

  test('deep in a fine mesh comes from within a voxel of the nearest place', async () => {
    const ball = sphere(1.2, [0, 0, 0], 96);
    const tints = Float32Array.from(ball.positions, (place) => 0.5 + place / 3);
    const volume = await withSurface(compute, volumeOf(gridOf(120), ballDistance(1.2)), {
      ...ball,
      attributes: [attribute('point', 'colour', tints, 3)],
    });
    const points = Array.from({ length: 500 }, (_, n) => {
      const [radius, up] = [0.3 + (0.85 * n) / 500, Math.sin(2.3 * n)];
      return [Math.cos(n), Math.sin(n)].map((part) => radius * part * Math.sqrt(1 - up * up)).concat(radius * up);
    });
    const found = await volume.channels[0].sample(Float64Array.from(points.flat()), createTask());
    const excess = points.map((point, n) => {
      const place = point.map((_, k) => 3 * (found[3 * n + k] - 0.5));
      return Math.hypot(...point.map((own, k) => place[k] - own)) - (1.2 - Math.hypot(...point));
    });
    expect(Math.max(...excess.map(Math.abs))).toBeLessThan(volume.grid.voxelSize);
  });

  test('of points is not disturbed by a neighbour that is not finite', async () => {
    const geometry = painted([box(), quarters]);
    const [first, , , last] = await coloursOf(
      cube,
      geometry,
      [0.5, 0.5, 0.97],
      [NaN, 0, 0],
      [0, Infinity, 0],
      [-0.5, -0.5, 0.97],
    );
    expect([first, last]).toEqual([GREY, RED]);
  });

  test('comes from no buried face, nor from the buried end of a visible one', async () => {
    const geometry = painted(
      [box(), RED],
      [box([-0.2, -0.2, -0.6], [0.2, 0.2, 1.4]), BLUE],
      [sphere(0.2, [0.6, 0, 0]), GREEN],
    );
    const rod = boxDistance([0.2, 0.2, 1], [0, 0, 0.4]);
    const volume = volumeOf(grid, (...at) => Math.min(cubeDistance(...at), rod(...at)));
    expect(await coloursOf(volume, geometry, [0, 0, -0.5], [0.6, 0, 0], [0, 0, 1.2])).toEqual([RED, RED, BLUE]);
  });

  test('of a sheet fills the thick wall that is made of it', async () => {
    const geometry = painted([square(1, 0), BLUE], [box([-1, -1, 0.8], [1, 1, 1.2]), RED]);
    const [wall, slab] = [boxDistance([1, 1, 0.4]), boxDistance([1, 1, 0.2], [0, 0, 1])];
    expect(
      await coloursOf(
        volumeOf(grid, (...at) => Math.min(wall(...at), slab(...at))),
        geometry,
        [0, 0, 0.1],
      ),
    ).toEqual([BLUE]);
  });

  test('passes over a toon outline, but not over the walls of a room', async () => {
    const toon = painted([sphere(1), GREEN], [reversed(sphere(1.06)), BLACK]);
    expect(await coloursOf(volumeOf(grid, ballDistance(1.06)), toon, [0, 0, 1.05], [0.2, 0, 0])).toEqual([
      GREEN,
      GREEN,
    ]);
    const room = painted([sphere(0.3), GREEN], [reversed(box()), BLUE]);
    expect(await coloursOf(cube, room, [0, 0, 0.97])).toEqual([BLUE]);
  });

  test('of a cloud is the mean of the points in a voxel', async () => {
    const positions = Float64Array.of(0.03, 0.03, 0.97, 0.04, 0.03, 0.97, 0, 0, -1);
    const cloud = createGeometry({
      positions,
      attributes: [attribute('point', 'colour', Float32Array.of(1, 0, 0, 0, 0, 0, 0, 1, 0), 3)],
    });
    expect(await coloursOf(cube, cloud, [0, 0, 0.9], [0, 0, -0.5])).toEqual([
      [188, 0, 0],
      [0, 255, 0],
    ]);
  });

  test('fills a large grid as if every voxel were looked up, with far fewer samples', async () => {
    const volume = await withSurface(compute, volumeOf(gridOf(80), cubeDistance), painted([box(), quarters]));
    const [channel] = volume.channels;
    let samples = 0;
    const counted = {
      ...channel,
      painting: undefined,
      sample: (points, ...rest) => ((samples += points.length / 3), channel.sample(points, ...rest)),
    };
    const fill = async (source) => {
      const inside = [];
      for await (const { values, flags, even } of fillBlocks(
        volume,
        source,
        blocksOver([0, 0, 0], [80, 80, 80]),
        { voxels: 'inside' },
        compute.channels,
        createTask(),
      ))
        for (let n = 0; n < 512 * even.length; n++)
          if (flags[n] & 1) inside.push(byteOf(values[3 * n]) + 256 * byteOf(values[3 * n + 1]));
      return inside;
    };
    const [quick, exact] = [await fill(counted), await fill({ ...channel, distances: undefined })];
    expect(exact).toHaveLength(54 ** 3);
    expect(quick.filter((colour, n) => colour !== exact[n])).toEqual([]);
    expect(await fill(channel)).toEqual(quick);
    expect(samples).toBeLessThan(exact.length / 3);
  });

  test('keeps every speck at the surface of a large grid, even between the corners of cubes', async () => {
    const specks = textured(54, (x, y) => (x % 7 === 3 && y % 5 === 2 ? BLUE : RED));
    const volume = await withSurface(compute, volumeOf(gridOf(80), cubeDistance), painted([box(), specks]));
    const [channel] = volume.channels;
    const skinOf = async (source) => {
      const blues = [];
      const top = blocksOver([16, 16, 64], [64, 64, 72]);
      for await (const { values, flags, even } of fillBlocks(
        volume,
        source,
        top,
        { voxels: 'kept' },
        compute.channels,
        createTask(),
      ))
        for (let n = 0; n < 512 * even.length; n++) if (flags[n] & SKIN) blues.push(byteOf(values[3 * n + 2]));
      return blues;
    };
    const exact = await skinOf({ ...channel, distances: undefined });
    expect(exact.filter((blue) => blue > 128).length).toBeGreaterThan(50);
    expect(await skinOf(channel)).toEqual(exact);
  });
});

test('a part is the smallest that holds the voxel, even where it is buried or another is nearer', async () => {
  const geometry = painted(
    [box([-1, -1, -1], [1, 1, 0]), RED],
    [box([-0.2, -0.2, 0], [0.2, 0.2, 1]), RED],
    [sphere(0.2, [0.6, 0, -0.5]), RED],
  );
  const volume = await withSurface(compute, cube, geometry, { part: true });
  expect(await sampled(volume, 'part', [0, 0, -0.03], [0, 0, 0.03], [0.6, 0, -0.5], [0.3, 0, 0.9])).toEqual([
    1, 2, 3, 2,
  ]);
});

test('a gradient has unit length up to the edge of the band', async () => {
  const volume = await withSurface(compute, cube, undefined, { colour: 'off', gradient: true });
  const found = await sampled(volume, 'gradient', [0, 0, 1.15], [-0.85, 0, 0], [0, 0, 0]);
  expect(found).toEqual([
    [0, 0, 1],
    [-1, 0, 0],
    [0, 0, 0],
  ]);
});

test.each([
  ['union', [RED, BLUE, RED, BLUE], [1, 2]],
  ['intersection', [BLUE, RED, BLUE, RED], [2, 1]],
  ['difference', [RED, RED, RED, RED], [1, 1]],
])('a %s takes colour and parts from the right input, beyond the band too', async (operation, colours, parts) => {
  const ball = (x, colour) =>
    withSurface(compute, volumeOf(grid, ballDistance(0.5, [x, 0, 0])), painted([sphere(0.5, [x, 0, 0]), colour]), {
      part: true,
    });
  const shaped = carryChannels(cube, [await ball(-0.3, RED), await ball(0.3, BLUE)], operation, compute.mesh);
  expect(await sampled(shaped, 'colour', [-0.2, 0, 0], [0.2, 0, 0], [-1.4, 0, 0], [1.4, 0, 0])).toEqual(colours);
  expect(await sampled(shaped, 'part', [-0.2, 0, 0], [0.2, 0, 0])).toEqual(parts);
});

test('beyond the band, a union is coloured only nearer to its coloured input than to its plain one', async () => {
  const ball = (x) => volumeOf(grid, ballDistance(0.3, [x, 0, 0]));
  const red = await withSurface(compute, ball(-0.6), painted([sphere(0.3, [-0.6, 0, 0]), RED]));
  const plain = [200, 200, 200];
  for (const inputs of [
    [red, ball(0.6)],
    [ball(0.6), red],
  ]) {
    const union = carryChannels(cube, inputs, 'union', compute.mesh);
    const found = await sampled(union, 'colour', [-1.4, 0, 0], [-0.2, 1, 0], [0.2, 1, 0], [1.4, 0, 0]);
    expect(found).toEqual([RED, RED, plain, plain]);
  }
});

describe('cutting out', () => {
  const areaOf = ({ positions, triangles }) => {
    let area = 0;
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = [0, 1, 2].map((k) => positions.subarray(3 * triangles[at + k]));
      area += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    }
    return area;
  };
  const disc = textured(128, (x, y) => [...GREEN, Math.hypot(x - 63.5, y - 63.5) < 48 ? 255 : 0], { cutOff: 0.5 });

  test('leaves the area that alpha keeps, facing as before and with its texture coordinates', async () => {
    const cut = await cutOut(painted([square(1, 0), disc]), 0.02, createTask());
    expect(areaOf(cut)).toBeCloseTo(Math.PI * 0.75 ** 2, 1);
    expect(cut.triangles.length / 3).toBeLessThan(2000);
    expect([...cut.attributes[1].values]).toEqual(
      Array.from(
        cut.positions.filter((_, n) => n % 3 < 2),
        (place) => (place + 1) / 2,
      ),
    );
  });

  test('keeps an opaque geometry as it is, and refuses to leave nothing', async () => {
    const opaque = painted([square(0.4, 0), disc]);
    expect(await cutOut(opaque, 0.02, createTask())).toBe(opaque);
    const clear = painted([square(1, 0), { name: '', colour: [1, 1, 1, 0.1], cutOff: 0.5 }]);
    await expect(cutOut(clear, 0.02, createTask())).rejects.toThrow(/every face/);
  });
});

test('in a graph, the nearest surface paints a volume, and an Offset keeps that', async () => {
  const obj = `mtllib a.mtl\nusemtl red\n${objOf(box())}`;
  const engine = testEngine(memoryFiles({ 'a.obj': obj, 'a.mtl': 'newmtl red\nKd 1 0 0\n' }));
  const document = graph(
    {
      mesh: ['import', { path: 'a.obj', colour: true }],
      solid: ['mesh-to-volume', { resolution: 12 }],
      nearest: ['sample-nearest'],
      store: ['store-channel'],
      offset: ['offset', { distance: 0.3 }],
      read: ['sample-channel'],
    },
    'mesh.geometry -> solid.geometry',
    'mesh.geometry -> nearest.geometry',
    'solid.volume -> store.volume',
    'nearest.field -> store.field',
    'store.volume -> offset.volume',
    'offset.volume -> read.volume',
  );
  const { result: value } = await engine.value(document, 'read.field');
  expect([...(await value.sample(Float64Array.of(1.3, 0, 0), createTask())).values]).toEqual([1, 0, 0]);
});

test('bake reads colour only where it is wanted, and refuses a channel by name before any work', () => {
  const types = (output, options) =>
    Object.values(bakeDocument('a.glb', output, options).nodes).map(({ type }) => type);
  for (const [output, options] of [['a.vdb'], ['a.stl'], ['a.ply', { channels: 'none' }]])
    expect(types(output, options)).not.toContain('surface-channels');
  for (const [output, options] of [['a.vox'], ['a.ply'], ['a.glb'], ['a.npy', { channels: 'color' }]])
    expect(types(output, options)).toEqual(expect.arrayContaining(['cut-out', 'surface-channels']));
  expect(types('a.vox', { cutOut: false })).not.toContain('cut-out');
  expect(() => types('a.vox', { channels: 'colour,part' })).toThrow(/\.vox cannot hold the channel part; use \.vdb/);
  expect(() => types('a.atlas.png', { channels: ['gradient'] })).toThrow(/channel gradient/);
  expect(() => types('a.vdb', { channels: 'normals' })).toThrow(/not "normals"/);
  expect(() => types('a.vdb', { channels: 'gradient', kind: 'fog' })).toThrow(/needs distances/);
});
