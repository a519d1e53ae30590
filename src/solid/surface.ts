import type { Compute } from '../compute/compute.ts';
import type { RimmedMesh } from '../compute/mesh-kernels.ts';
import { marginOf, type Rule } from '../compute/rule.ts';
import type { Task } from '../core/task.ts';
import type { Bounds } from '../core/vector.ts';
import type { Field } from '../field/field.ts';
import { normalsOf, valuesOf } from '../geometry/attributes.ts';
import { boundsOf } from '../geometry/bounds.ts';
import { frameOf, toLocal, toWorld, type Frame } from '../geometry/frame.ts';
import { isCloud, type Geometry } from '../geometry/geometry.ts';
import { unmatchedEdges } from '../geometry/unmatched-edges.ts';
import type { SumOptions } from '../summation/options.ts';

export type WindingOptions = SumOptions & Pick<RimmedMesh, 'rough'> & { readonly softening?: number };

/** A mesh or a cloud in its local frame, with the way to its winding number. */
export interface Surface {
  readonly compute: Compute;
  readonly geometry: Geometry;
  readonly frame: Frame;
  /** In world units. */
  readonly bounds: Bounds;
  /** A cloud has positions alone. */
  readonly mesh: RimmedMesh;
  readonly segments: Uint32Array;
  readonly cloud?: Cloud;
  /** The winding number as it was asked for. Absent where rays give it. */
  readonly sums?: Field;
  /** The winding number that the solid follows. A cloud's is softened. */
  readonly winding: (points: Float32Array, rule: Rule, task: Task, coherent?: boolean) => Promise<Float32Array>;
  release(): void;
}

export interface Cloud {
  readonly normals: Float32Array;
  /** The width of the step that its winding number takes across the surface. */
  readonly softening: number;
}

/** Rays pay while there are no more unmatched edges than this, or than triangles. Past that, a mesh is mostly rim. */
const FEW_EDGES = 3000;
/** The most that the far parts of a long rim add to the error. */
const RAY_ERROR = 5e-4;

/** `local` is the geometry's points in its frame, if the caller has them. */
export async function prepareSurface(
  geometry: Geometry,
  options: WindingOptions,
  compute: Compute,
  task: Task,
  local?: Float32Array,
): Promise<Surface> {
  const bounds = boundsOf(geometry);
  const frame = frameOf(bounds);
  const { triangles, segments } = geometry;
  const mesh: RimmedMesh = {
    kind: 'triangles',
    positions: local ?? toLocal(frame, geometry.positions),
    triangles,
    unmatched: unmatchedEdges(geometry),
    rough: options.rough,
  };
  const common = { compute, geometry, frame, bounds, mesh, segments };
  const releaseMesh = (): void => {
    compute.mesh.release(mesh);
    compute.backend.release(mesh);
  };

  const precise = options.tolerance === 0 || options.tolerance >= RAY_ERROR || mesh.unmatched.length === 0;
  const cheap =
    options.method === 'auto' &&
    compute.shortcuts &&
    precise &&
    mesh.unmatched.length / 2 <= Math.max(FEW_EDGES, triangles.length / 3);
  if (!isCloud(geometry) && (cheap || triangles.length === 0)) {
    const winding: Surface['winding'] = (points, _, part) => {
      part.state('method', 'ray');
      return compute.mesh.castPoints(mesh, points, part);
    };
    return { ...common, winding, release: releaseMesh };
  }

  const { sumField } = await import('../field/sum-field.ts');
  const sources = isCloud(geometry) ? await completeCloud(geometry, compute, task) : geometry;
  const sumsWith = (softening: number): Field =>
    sumField(sources, { name: 'winding', softening }, options, compute.backend);
  const sums = sumsWith(options.softening ?? 0);
  const softening = isCloud(geometry) ? options.softening || softeningFor(sources) : 0;
  const normals = normalsOf(sources);
  const solid = softening > 0 && !options.softening ? sumsWith(softening) : sums;
  return {
    ...common,
    cloud: isCloud(geometry) && normals ? { normals, softening: softening / frame.unit } : undefined,
    sums,
    winding: async (points, rule, part, coherent) =>
      (await solid.sample(toWorld(frame, points), part, { coherent, margin: (value) => marginOf(rule, value) })).values,
    release() {
      releaseMesh();
      sums.release?.();
      solid.release?.();
    },
  };
}

async function completeCloud(cloud: Geometry, compute: Compute, task: Task): Promise<Geometry> {
  if (normalsOf(cloud) && valuesOf(cloud, 'point', 'area')) return cloud;
  const { orientCloud } = await import('../summation/orient-cloud.ts');
  return orientCloud(cloud, compute, task);
}

/**
 * Half the distance between neighbouring points where most of the area lies. That turns the spikes at the points into one
 * smooth step across the surface; more would shrink thin and convex parts.
 */
function softeningFor(cloud: Geometry): number {
  let total = 0;
  let weighted = 0;
  for (const area of valuesOf(cloud, 'point', 'area') ?? []) {
    total += Math.abs(area);
    weighted += area * area;
  }
  return total > 0 ? Math.sqrt(weighted / total) / 2 : 0;
}
