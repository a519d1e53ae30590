import { InputError } from '../../../core/errors.ts';
import type { Task } from '../../../core/task.ts';
import { attribute, withAttributes } from '../../../geometry/attributes.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import { Origins } from '../origins.ts';
import { indexFault, quoted } from '../refusals.ts';
import { addBox } from '../scene/box.ts';
import { shapeOf, type Shape } from '../scene/flatten.ts';
import type { Prim } from './stage.ts';

const NONE = new Float64Array(0);

/** All that a prim's shape depends on, beside the type. */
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

/** A prim's mesh, points, curves or cube, if it is one. */
export async function listedShapeOf(
  prim: Prim,
  name: string,
  keepsOrigins: boolean,
  task: Task,
): Promise<(Shape & { origins?: Origins }) | undefined> {
  const { type } = prim;
  const mesh = new MeshBuilder();
  const fault = (cause: string): InputError => new InputError(`the ${type} ${quoted(name)}: ${cause}`);
  if (type === 'Mesh' || type === 'Points' || type === 'BasisCurves') {
    mesh.positions.adopt(prim.numbers('points') ?? NONE);
    if (!Number.isInteger(mesh.pointCount)) throw fault('its coordinates do not come in threes');
    if (type === 'Mesh' && keepsOrigins) mesh.origins = new Origins();
    if (type === 'Mesh') addFaces(mesh, prim, fault);
    if (type === 'BasisCurves') addCurves(mesh, prim, fault);
  } else if (type === 'Cube') {
    const half = (prim.numbers('size')?.[0] ?? 2) / 2;
    addBox(mesh, [-half, -half, -half], [half, half, half]);
  }
  if (mesh.pointCount === 0) return undefined;
  const geometry = await mesh.finish(task);
  const normals = type === 'Points' ? (prim.numbers('primvars:normals') ?? prim.numbers('normals')) : undefined;
  const shape = shapeOf(
    normals?.length === geometry.positions.length
      ? withAttributes(geometry, attribute('point', 'normal', new Float32Array(normals), 3))
      : geometry,
  );
  return { ...shape, origins: mesh.origins };
}

type Fault = (cause: string) => InputError;

function checkCounts(counts: Float64Array, total: number, fault: Fault): void {
  let sum = 0;
  for (let i = 0; i < counts.length; i++) sum += counts[i] >>> 0 === counts[i] ? counts[i] : NaN;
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
    if (holes.has(face)) continue;
    mesh.addFace(corners, counts[face], start);
    mesh.origins?.add(face, leftHanded ? start + counts[face] - 1 : start, counts[face], leftHanded ? -1 : 1);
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
