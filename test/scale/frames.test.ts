import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseFrames } from '../../src/graph/frames.ts';
import { createStudio } from '../batch/studio.ts';
import { npyValues } from '../support/command.ts';
import { objOf } from '../support/graphs.ts';
import { box } from '../support/shapes.ts';

/** A cube of side 2 that moves from x = 0 to x = 4 in a second, or that grows from nothing. */
function movingCube(path = 'translation', end = [4, 0, 0]) {
  const { positions, triangles } = box();
  const arrays = [Float32Array.from(positions), triangles, Float32Array.of(0, 1), Float32Array.of(0, 0, 0, ...end)];
  const types = ['VEC3', 'SCALAR', 'SCALAR', 'VEC3'];
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    animations: [{ samplers: [{ input: 2, output: 3 }], channels: [{ sampler: 0, target: { node: 0, path } }] }],
    buffers: arrays.map(({ buffer, byteLength }) => ({
      byteLength,
      uri: `data:application/octet-stream;base64,${Buffer.from(buffer).toString('base64')}`,
    })),
    bufferViews: arrays.map(({ byteLength }, buffer) => ({ buffer, byteLength })),
    accessors: arrays.map(({ length }, n) => ({
      bufferView: n,
      type: types[n],
      componentType: n === 1 ? 5125 : 5126,
      count: length / (types[n] === 'VEC3' ? 3 : 1),
    })),
  });
}

/** The grid of a frame, and the x of the middle of its solid. */
function placeOf(path) {
  const { size, origin, voxelSize } = JSON.parse(fs.readFileSync(`${path}.json`, 'utf8'));
  const inside = [...npyValues(fs.readFileSync(path))].flatMap((value, at) =>
    value < 0 ? [Math.floor(at / (size[1] * size[2]))] : [],
  );
  return { size, origin, x: origin[0] + (voxelSize * (inside[0] + inside.at(-1))) / 2 };
}

const onOneGrid = (...xs) => xs.map((x) => ({ size: [18, 10, 10], origin: [-2.25, -2.25, -2.25], x }));
const words = ['bake', 'a.gltf', '-o', 'f.{frame}.npy', '--fps', '2', '--resolution', '12', '--json'];

describe('--frames', () => {
  it('lays one grid for all frames, in every shard, and resumes', () => {
    const { windvox, at } = createStudio({ 'a.gltf': movingCube() });
    expect(windvox(...words, '--frames', '0-2', '--shard', '2/2').report.files).toMatchObject([{ frame: 1 }]);
    expect(windvox(...words, '--frames', 'all').report).toMatchObject({ baked: 2, skipped: 1 });
    expect([0, 1, 2].map((frame) => placeOf(at(`f.000${frame}.npy`)))).toEqual(onOneGrid(0, 2, 4));
    // A shorter range has another grid.
    expect(windvox(...words, '--frames', '0-1').report).toMatchObject({ baked: 2, skipped: 0 });
  });

  it('gives an empty volume on the shared grid, with every channel, where nothing is shown', () => {
    const { windvox, at } = createStudio({ 'a.gltf': movingCube('scale', [1, 1, 1]) });
    const { status, stderr } = windvox(...words, '--frames', 'all', '--channels', 'colour,part');
    expect([status, stderr]).toEqual([0, expect.stringContaining('frame 0: The frame is empty')]);
    const [empty, full] = [0, 2].map((frame) => placeOf(at(`f.000${frame}.npy`)));
    expect([empty, full.x]).toEqual([{ ...full, x: NaN }, expect.closeTo(0)]);
    for (const name of ['colour', 'part'])
      expect(fs.statSync(at(`f.0000.${name}.npy`)).size).toBe(fs.statSync(at(`f.0002.${name}.npy`)).size);
    expect(windvox(...words, '--frames', '0-0').stderr).toContain('Nothing is shown in any of the frames');
  });

  it.each(['obj', 'stl', 'ply', 'glb', '3mf'])(
    'writes such a frame as an empty .%s, and reads it back',
    (extension) => {
      const { windvox, at } = createStudio({ 'a.gltf': movingCube('scale', [1, 1, 1]) });
      const name = `f.{frame}.${extension}`;
      expect(windvox('bake', 'a.gltf', '-o', name, '--fps', '1', '--resolution', '8', '--frames', 'all').status).toBe(
        0,
      );
      expect(windvox('bake', name, '-o', 'f.{frame}.npy', '--resolution', '8', '--frames', '0-1').status).toBe(0);
      expect([0, 1].map((frame) => placeOf(at(`f.000${frame}.npy`)).x)).toEqual([NaN, expect.closeTo(0)]);
      expect(windvox('inspect', `f.0000.${extension}`).stderr).toContain('holds no geometry');
    },
  );

  it('writes it as a .vox with one model of no voxels', () => {
    const { windvox, at } = createStudio({ 'a.gltf': movingCube('scale', [1, 1, 1]) });
    expect(windvox(...words.with(3, 'f.{frame}.vox'), '--frames', 'all').status).toBe(0);
    const [empty, full] = [0, 2].map((frame) => fs.readFileSync(at(`f.000${frame}.vox`)));
    const count = empty.indexOf('XYZI') + 12;
    expect(empty.subarray(20, count - 12)).toEqual(full.subarray(20, count - 12));
    expect([empty.readInt32LE(count), empty.readInt32LE(16)]).toEqual([0, empty.length - 20]);
  });

  it('reads numbered files, in a batch too', () => {
    const { batch, at } = createStudio({
      'in.0007.obj': objOf(box()),
      'in.0008.obj': objOf(box([3, -1, -1], [5, 1, 1])),
    });
    const run = (frames) => batch('in.{frame}.obj', '-o', 'out/{name}.npy', '--frames', frames, '--resolution', '12');
    expect(run('7-8').status).toBe(0);
    expect([7, 8].map((frame) => placeOf(at(`out/in.000${frame}.npy`)))).toEqual(onOneGrid(0, 4));
    expect(run('7-9')).toMatchObject({ status: 2, stderr: expect.stringContaining('in.0009.obj') });
  });

  it.each([[[]], [['--voxel-size', '0.5']]])('lays one grid over numbered volumes, with %j', (options) => {
    const { windvox, at } = createStudio({ '1.obj': objOf(box()), '2.obj': objOf(box([3, -1, -1], [5, 1, 1])) });
    for (const frame of [1, 2]) windvox('bake', `${frame}.obj`, '-o', `in.000${frame}.vdb`, '--voxel-size', '0.25');
    expect(windvox('bake', 'in.{frame}.vdb', '-o', 'f.{frame}.npy', '--frames', '1-2', ...options).status).toBe(0);
    const [first, second] = [1, 2].map((frame) => placeOf(at(`f.000${frame}.npy`)));
    expect([first.x, second]).toEqual([expect.closeTo(0), { ...first, x: expect.closeTo(4) }]);
  });

  it('says the notes of a sequence once', () => {
    const { windvox } = createStudio({ 'a.obj': objOf(box()) });
    const { stderr } = windvox(
      'bake',
      'a.obj',
      '-o',
      'f.{frame}.npy',
      '--frames',
      '1-2',
      '--resolution',
      '8',
      '--up',
      'y',
    );
    expect(stderr.match(/^note: .*y-up already/gm)).toHaveLength(1);
  });

  it('works in the library', async () => {
    const { at } = createStudio({ 'a.gltf': movingCube() });
    const { bake } = await import(new URL('../../dist/node/library.mjs', import.meta.url).href);
    const report = await bake(at('a.gltf'), at('f.{frame}.npy'), {
      frames: [0, 2],
      shard: [1, 2],
      fps: 2,
      resolution: 12,
    });
    const written = report.outputs.map(({ path }) => path).filter((path) => path.endsWith('.npy'));
    expect(written.map(placeOf)).toEqual(onOneGrid(0, 4));
  });

  it('refuses names and ranges that make no sense', () => {
    const { windvox } = createStudio({ 'a.obj': objOf(box()) });
    expect(windvox('bake', 'a.obj', '-o', 'a.vdb', '--frames', '1-2').stderr).toContain('put {frame} in the name');
    expect(windvox('bake', 'a.obj', '-o', 'a.{frame}.vdb').stderr).toContain('--frames gives it one');
    expect(windvox('bake', 'a.obj', '-o', 'a.{frame}.vdb', '--frames', 'all').stderr).toContain('no animation');
    expect(['-3--1', '5', [-1, 2]].map(parseFrames)).toEqual([
      [-3, -1],
      [5, 5],
      [-1, 2],
    ]);
    for (const text of ['2-1', '1.5-3', '', '1-', '0-100000']) expect(() => parseFrames(text)).toThrow(/frames/);
  });
});
