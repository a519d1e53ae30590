import type { Task } from '../../core/task.ts';
import { buildBvh, refit, visitAlong, type Bvh } from '../bvh.ts';
import { faceCentres } from '../measure.ts';
import type { Faces } from './work-mesh.ts';

const known = new WeakMap<Faces, Rays>();

/** Rays against the faces of a work, in float64. */
export class Rays {
  readonly origin = new Float64Array(3);
  /** A unit vector. */
  readonly direction = new Float64Array(3);
  private readonly faces: Faces;
  private readonly tree: Bvh;
  /** Nearer hits are the face that the ray starts on, or one that lies in the same plane. */
  private readonly nearest: number;

  private constructor(faces: Faces, tree: Bvh) {
    this.faces = faces;
    this.tree = tree;
    this.nearest = 1e-6 * Math.max(...[0, 1, 2].map((axis) => tree.boxes[9 + axis] - tree.boxes[6 + axis]));
  }

  static async against(faces: Faces, task: Task): Promise<Rays> {
    const cached = known.get(faces);
    if (cached) return cached;
    const tree = await buildBvh(faceCentres(faces.positions, faces.triangles), task);
    growBoxes(tree, faces);
    refit(tree);
    const rays = new Rays(faces, tree);
    known.set(faces, rays);
    return rays;
  }

  /** Whether the ray meets no face for which `blocks` holds. */
  escapes(blocks: (face: number) => boolean): boolean {
    return !this.cast(blocks);
  }

  /**
   * Calls `hit` for each face on the ray, in no order, until it returns true, and tells whether it did. `leaving` is 1
   * where the ray goes the way that the face points, and −1 otherwise.
   */
  cast(hit: (face: number, leaving: number) => boolean): boolean {
    const { order } = this.tree;
    return visitAlong(this.tree, this.origin, this.direction, (at) => {
      const leaving = this.crossing(order[at]);
      return leaving !== 0 && hit(order[at], leaving);
    });
  }

  /** Möller and Trumbore's test; 0 is a miss. */
  private crossing(face: number): number {
    const { positions, triangles } = this.faces;
    const { origin, direction } = this;
    const a = 3 * triangles[3 * face];
    const b = 3 * triangles[3 * face + 1];
    const c = 3 * triangles[3 * face + 2];
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const px = direction[1] * vz - direction[2] * vy;
    const py = direction[2] * vx - direction[0] * vz;
    const pz = direction[0] * vy - direction[1] * vx;
    const determinant = ux * px + uy * py + uz * pz;
    const tx = origin[0] - positions[a];
    const ty = origin[1] - positions[a + 1];
    const tz = origin[2] - positions[a + 2];
    const u = (tx * px + ty * py + tz * pz) / determinant;
    if (!(u >= 0 && u <= 1)) return 0;
    const qx = ty * uz - tz * uy;
    const qy = tz * ux - tx * uz;
    const qz = tx * uy - ty * ux;
    const v = (direction[0] * qx + direction[1] * qy + direction[2] * qz) / determinant;
    if (v < 0 || u + v > 1 || (vx * qx + vy * qy + vz * qz) / determinant <= this.nearest) return 0;
    return determinant > 0 ? -1 : 1;
  }
}

/** Widens the leaves' boxes from the faces' centres to their corners. */
function growBoxes({ leaves, starts, order, boxes }: Bvh, { positions, triangles }: Faces): void {
  for (let leaf = 0; leaf < leaves; leaf++) {
    const box = 6 * (leaves + leaf);
    for (let at = starts[leaf]; at < starts[leaf + 1]; at++) {
      for (let corner = 3 * order[at]; corner < 3 * order[at] + 3; corner++) {
        for (let axis = 0; axis < 3; axis++) {
          const value = positions[3 * triangles[corner] + axis];
          if (value < boxes[box + axis]) boxes[box + axis] = value;
          if (value > boxes[box + 3 + axis]) boxes[box + 3 + axis] = value;
        }
      }
    }
  }
}
