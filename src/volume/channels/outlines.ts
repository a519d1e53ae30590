import type { TriangleSources } from '../../compute/backend.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { boundsOfPoints, longestSide } from '../../geometry/bounds.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import type { Paint } from './base-colour.ts';
import { unitNormal } from './unit-normal.ts';

/** Faces of a material that are looked at, spread by area. */
const TRIALS = 200;
/** The share of them that must hug the model. Some do not, where an outline's parts cross each other. */
const MOST = 0.6;
/** The widest outline, as a part of its own longest side. */
const WIDEST = 0.06;

/**
 * The materials that draw a toon outline. That is a copy of the model, a little larger and inside out, of which a renderer
 * shows only the far side. It is outermost everywhere, so it would give every voxel its colour.
 */
export async function outlineMaterials(
  mesh: TriangleSources,
  { materials, ofFace }: Paint,
  kernels: MeshKernels,
  task: Task,
): Promise<Set<number>> {
  const outlines = new Set<number>();
  if (!ofFace || materials.length < 2) return outlines;
  for (const material of insideOut(mesh, ofFace, materials.length)) {
    const own = indicesWhere(ofFace.length, (face) => ofFace[face] === material);
    const others = indicesWhere(ofFace.length, (face) => ofFace[face] !== material && !outlines.has(ofFace[face]));
    const body = { ...mesh, triangles: gather(mesh.triangles, others, 3) };
    const hull = { ...mesh, triangles: gather(mesh.triangles, own, 3) };
    if (await hugs(hull, body, kernels, task).finally(() => kernels.release(body))) outlines.add(material);
  }
  return outlines;
}

/** The materials whose faces look towards their own middle from all sides. */
function insideOut(mesh: TriangleSources, ofFace: Float32Array, count: number): number[] {
  // For each: the area, the sums of area times the normal and times the centre, and that of their dot product.
  const sums = Array.from({ length: count }, () => new Float64Array(8));
  const normal = new Float64Array(3);
  for (let face = 0; face < ofFace.length; face++) {
    const sum = sums[ofFace[face] | 0];
    if (!sum) continue;
    const area = unitNormal(mesh, face, normal);
    sum[0] += area;
    for (let k = 0; k < 3; k++) {
      const centre = centreOf(mesh, face, k);
      sum[1 + k] += area * normal[k];
      sum[4 + k] += area * centre;
      sum[7] += area * normal[k] * centre;
    }
  }
  return [...sums.keys()].filter((material) => {
    const [area, nx, ny, nz, x, y, z, flux] = sums[material];
    return Math.hypot(nx, ny, nz) < area / 2 && flux - (nx * x + ny * y + nz * z) / area < 0;
  });
}

/** Whether most of the hull has a face of the body close in front of it, and looking back at it. */
async function hugs(hull: TriangleSources, body: TriangleSources, kernels: MeshKernels, task: Task): Promise<boolean> {
  const [normal, other] = [new Float64Array(3), new Float64Array(3)];
  const areas = new Float64Array(hull.triangles.length / 3).map((_, face) => unitNormal(hull, face, normal));
  const step = areas.reduce((sum, area) => sum + area, 0) / TRIALS;
  const faces: number[] = [];
  for (let face = 0, passed = step / 2; face < areas.length; face++)
    for (passed += areas[face]; passed >= step; passed -= step) faces.push(face);
  const points = Float32Array.from({ length: 3 * faces.length }, (_, n) =>
    centreOf(hull, faces[Math.floor(n / 3)], n % 3),
  );
  const hits = await kernels.closest(body, points, WIDEST * longestSide(boundsOfPoints(points)), task);
  const facing = faces.filter((face, n) => {
    const hit = hits.faces[n];
    if (hit < 0) return false;
    unitNormal(hull, face, normal);
    unitNormal(body, hit, other);
    let [turn, ahead] = [0, 0];
    for (let k = 0; k < 3; k++) {
      turn += normal[k] * other[k];
      ahead += other[k] * (points[3 * n + k] - centreOf(body, hit, k));
    }
    return turn < -0.5 && ahead > 0;
  });
  return facing.length > MOST * faces.length;
}

function centreOf({ positions, triangles }: TriangleSources, face: number, axis: number): number {
  let sum = 0;
  for (let corner = 0; corner < 3; corner++) sum += positions[3 * triangles[3 * face + corner] + axis];
  return sum / 3;
}
