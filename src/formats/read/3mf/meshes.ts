import { InputError } from '../../../core/errors.ts';
import { gather } from '../../../geometry/gather.ts';
import { createGeometry, type Geometry } from '../../../geometry/geometry.ts';
import { List } from '../list.ts';
import { checkLimit, coordinateFault, indexFault, isCoordinate } from '../refusals.ts';
import type { Shape } from '../scene/flatten.ts';
import type { Tag } from './tag.ts';

/** Where one mesh lies among the points and triangles of its model. */
export interface MeshSpan {
  readonly firstPoint: number;
  readonly points: number;
  readonly firstTriangle: number;
  readonly triangles: number;
}

/** Colours a run of a model's triangles that begins at `firstTriangle`. */
export type PaintRun = (geometry: Geometry, firstTriangle: number) => Promise<Geometry>;

/** The meshes of one model, end to end in shared lists, so that a small mesh costs next to nothing. */
export class Meshes {
  private readonly positions = new List(Float64Array);
  private readonly triangles = new List(Uint32Array);
  private firstPoint = 0;
  private firstTriangle = 0;
  private open = false;

  begin(): void {
    this.open = true;
  }

  addVertex(tag: Tag): void {
    // A slice stack has vertices too, which are flat and lie outside any mesh.
    if (!this.open) return;
    this.addCoordinate(tag.number('x'));
    this.addCoordinate(tag.number('y'));
    this.addCoordinate(tag.number('z'));
    checkLimit(this.positions.length / 3, 'points');
  }

  addTriangle(tag: Tag): void {
    this.triangles.push(this.indexOf(tag, 'v1'));
    this.triangles.push(this.indexOf(tag, 'v2'));
    this.triangles.push(this.indexOf(tag, 'v3'));
    checkLimit(this.triangles.length / 3, 'triangles');
  }

  /** An attribute that names a vertex of the present mesh. */
  indexOf(tag: Tag, name: string): number {
    const index = tag.number(name);
    const count = this.positions.length / 3 - this.firstPoint;
    if (index >>> 0 !== index || index >= count) throw new InputError(indexFault(index, count));
    return index;
  }

  end(): MeshSpan {
    const { firstPoint, firstTriangle } = this;
    this.firstPoint = this.positions.length / 3;
    this.firstTriangle = this.triangles.length / 3;
    this.open = false;
    return {
      firstPoint,
      points: this.firstPoint - firstPoint,
      firstTriangle,
      triangles: this.firstTriangle - firstTriangle,
    };
  }

  geometryOf({ firstPoint, points, firstTriangle, triangles }: MeshSpan): Geometry {
    return createGeometry({
      positions: this.positions.values.subarray(3 * firstPoint, 3 * (firstPoint + points)),
      triangles: this.triangles.values.subarray(3 * firstTriangle, 3 * (firstTriangle + triangles)),
    });
  }

  /** The whole mesh, or `count` of its triangles from the `first`, with only the points that they use. */
  shapeOf(span: MeshSpan, paint?: PaintRun, first = 0, count = span.triangles): Shape {
    const firstTriangle = span.firstTriangle + first;
    const load = async (): Promise<Geometry> => {
      const run = this.geometryOf({ ...span, firstTriangle, triangles: count });
      const geometry = count < span.triangles ? withUsedPoints(run) : run;
      return paint ? paint(geometry, firstTriangle) : geometry;
    };
    return {
      points: count < span.triangles ? Math.min(span.points, 3 * count) : span.points,
      triangles: count,
      segments: 0,
      load,
    };
  }

  private addCoordinate(value: number): void {
    if (!isCoordinate(value)) throw new InputError(coordinateFault(value));
    this.positions.push(value);
  }
}

/** It takes time by the triangles, however many points the mesh has. */
function withUsedPoints({ positions, triangles }: Geometry): Geometry {
  const used = triangles.toSorted().filter((point, i, sorted) => i === 0 || point !== sorted[i - 1]);
  const isRun = used[used.length - 1] - used[0] === used.length - 1;
  const indices = isRun ? undefined : new Map(Array.from(used, (point, index) => [point, index]));
  return createGeometry({
    positions: gather(positions, used, 3),
    triangles: triangles.map((point) => indices?.get(point) ?? point - used[0]),
  });
}
