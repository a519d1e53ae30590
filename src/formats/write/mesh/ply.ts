import { isShown, normalsOf } from '../../../geometry/attributes.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { records, utf8 } from '../bytes.ts';
import { diverging, heat, ramp, type Colour } from '../colours.ts';
import { colourBytes, coloursOf, columnsOf } from './columns.ts';
import { fitsFloat32 } from './precision.ts';

const RGB = ['red', 'green', 'blue'];

/** Binary, with every attribute as properties; those of corners are lists of their faces. Vertices are coloured by `colourBy`, if given, or else by their own colours. */
export function* plyChunks(geometry: Geometry, colourBy?: Float32Array): Generator<Uint8Array> {
  const { positions, triangles, segments } = geometry;
  const normals = normalsOf(geometry);
  const pointColours = colourBy ? undefined : coloursOf(geometry, 'point');
  const faceColours = coloursOf(geometry, 'face');
  const pointColumns = columnsOf(geometry, 'point', [normals, pointColours?.values]);
  const faceColumns = columnsOf(geometry, 'face', [faceColours?.values]);
  const lists = geometry.attributes.filter((each) => each.domain === 'corner' && isShown(each));
  const faceNames = namesOf([...faceColumns, ...lists]);
  const single = fitsFloat32(positions);
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    'comment Windvox',
    `element vertex ${positions.length / 3}`,
    ...properties(single ? 'float' : 'double', ['x', 'y', 'z']),
    ...properties('float', normals ? ['nx', 'ny', 'nz'] : []),
    ...properties('uchar', colourBy || pointColours ? RGB : []),
    ...properties('float', namesOf(pointColumns)),
  ];
  if (triangles.length > 0) {
    header.push(`element face ${triangles.length / 3}`, 'property list uchar int vertex_indices');
    header.push(
      ...properties('uchar', faceColours ? RGB : []),
      ...properties('float', faceNames.slice(0, faceColumns.length)),
    );
    header.push(...properties('list uchar float', faceNames.slice(faceColumns.length)));
  }
  if (segments.length > 0)
    header.push(`element edge ${segments.length / 2}`, ...properties('int', ['vertex1', 'vertex2']));
  yield utf8(`${header.join('\n')}\nend_header\n`);

  const colourOf = colourBy && colouring(colourBy);
  const [pointRgb, faceRgb] = [pointColours, faceColours].map((colours) => colours && colourBytes(colours));
  const pointBytes = (single ? 12 : 24) + (normals ? 12 : 0) + (colourOf || pointRgb ? 3 : 0) + 4 * pointColumns.length;
  yield* records(positions.length / 3, pointBytes, (view, at, point) => {
    for (let axis = 0; axis < 3; axis++, at += single ? 4 : 8) {
      if (single) view.setFloat32(at, positions[3 * point + axis], true);
      else view.setFloat64(at, positions[3 * point + axis], true);
    }
    for (let axis = 0; normals && axis < 3; axis++, at += 4) view.setFloat32(at, normals[3 * point + axis], true);
    if (colourOf) for (const channel of colourOf(point)) view.setUint8(at++, Math.round(channel));
    for (let n = 0; pointRgb && n < 3; n++) view.setUint8(at++, pointRgb[3 * point + n]);
    for (let n = 0; n < pointColumns.length; n++) view.setFloat32(at + 4 * n, pointColumns[n].at(point), true);
  });
  const listBytes = lists.reduce((sum, { width }) => sum + 1 + 12 * width, 0);
  yield* records(
    triangles.length / 3,
    13 + (faceRgb ? 3 : 0) + 4 * faceColumns.length + listBytes,
    (view, at, face) => {
      view.setUint8(at, 3);
      for (let corner = 0; corner < 3; corner++) view.setInt32(at + 1 + 4 * corner, triangles[3 * face + corner], true);
      at += 13;
      for (let n = 0; faceRgb && n < 3; n++) view.setUint8(at++, faceRgb[3 * face + n]);
      for (let n = 0; n < faceColumns.length; n++, at += 4) view.setFloat32(at, faceColumns[n].at(face), true);
      for (const { width, values } of lists) {
        view.setUint8(at++, 3 * width);
        for (let n = 0; n < 3 * width; n++, at += 4) view.setFloat32(at, values[3 * width * face + n], true);
      }
    },
  );
  yield* records(segments.length, 4, (view, at, end) => view.setInt32(at, segments[end], true));
}

function properties(type: string, names: string[]): string[] {
  return names.map((name) => `property ${type} ${name}`);
}

/** A property's name is one word, and unique. */
function namesOf(attributes: readonly { readonly name: string }[]): string[] {
  const taken = new Set(['', 'x', 'y', 'z', 'nx', 'ny', 'nz', ...RGB, 'vertex_indices']);
  return attributes.map(({ name: key }) => {
    let name = key.replaceAll(/\W/g, '_');
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  });
}

/** Values well on both sides of zero get a map that is white there. A few extreme ones do not set the scale. */
function colouring(values: Float32Array): (index: number) => Colour {
  const stride = Math.ceil(values.length / 10_000);
  const some = values.filter((value, index) => index % stride === 0 && Number.isFinite(value)).sort();
  const spare = Math.floor(some.length / 200);
  const [low, high] = [some[spare], some[some.length - 1 - spare]];
  if (Math.min(-low, high) > 0.02 * (high - low)) {
    return (index) => ramp(diverging, 0.5 + (0.5 * values[index]) / (values[index] < 0 ? -low : high));
  }
  return (index) => ramp(heat, (values[index] - low) / (high - low));
}
