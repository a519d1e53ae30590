import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { boundsOf, type Bounds } from '../../geometry/bounds.ts';
import { frameOf, toLocal, type Frame } from '../../geometry/frame.ts';
import { isCloud, type Geometry } from '../../geometry/geometry.ts';
import { unmatchedEdges } from '../../geometry/unmatched-edges.ts';
import type { Field } from '../../summation/field.ts';
import type { SumOptions } from '../../summation/options.ts';
import type { Compute } from '../compute.ts';
import type { RimmedMesh } from '../mesh-kernels.ts';
import { type Rule } from '../rule.ts';

export type WindingOptions = SumOptions & { readonly softening?: number };

/** A mesh or a cloud in its local frame, with the way to its winding number. */
export interface Surface {
  readonly compute: Compute;
  readonly frame: Frame;
  /** In world units. */
  readonly bounds: Bounds;
  /** A cloud has positions alone. */
  readonly mesh: RimmedMesh;
  readonly segments: Uint32Array;
  readonly cloud?: Cloud;
  /** The winding number as it was asked for. Absent where rays give it. */
  readonly sums?: Field;
  /** The winding number that the solid follows, at points that come in nearby runs. A cloud's is softened. */
  readonly winding: (points: Float32Array, rule: Rule, task: Task) => Promise<Float32Array>;
  release(): void;
}

export interface Cloud {
  readonly normals: Float32Array;
  /** The width of the step that its winding number takes across the surface. */
  readonly softening: number;
}

export async function prepareSurface(
  geometry: Geometry,
  _options: WindingOptions,
  compute: Compute,
  _task: Task,
): Promise<Surface> {
  const bounds = boundsOf(geometry);
  const frame = frameOf(bounds);
  const { triangles, segments } = geometry;
  const mesh: RimmedMesh = {
    kind: 'triangles',
    positions: toLocal(frame, geometry.positions),
    triangles,
    unmatched: unmatchedEdges(geometry),
  };
  const common = { compute, frame, bounds, mesh, segments };
  const releaseMesh = (): void => {
    compute.mesh.release(mesh);
    compute.backend.release(mesh);
  };

  if (isCloud(geometry)) throw new InputError('rays need triangles, and this is a point cloud');
  const winding: Surface['winding'] = (points, _, part) => {
    part.state('method', 'ray');
    return compute.mesh.castPoints(mesh, points, part);
  };
  return { ...common, winding, release: releaseMesh };
}
