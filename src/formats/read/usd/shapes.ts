import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import type { Geometry } from '../../../geometry/geometry.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import { indexFault, quoted } from '../refusals.ts';
import type { Prim } from './stage.ts';

const NONE = new Float64Array(0);

/** All that `geometryOf` looks at, beside the type. */
export const geometryProperties = [
  'points',
  'normals',
  'primvars:normals',
  'faceVertexCounts',
  'faceVertexIndices',
  'holeIndices',
  'orientation',
  'curveVertexCounts',
  'wrap',
  'size',
  'radius',
  'radiusBottom',
  'radiusTop',
  'height',
  'axis',
];

/** A prim's own geometry, if it has any. */
export async function geometryOf(prim: Prim, name: string, task: Task): Promise<Geometry | undefined> {
  const { type } = prim;
  const mesh = new MeshBuilder();
  const fault = (cause: string): InputError => new InputError(`the ${type} ${quoted(name)}: ${cause}`);
  if (type === 'Mesh' || type === 'Points' || type === 'BasisCurves') {
    mesh.positions.adopt(prim.numbers('points') ?? NONE);
    if (!Number.isInteger(mesh.pointCount)) throw fault('its coordinates do not come in threes');
    if (type === 'Mesh') addFaces(mesh, prim, fault);
    if (type === 'BasisCurves') addCurves(mesh, prim, fault);
  } else if (type === 'Cube') addCube(mesh, prim.numbers('size')?.[0] ?? 2);
  else addRoundShape(mesh, prim);
  if (mesh.pointCount === 0) return undefined;
  const geometry = await mesh.finish(task);
  const normals = type === 'Points' ? (prim.numbers('primvars:normals') ?? prim.numbers('normals')) : undefined;
  return normals?.length === geometry.positions.length ? { ...geometry, normals: new Float32Array(normals) } : geometry;
}

type Fault = (cause: string) => InputError;

function checkCounts(counts: Float64Array, total: number, fault: Fault): void {
  const sum = counts.reduce((before, count) => before + (count >>> 0 === count ? count : NaN), 0);
  if (sum !== total) throw fault(`its counts add up to ${sum}, and it has ${total} corners`);
}

function addFaces(mesh: MeshBuilder, prim: Prim, fault: Fault): void {
  const counts = prim.numbers('faceVertexCounts') ?? NONE;
  const corners = prim.numbers('faceVertexIndices') ?? NONE;
  checkCounts(counts, corners.length, fault);
  const { pointCount } = mesh;
  const stray = corners.find((index) => index >>> 0 !== index || index >= pointCount);
  if (stray !== undefined) throw fault(indexFault(stray, pointCount));
  const holes = new Set(prim.numbers('holeIndices'));
  const leftHanded = prim.words('orientation')[0] === 'leftHanded';
  for (let face = 0, start = 0; face < counts.length; start += counts[face++]) {
    if (leftHanded) corners.subarray(start, start + counts[face]).reverse();
    if (!holes.has(face)) mesh.addFace(corners, counts[face], start);
  }
}

/** Through the control points, also where the curves are cubic. */
function addCurves(mesh: MeshBuilder, prim: Prim, fault: Fault): void {
  const counts = prim.numbers('curveVertexCounts') ?? NONE;
  checkCounts(counts, mesh.pointCount, fault);
  const closing = prim.words('wrap')[0] === 'periodic' ? 1 : 0;
  for (let curve = 0, start = 0; curve < counts.length; start += counts[curve++]) {
    const corners = new Uint32Array(counts[curve] + closing).map((_, i) => start + (i % counts[curve]));
    mesh.addPolyline(corners, corners.length);
  }
}

function addCube(mesh: MeshBuilder, size: number): void {
  for (let corner = 0; corner < 8; corner++) {
    for (const bit of [4, 2, 1]) mesh.positions.push(corner & bit ? size / 2 : -size / 2);
  }
  for (const face of ['0132', '4675', '0451', '2376', '0264', '1573']) mesh.addFace(Array.from(face, Number), 4);
}

const STEPS_AROUND = 64;

type Outline = readonly (readonly [radius: number, height: number])[];

/** From the low pole to the high one. The defaults are USD's. */
function outlineOf(prim: Prim): Outline {
  const type = prim.type.replace(/_1$/, '');
  const radius = prim.numbers('radius')?.[0] ?? (type === 'Capsule' ? 0.5 : 1);
  const low = prim.numbers('radiusBottom')?.[0] ?? radius;
  const high = type === 'Cone' ? 0 : (prim.numbers('radiusTop')?.[0] ?? radius);
  const half = type === 'Sphere' ? 0 : (prim.numbers('height')?.[0] ?? (type === 'Capsule' ? 1 : 2)) / 2;
  if (type === 'Cylinder' || type === 'Cone') {
    return [[0, -half], [low, -half], ...(high ? [[high, half] as const] : []), [0, half]];
  }
  if (type !== 'Sphere' && type !== 'Capsule') return [];
  const cap = (size: number, side: number): Outline =>
    Array.from({ length: STEPS_AROUND / 4 + 1 }, (_, step) => {
      const angle = (2 * Math.PI * step) / STEPS_AROUND;
      return [size * Math.sin(angle), side * (half + size * Math.cos(angle))];
    });
  return [
    ...cap(low, -1),
    ...cap(high, 1)
      .toReversed()
      .slice(half ? 0 : 1),
  ];
}

function addRoundShape(mesh: MeshBuilder, prim: Prim): void {
  const outline = outlineOf(prim);
  if (outline.length === 0) return;
  const axis = Math.max(['Z', 'X', 'Y'].indexOf(prim.words('axis')[0]), 0);
  const last = outline.length - 1;
  for (const [ring, [radius, height]] of outline.entries()) {
    for (let step = 0; step < (ring === 0 || ring === last ? 1 : STEPS_AROUND); step++) {
      const angle = (2 * Math.PI * step) / STEPS_AROUND;
      const point = [radius * Math.cos(angle), radius * Math.sin(angle), height];
      for (let i = 0; i < 3; i++) mesh.positions.push(point[(i + 3 - axis) % 3]);
    }
  }
  const at = (ring: number, step: number): number =>
    ring === 0 ? 0 : 1 + (ring - 1) * STEPS_AROUND + (ring === last ? 0 : step % STEPS_AROUND);
  for (let ring = 0; ring < last; ring++) {
    for (let step = 0; step < STEPS_AROUND; step++) {
      const corners = [...new Set([at(ring, step), at(ring, step + 1), at(ring + 1, step + 1), at(ring + 1, step)])];
      mesh.addFace(corners, corners.length);
    }
  }
}
