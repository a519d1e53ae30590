import type { Vec3 } from '../../../core/vector.ts';
import { normalsOf } from '../../../geometry/attributes.ts';
import { boundsOfPoints, centreOf } from '../../../geometry/bounds.ts';
import { toLocal } from '../../../geometry/frame.ts';
import { isCloud, type Attribute, type Geometry } from '../../../geometry/geometry.ts';
import { bytesOf, ByteWriter, CHUNK_BYTES } from '../bytes.ts';
import { coloursOf } from './columns.ts';
import { fitsFloat32 } from './precision.ts';

const FLOAT = 5126;
const UNSIGNED_INT = 5125;
const modes = { points: 0, lines: 1, triangles: 4 };
const targets = { vertices: 34962, indices: 34963 };

/** One node with one mesh. Geometry far from the origin keeps its digits, because the node carries the distance. */
export function* glbChunks(geometry: Geometry): Generator<Uint8Array> {
  const { positions, triangles, segments } = geometry;
  if (positions.length === 0) return yield jsonPart({ scenes: [{}] });
  const normals = normalsOf(geometry);
  const colours = coloursOf(geometry, 'point');
  const centre: Vec3 = fitsFloat32(positions) ? [0, 0, 0] : centreOf(boundsOfPoints(positions));
  const local = toLocal({ centre, unit: 1 }, positions);
  const arrays: Uint8Array[] = [];
  const accessors: object[] = [];
  const bufferViews: object[] = [];
  let byteLength = 0;

  function add(array: Float32Array | Uint32Array, more: object = {}): number {
    const vectors = array instanceof Float32Array;
    bufferViews.push({
      buffer: 0,
      byteOffset: byteLength,
      byteLength: array.byteLength,
      target: vectors ? targets.vertices : targets.indices,
    });
    const layout = vectors
      ? { componentType: FLOAT, type: 'VEC3', count: array.length / 3 }
      : { componentType: UNSIGNED_INT, type: 'SCALAR', count: array.length };
    accessors.push({ bufferView: arrays.length, ...layout, ...more });
    byteLength += array.byteLength;
    return arrays.push(bytesOf(array)) - 1;
  }

  const attributes = {
    POSITION: add(local, boundsOfPoints(local)),
    ...(normals && { NORMAL: add(normals) }),
    ...(colours && { COLOR_0: add(linearRgb(colours)) }),
  };
  const grey = colours ? 1 : 0.8;
  const primitives: object[] = isCloud(geometry) ? [{ attributes, mode: modes.points }] : [];
  if (triangles.length > 0)
    primitives.push({ attributes, indices: add(triangles), mode: modes.triangles, material: 0 });
  if (segments.length > 0) primitives.push({ attributes, indices: add(segments), mode: modes.lines });
  const content = {
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0, translation: centre }],
    meshes: [{ primitives }],
    // glTF's default material is a metal, which looks black without an environment.
    materials: [{ pbrMetallicRoughness: { baseColorFactor: [grey, grey, grey, 1], metallicFactor: 0 } }],
    accessors,
    bufferViews,
    buffers: [{ byteLength }],
  };
  yield jsonPart(content, 8 + byteLength);
  yield new ByteWriter().i32(byteLength).text('BIN\0').bytes();
  for (const array of arrays)
    for (let at = 0; at < array.length; at += CHUNK_BYTES) yield array.slice(at, at + CHUNK_BYTES);
}

/** The file's header and its first chunk. `rest` is the number of bytes after them. */
function jsonPart(content: object, rest = 0): Uint8Array {
  const json = JSON.stringify({ asset: { version: '2.0', generator: 'Windvox' }, scene: 0, ...content });
  const padded = json.padEnd(Math.ceil(json.length / 4) * 4);
  return new ByteWriter()
    .text('glTF')
    .i32(2, 20 + padded.length + rest, padded.length)
    .text(`JSON${padded}`)
    .bytes();
}

/** glTF wants each from 0 to 1. */
function linearRgb({ values, width }: Attribute): Float32Array {
  return new Float32Array((3 * values.length) / width).map(
    (_, at) => Math.min(Math.max(values[width * Math.floor(at / 3) + (at % 3)], 0), 1) || 0,
  );
}
