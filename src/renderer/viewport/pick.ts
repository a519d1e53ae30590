import { Box3, Vector3, type Matrix4, type Ray } from 'three';
import type { GeometryDrawing } from '../../engine/preview/protocol.ts';
import { matrixOfFrame } from './lens.ts';

/** Triangles or points that follow each other mostly lie together, so a box around each run of these spares most tests. */
const RUN = 128;

/** Only a memo. */
const boxes = new WeakMap<GeometryDrawing, Box3[]>();

function boxesOf(drawing: GeometryDrawing): Box3[] {
  const known = boxes.get(drawing);
  if (known) return known;
  const { positions, triangles } = drawing;
  const corners = triangles.length || positions.length / 3;
  const point = new Vector3();
  const made = Array.from({ length: Math.ceil(corners / (3 * RUN)) }, (_, run) => {
    const box = new Box3();
    for (let at = 3 * RUN * run; at < Math.min(3 * RUN * (run + 1), corners); at++)
      box.expandByPoint(point.fromArray(positions, 3 * (triangles.length > 0 ? triangles[at] : at)));
    return box;
  });
  boxes.set(drawing, made);
  return made;
}

export interface Target<Thing> {
  readonly thing: Thing;
  readonly drawing: GeometryDrawing;
  /** Where the drawing was moved to. */
  readonly matrix?: Matrix4;
}

/** The thing that a ray in the world meets first, at a point that `keeps` accepts. A cloud is met by its boxes. */
export function pick<Thing>(
  ray: Ray,
  targets: readonly Target<Thing>[],
  keeps: (point: Vector3) => boolean = () => true,
): Thing | undefined {
  let nearest: Thing | undefined;
  let least = Infinity;
  const [a, b, c, hit] = [0, 1, 2, 3].map(() => new Vector3());
  for (const { thing, drawing, matrix } of targets) {
    const { positions, triangles, frame } = drawing;
    const toWorld = matrix ? matrixOfFrame(frame).premultiply(matrix) : matrixOfFrame(frame);
    const local = ray.clone().applyMatrix4(toWorld.clone().invert());
    const consider = (): void => {
      const distance = hit.applyMatrix4(toWorld).distanceTo(ray.origin);
      if (distance < least && keeps(hit)) [nearest, least] = [thing, distance];
    };
    for (const [run, box] of boxesOf(drawing).entries()) {
      if (!local.intersectBox(box, hit)) continue;
      if (triangles.length === 0) consider();
      for (let at = 3 * RUN * run; at < Math.min(3 * RUN * (run + 1), triangles.length); at += 3) {
        a.fromArray(positions, 3 * triangles[at]);
        b.fromArray(positions, 3 * triangles[at + 1]);
        c.fromArray(positions, 3 * triangles[at + 2]);
        if (local.intersectTriangle(a, b, c, false, hit)) consider();
      }
    }
  }
  return nearest;
}
