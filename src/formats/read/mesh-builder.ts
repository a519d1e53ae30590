import type { Task } from '../../core/task.ts';
import type { Geometry, Parts } from '../../geometry/geometry.ts';
import { List } from './list.ts';
import type { Origins } from './origins.ts';
import { checkLimit, NothingInFile } from './refusals.ts';

/** The part of whatever comes before a file's first name. */
const UNNAMED = 'default';

/** Collects points, faces, polylines and named parts. Callers check their indices, since only they can name the place. */
export class MeshBuilder {
  readonly positions = new List<Float64Array>(Float64Array);
  readonly triangles = new List<Uint32Array>(Uint32Array);
  readonly segments = new List<Uint32Array>(Uint32Array);
  /** For each face of four corners or more: where its fan begins in `triangles`, and its number of corners. */
  private readonly polygons = new List(Uint32Array);
  /** Kept when a reader has values for the file's own faces and corners. It then tells this of each face that it adds. */
  origins?: Origins;
  private readonly runs = [{ name: UNNAMED, triangle: 0, segment: 0 }];

  get pointCount(): number {
    return this.positions.length / 3;
  }

  /** Always adds `count` − 2 triangles: a fan for now, since the corners' positions may come later in the file. */
  addFace(corners: ArrayLike<number>, count: number, start = 0): void {
    if (count < 3) return;
    const list = this.triangles;
    let at = list.length;
    if (count > 3) {
      checkLimit(at / 3 + count - 2, 'triangles');
      this.polygons.push(at);
      this.polygons.push(count);
    }
    const values = list.reserve(3 * count - 6);
    for (let corner = start + 2; corner < start + count; corner++) {
      values[at++] = corners[start];
      values[at++] = corners[corner - 1];
      values[at++] = corners[corner];
    }
    list.length = at;
  }

  addPolyline(corners: ArrayLike<number>, count: number): void {
    checkLimit(this.segments.length / 2 + count - 1, 'segments');
    for (let corner = 1; corner < count; corner++) {
      this.segments.push(corners[corner - 1]);
      this.segments.push(corners[corner]);
    }
  }

  /** What is added from now on belongs to this part. */
  startPart(name: string): void {
    const run = { name: name || UNNAMED, triangle: this.triangles.length / 3, segment: this.segments.length / 2 };
    const last = this.runs[this.runs.length - 1];
    if (last.triangle === run.triangle && last.segment === run.segment) this.runs.pop();
    this.runs.push(run);
  }

  checkLimits(): void {
    checkLimit(this.pointCount, 'points');
    checkLimit(this.triangles.length / 3, 'triangles');
  }

  async finish(task: Task): Promise<Geometry> {
    this.checkLimits();
    if (this.pointCount === 0) throw new NothingInFile('it holds no geometry: there are no vertices');
    const geometry = {
      positions: this.positions.finish(),
      triangles: this.triangles.finish(),
      segments: this.segments.finish(),
      attributes: [],
    };
    if (this.polygons.length > 0) {
      const { mendFans } = await import('./polygons.ts');
      await mendFans(geometry, this.polygons.finish(), this.origins?.corners.values, task);
    }
    const parts = this.parts();
    return parts ? { ...geometry, parts } : geometry;
  }

  private parts(): Parts | undefined {
    const end = { triangle: this.triangles.length / 3, segment: this.segments.length / 2 };
    const runs = this.runs.filter((run) => run.triangle < end.triangle || run.segment < end.segment);
    if (runs.every((run) => run.name === UNNAMED)) return undefined;
    const indices = new Map<string, number>();
    const ofTriangle = new Uint32Array(end.triangle);
    const ofSegment = new Uint32Array(end.segment);
    for (const [i, run] of runs.entries()) {
      const index = indices.get(run.name) ?? indices.size;
      const next = runs[i + 1] ?? end;
      indices.set(run.name, index);
      ofTriangle.fill(index, run.triangle, next.triangle);
      ofSegment.fill(index, run.segment, next.segment);
    }
    return { names: [...indices.keys()], ofTriangle, ofSegment };
  }
}
