import type { RepairKernels } from '../../compute/repair-kernels.ts';
import type { Task } from '../../core/task.ts';
import { boundsOf } from '../../geometry/bounds.ts';
import { frameOf, toLocal } from '../../geometry/frame.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { inspect } from '../../geometry/inspect.ts';
import type { Inspection } from '../../geometry/inspection.ts';
import { drawGeometry, splitByFace } from './draw-geometry.ts';
import type { DefectKind, DefectsPreview, GeometryDrawing } from './protocol.ts';

const COUNTED_BY = {
  openEdges: 'holes',
  nonManifoldEdges: 'nonManifoldEdges',
  flippedFaces: 'flippedFaces',
  doubledFaces: 'doubledFaces',
  degenerateFaces: 'degenerateFaces',
  pieceOfFace: 'pieces',
} as const satisfies Record<DefectKind, keyof Inspection['report']>;

/** Only a memo: a mesh is inspected once, however often the graph after it is edited. */
const known = new WeakMap<Geometry, Inspection>();

export async function drawDefects(
  meshes: readonly Geometry[],
  kernels: RepairKernels,
  task: Task,
): Promise<DefectsPreview> {
  const inspections: Inspection[] = [];
  for (const [index, mesh] of meshes.entries()) {
    const part = task.part(index / meshes.length, (index + 1) / meshes.length, 'inspect');
    inspections.push(known.get(mesh) ?? (await inspect(mesh, kernels, part)));
    known.set(mesh, inspections[index]);
  }
  const found = (Object.keys(COUNTED_BY) as DefectKind[]).flatMap((kind) => {
    const count = inspections.reduce((sum, { report }) => sum + report[COUNTED_BY[kind]], 0);
    if (count <= (kind === 'pieceOfFace' ? 1 : 0)) return [];
    return { kind, count, drawings: meshes.map((mesh, index) => draw(mesh, kind, inspections[index].defects[kind])) };
  });
  return { meshes: meshes.length, found };
}

/** Edges become segments and faces triangles. A face without area would not show, so it becomes its corners. */
function draw(mesh: Geometry, kind: DefectKind, list: Uint32Array): GeometryDrawing {
  if (kind === 'pieceOfFace') {
    const values = Float32Array.from(list);
    return splitByFace(drawGeometry(mesh), { name: 'piece', kind: 'piece', values, range: [0, 0] });
  }
  const edges = kind === 'openEdges' || kind === 'nonManifoldEdges';
  const count = edges ? list.length : list.length * 3;
  const world = new Float64Array(count * 3);
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    const point = edges ? list[i] : mesh.triangles[list[Math.floor(i / 3)] * 3 + (i % 3)];
    for (let axis = 0; axis < 3; axis++) world[i * 3 + axis] = mesh.positions[point * 3 + axis];
    order[i] = i;
  }
  const frame = frameOf(boundsOf(mesh));
  return {
    type: 'geometry',
    frame,
    positions: toLocal(frame, world),
    triangles: edges || kind === 'degenerateFaces' ? new Uint32Array(0) : order,
    segments: edges ? order : new Uint32Array(0),
    solid: false,
  };
}
