import type { Bounds } from '../../core/vector.ts';
import { normalsOf, scalarsOf } from '../../geometry/attributes.ts';
import { boundsOf } from '../../geometry/bounds.ts';
import { frameOf, toLocal } from '../../geometry/frame.ts';
import { isCloud, type Attribute, type Geometry } from '../../geometry/geometry.ts';
import type { opennessOf } from './openness.ts';
import { bytesOf, colourIn, hasPaint, paintMesh } from './paint.ts';
import type { Colouring, GeometryDrawing } from './protocol.ts';
import { rangeOf } from './range.ts';

/** A larger cloud is thinned: a screen has fewer pixels than that. */
const MOST_POINTS = 2_000_000;

/** Undefined for empty geometry. */
export function extentOf(geometry: Geometry): Bounds | undefined {
  return geometry.positions.length > 0 ? boundsOf(geometry) : undefined;
}

export interface Wanted {
  /** The classification, or else the newest attribute. */
  readonly values?: boolean;
  /** Colours and materials. Only a classification goes before them. */
  readonly paint?: boolean;
}

/** Arrays of its own, which may be transferred. */
export function drawGeometry(geometry: Geometry, wanted: Wanted = {}): GeometryDrawing {
  const frame = frameOf(boundsOf(geometry));
  const drawing: GeometryDrawing = {
    type: 'geometry',
    frame,
    positions: toLocal(frame, geometry.positions),
    triangles: geometry.triangles.slice(),
    segments: geometry.segments.slice(),
    solid: false,
  };
  const byPoint = wanted.values ? colouringOf(scalarsOf(geometry, 'point')) : undefined;
  const byFace = wanted.values ? colouringOf(scalarsOf(geometry, 'face')) : undefined;
  const painted = wanted.paint && hasPaint(geometry) && byPoint?.kind !== 'side' && byFace?.kind !== 'side';
  if (isCloud(geometry)) {
    const normals = normalsOf(geometry);
    const step = Math.ceil(drawing.positions.length / 3 / MOST_POINTS);
    const colour = painted ? colourIn(geometry, 'point') : undefined;
    return {
      ...drawing,
      paint: colour && { colours: bytesOf(thinned(colour.values, colour.width, step), colour.width) },
      positions: thinned(drawing.positions, 3, step),
      normals: normals && new Int8Array(thinned(normals, 3, step).map((part) => part * 127)),
      colouring: byPoint && { ...byPoint, values: thinned(byPoint.values, 1, step) },
    };
  }
  if (painted) return paintMesh(geometry, { ...drawing, colouring: byPoint });
  return byFace && (byFace.kind === 'side' || !byPoint)
    ? splitByFace(drawing, byFace)
    : { ...drawing, colouring: byPoint };
}

/** A volume's surface, shaded smoothly. */
export function drawSolid(geometry: Geometry, openness: ReturnType<typeof opennessOf>): GeometryDrawing {
  const drawing = drawGeometry(geometry);
  const normals = vertexNormals(drawing.positions, drawing.triangles);
  const { positions } = geometry;
  const bytes = new Int8Array(normals.length);
  for (let i = 0; i < normals.length; i += 3) {
    const length = Math.sqrt(normals[i] ** 2 + normals[i + 1] ** 2 + normals[i + 2] ** 2) || 1;
    const x = normals[i] / length;
    const y = normals[i + 1] / length;
    const z = normals[i + 2] / length;
    const scale = 63.5 * (1 + openness(positions[i], positions[i + 1], positions[i + 2], x, y, z));
    bytes[i] = Math.round(x * scale);
    bytes[i + 1] = Math.round(y * scale);
    bytes[i + 2] = Math.round(z * scale);
  }
  return { ...drawing, normals: bytes, solid: true };
}

function colouringOf(scalars: readonly Attribute[]): Colouring | undefined {
  const names = scalars.map(({ name }) => name).filter((name) => name !== 'area' && name !== 'material');
  const name = names.includes('inside') ? 'inside' : (names.findLast((other) => !/error$/i.test(other)) ?? names[0]);
  const values = scalars.find((each) => each.name === name)?.values;
  if (!values) return undefined;
  return {
    name,
    kind: name === 'inside' ? 'side' : 'amount',
    values: values.slice(),
    range: rangeOf(values, 0.005),
  };
}

/** Gives each triangle corners of its own, to carry its value. Segments are left out. */
export function splitByFace(drawing: GeometryDrawing, colouring: Colouring): GeometryDrawing {
  const { triangles } = drawing;
  const positions = new Float32Array(triangles.length * 3);
  const values = new Float32Array(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    for (let axis = 0; axis < 3; axis++) positions[corner * 3 + axis] = drawing.positions[triangles[corner] * 3 + axis];
    values[corner] = colouring.values[Math.floor(corner / 3)];
    triangles[corner] = corner;
  }
  return { ...drawing, positions, segments: new Uint32Array(0), colouring: { ...colouring, values } };
}

function thinned(values: Float32Array, width: number, step: number): Float32Array {
  if (step <= 1) return values;
  const kept = new Float32Array(Math.ceil(values.length / width / step) * width);
  for (let i = 0; i < kept.length; i++) kept[i] = values[(i - (i % width)) * step + (i % width)];
  return kept;
}

/** Weighted by area, and not of unit length. */
function vertexNormals(p: Float32Array, triangles: Uint32Array): Float32Array {
  const normals = new Float32Array(p.length);
  for (let i = 0; i < triangles.length; i += 3) {
    const a = triangles[i] * 3;
    const b = triangles[i + 1] * 3;
    const c = triangles[i + 2] * 3;
    for (let axis = 0, u = 1, v = 2; axis < 3; u = v, v = axis++) {
      const cross = (p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) - (p[b + v] - p[a + v]) * (p[c + u] - p[a + u]);
      normals[a + axis] += cross;
      normals[b + axis] += cross;
      normals[c + axis] += cross;
    }
  }
  return normals;
}
