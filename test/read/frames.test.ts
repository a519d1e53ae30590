import { encode } from 'fast-png';
import { expect, it } from 'vitest';
import { readGeometry } from '../../src/formats/read/index.ts';
import { recordingTask } from '../support/compute.ts';

const bytesOf = (text) => new TextEncoder().encode(text);
const triangle = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n';
const usd = (more) =>
  bytesOf(`#usda 1.0\ndef Mesh "a" {\nint[] faceVertexCounts = [3]\nint[] faceVertexIndices = [0, 1, 2]\n${more}\n}\n`);
const corners = '[(0, 0, 0), (1, 0, 0), (0, 1, 0)]';

it('says that a format without animation plays none', async () => {
  const { task, warnings } = recordingTask();
  await readGeometry('a.obj', bytesOf(triangle), { animation: 'walk' }, task);
  expect(warnings).toEqual(['The animation "walk" is not played: a .obj file holds none']);
});

it.each([
  ['hidden', `point3f[] points = ${corners}\ntoken visibility.timeSamples = { 0: "inherited", 1: "invisible" }`],
  ['drawn into a point', `point3f[] points.timeSamples = { 0: ${corners}, 1: [(1, 2, 3), (1, 2, 3), (1, 2, 3)] }`],
])('reads a frame in which everything is %s as empty', async (_, more) => {
  const { task, warnings } = recordingTask();
  expect((await readGeometry('a.usda', usd(more), { frame: 0 }, task)).triangles).toHaveLength(3);
  expect((await readGeometry('a.usda', usd(more), { frame: 1 }, task)).positions).toHaveLength(0);
  expect(warnings).toEqual([expect.stringContaining('frame is empty')]);
});

it('reads a file with nothing in it as an empty frame, unless it is cut short or of another format', async () => {
  const bare = bytesOf('#usda 1.0\ndef Xform "a" {\n}\n');
  expect((await readGeometry('a.usda', bare, { frame: 1 })).positions).toHaveLength(0);
  await expect(readGeometry('a.usda', bare)).rejects.toThrow(/holds no geometry/);
  await expect(readGeometry('a.obj', bytesOf(''), { frame: 1 })).rejects.toThrow(/is empty/);
  await expect(readGeometry('a.obj', bytesOf('solid a\n'), { frame: 1 })).rejects.toThrow(/looks like STL/);
});

it('decodes a texture once while it is in use, and again when its file has changed', async () => {
  const imageOf = async (red) => {
    const files = {
      'a.mtl': bytesOf('newmtl paint\nmap_Kd a.png\n'),
      'a.png': encode({ width: 1, height: 1, channels: 3, data: Uint8Array.of(red, 2, 3) }),
    };
    const options = { colour: true, readSibling: async (path) => files[path] };
    const { materials } = await readGeometry('a.obj', bytesOf(`mtllib a.mtl\nusemtl paint\n${triangle}`), options);
    return materials.find(({ texture }) => texture).texture.image;
  };
  const first = await imageOf(10);
  expect(await imageOf(10)).toBe(first);
  expect([...(await imageOf(11)).texels]).toEqual([11, 2, 3, 255]);
});
