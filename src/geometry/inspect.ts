import type { RepairKernels } from '../compute/repair-kernels.ts';
import type { Task } from '../core/task.ts';
import { isShown, normalsOf } from './attributes.ts';
import { boundsOf } from './bounds.ts';
import { DisjointSets } from './disjoint-sets.ts';
import { faceOf, isNonManifold, leadsRing, nextSide, previousSide } from './edges.ts';
import { gather, indicesWhere } from './gather.ts';
import { isCloud, type Geometry } from './geometry.ts';
import type { Defects, Inspection } from './inspection.ts';
import { faceNormal } from './measure.ts';
import { mend } from './repair/mend.ts';
import { Fate } from './repair/work-mesh.ts';

/** Counts and locates the defects of a geometry. Flipped and doubled faces are those that `repair` would mend. */
export async function inspect(geometry: Geometry, kernels: RepairKernels, task: Task): Promise<Inspection> {
  const { positions, triangles, segments } = geometry;
  const faces = triangles.length / 3;
  const { work, welding, crackEdges } = await mend(geometry, kernels, task.part(0, 0.7));
  const { fates } = work.log;
  const welded = gather(welding.first, triangles, 1);
  const { holes, pieces, ...topology } = await topologyOf(geometry, welded, fates, kernels, task);
  const degenerate = await kernels.findDegenerates(geometry, task);
  const defects: Defects = {
    ...topology,
    flippedFaces: indicesWhere(faces, (face) => fates[face] === Fate.flipped),
    doubledFaces: indicesWhere(faces, (face) => fates[face] === Fate.doubled || fates[face] === Fate.wall),
    degenerateFaces: indicesWhere(faces, (face) => degenerate[face] === 1),
  };

  const normal = new Float64Array(3);
  let area = 0;
  for (let face = 0; face < faces; face++) area += faceNormal(positions, triangles, face, normal);
  return {
    report: {
      kind: faces > 0 ? 'mesh' : segments.length > 0 ? 'curves' : 'points',
      points: positions.length / 3,
      triangles: faces,
      segments: segments.length / 2,
      parts: [...new Set(geometry.parts?.names)].filter((name) => name !== ''),
      hasNormals: normalsOf(geometry) !== undefined,
      attributes: [
        ...new Set(
          geometry.attributes.filter((each) => isShown(each) && each.role !== 'normal').map(({ name }) => name),
        ),
      ],
      bounds: boundsOf(geometry),
      area,
      duplicatePoints: isCloud(geometry) ? welding.repeats : duplicatesInUse(geometry, welding.first),
      pieces,
      holes,
      openEdges: defects.openEdges.length / 2,
      crackEdges: Math.min(crackEdges, defects.openEdges.length / 2),
      nonManifoldEdges: defects.nonManifoldEdges.length / 2,
      flippedFaces: defects.flippedFaces.length,
      doubledFaces: defects.doubledFaces.length,
      degenerateFaces: defects.degenerateFaces.length,
    },
    defects,
  };
}

function duplicatesInUse({ triangles, segments }: Geometry, first: Uint32Array): number {
  const used = new Uint8Array(first.length);
  const taken = new Uint8Array(first.length);
  let duplicates = 0;
  for (const indices of [triangles, segments]) {
    for (const point of indices) {
      if (!used[point]) duplicates += taken[first[point]];
      used[point] = taken[first[point]] = 1;
    }
  }
  return duplicates;
}

type Topology = Pick<Defects, 'openEdges' | 'nonManifoldEdges' | 'pieceOfFace'> & { holes: number; pieces: number };

/** Copies of a face count once at an edge, so a double-sided mesh shows its holes and is not non-manifold all over. */
async function topologyOf(
  geometry: Geometry,
  welded: Uint32Array,
  fates: Uint8Array,
  kernels: RepairKernels,
  task: Task,
): Promise<Topology> {
  const { positions } = geometry;
  const collapsed = (face: number): boolean =>
    [3 * face, 3 * face + 1, 3 * face + 2].some((side) => welded[side] === welded[previousSide(side)]);
  const faces = indicesWhere(
    fates.length,
    (face) => fates[face] !== Fate.doubled && !(fates[face] === Fate.degenerate && collapsed(face)),
  );
  const triangles = gather(welded, faces, 3);
  const { rings, irregular, open } = await kernels.link(triangles, {}, task);
  const edgesOf = (sides: Uint32Array, corners: Uint32Array): Uint32Array =>
    new Uint32Array(2 * sides.length).map((_, end) => corners[end & 1 ? nextSide(sides[end >> 1]) : sides[end >> 1]]);

  const rims = new DisjointSets(positions.length / 3);
  for (const side of open) rims.join(triangles[side], triangles[nextSide(side)]);
  const isRim = new Uint8Array(positions.length / 3);
  for (const side of open) isRim[rims.rootOf(triangles[side])] = 1;

  const joined = new DisjointSets(faces.length);
  for (let side = 0; side < rings.length; side++) joined.join(faceOf(side), faceOf(rings[side]));
  const { count: pieces, labels } = joined.label();
  // Faces that were left out take the piece at their first corner.
  const pieceAt = new Uint32Array(positions.length / 3);
  for (let side = 0; side < triangles.length; side++) pieceAt[triangles[side]] = labels[faceOf(side)];
  const pieceOfFace = new Uint32Array(fates.length).map((_, face) => pieceAt[welded[3 * face]]);
  faces.forEach((face, at) => (pieceOfFace[face] = labels[at]));

  const unwelded = gather(geometry.triangles, faces, 3);
  return {
    openEdges: edgesOf(open, unwelded),
    nonManifoldEdges: edgesOf(
      irregular.filter((side) => isNonManifold(rings, side) && leadsRing(rings, side)),
      unwelded,
    ),
    pieceOfFace,
    holes: isRim.reduce((sum, yes) => sum + yes, 0),
    pieces,
  };
}
