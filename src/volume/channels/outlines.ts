import type { TriangleSources } from '../../compute/backend.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { boundsOfPoints, longestSide } from '../../geometry/bounds.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import { dot, faceNormal } from '../../geometry/measure.ts';
import type { Paint } from './base-colour.ts';

/** Faces of a material that are looked at, spread by area. */
const TRIALS = 200;
/** The share of them that must hug the model. Some do not, where an outline's parts cross each other. */
const MOST = 0.6;
/** The widest outline, as a part of its own longest side. */
const WIDEST = 0.06;
/** A ray starts this part of that width past a face, so as not to meet it again. It goes on through a few faces of outlines. */
const CLEARANCE = 0.002;
const MOST_LAYERS = 4;
/** Two faces look at each other when the cosine of their normals is below this, within 60°. */
const OPPOSED = -0.5;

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
  const suspects = insideOut(mesh, ofFace, materials.length);
  if (suspects.length === 0) return outlines;
  try {
    for (const material of suspects) {
      const own = indicesWhere(ofFace.length, (face) => ofFace[face] === material);
      const isBody = (face: number): boolean => ofFace[face] !== material && !outlines.has(ofFace[face]);
      if (await hugs(mesh, own, isBody, kernels, task)) outlines.add(material);
    }
  } finally {
    kernels.release(mesh);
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
    const area = faceNormal(mesh.positions, mesh.triangles, face, normal);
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

/** Some of the faces, spread by area. */
function trialFaces(mesh: TriangleSources, faces: Uint32Array): number[] {
  const normal = new Float64Array(3);
  const areas = Float64Array.from(faces, (face) => faceNormal(mesh.positions, mesh.triangles, face, normal));
  const step = areas.reduce((sum, area) => sum + area, 0) / TRIALS;
  const chosen: number[] = [];
  for (let n = 0, passed = step / 2; n < areas.length; n++)
    for (passed += areas[n]; passed >= step; passed -= step) chosen.push(faces[n]);
  return chosen;
}

/** Whether most of the hull has a face of the body close in front of it, and looking back at it. */
async function hugs(
  mesh: TriangleSources,
  hull: Uint32Array,
  isBody: (face: number) => boolean,
  kernels: MeshKernels,
  task: Task,
): Promise<boolean> {
  const [normal, other] = [new Float64Array(3), new Float64Array(3)];
  const faces = trialFaces(mesh, hull);
  const centres = faces.map((face) => [0, 1, 2].map((axis) => centreOf(mesh, face, axis)));
  const reach = WIDEST * longestSide(boundsOfPoints(Float32Array.from(centres.flat())));
  let open = faces.map((face, n) => ({ face, centre: centres[n], gone: 0 }));
  let facing = 0;
  for (let round = 0; round < MOST_LAYERS && open.length > 0; round++) {
    const rays = open.flatMap((ray) => {
      faceNormal(mesh.positions, mesh.triangles, ray.face, normal);
      ray.gone += CLEARANCE * reach;
      const start = ray.centre.map((place, k) => place + ray.gone * normal[k]);
      return [...start, ...normal.map((part) => (reach - ray.gone) * part)];
    });
    const { shares, hits } = await kernels.castRays(mesh, Float32Array.from(rays), task);
    const passing: typeof open = [];
    for (const [n, ray] of open.entries()) {
      if (hits[n] < 0) continue;
      const struck = hits[n] >> 1;
      if (!isBody(struck)) {
        passing.push({ ...ray, gone: ray.gone + shares[n] * (reach - ray.gone) });
        continue;
      }
      faceNormal(mesh.positions, mesh.triangles, ray.face, normal);
      faceNormal(mesh.positions, mesh.triangles, struck, other);
      if (dot(normal, other) < OPPOSED) facing++;
    }
    open = passing;
  }
  return facing > MOST * faces.length;
}

function centreOf({ positions, triangles }: TriangleSources, face: number, axis: number): number {
  let sum = 0;
  for (let corner = 0; corner < 3; corner++) sum += positions[3 * triangles[3 * face + corner] + axis];
  return sum / 3;
}
