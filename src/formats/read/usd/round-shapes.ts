import type { Task } from '../../../core/task.ts';
import { MeshBuilder } from '../mesh-builder.ts';
import type { Shape } from '../scene/flatten.ts';
import type { Prim } from './stage.ts';

const STEPS_AROUND = 64;

type Outline = readonly (readonly [radius: number, height: number])[];

/** A sphere, capsule, cylinder or cone, if the prim is one. A few bytes ask for thousands of faces, so they are made last. */
export function roundShapeOf(prim: Prim, task: Task): Shape | undefined {
  if (!/^(Sphere|Capsule|Cylinder|Cone)(_1)?$/.test(prim.type)) return undefined;
  const outline = outlineOf(prim);
  const axis = Math.max(['Z', 'X', 'Y'].indexOf(prim.words('axis')[0]), 0);
  const onRings = (outline.length - 2) * STEPS_AROUND;
  return { points: onRings + 2, triangles: 2 * onRings, segments: 0, load: () => revolve(outline, axis).finish(task) };
}

/** From the low pole to the high one. The defaults are USD's. */
function outlineOf(prim: Prim): Outline {
  const type = prim.type.replace(/_1$/, '');
  const radius = prim.numbers('radius')?.[0] ?? (type === 'Capsule' ? 0.5 : 1);
  const low = prim.numbers('radiusBottom')?.[0] ?? radius;
  const high = type === 'Cone' ? 0 : (prim.numbers('radiusTop')?.[0] ?? radius);
  const half = type === 'Sphere' ? 0 : (prim.numbers('height')?.[0] ?? (type === 'Capsule' ? 1 : 2)) / 2;
  if (type === 'Cylinder' || type === 'Cone') {
    return [[0, -half], [low, -half], ...(high ? [[high, half] as const] : []), [0, half]];
  }
  const cap = (size: number, side: number): Outline =>
    Array.from({ length: STEPS_AROUND / 4 + 1 }, (_, step) => {
      const angle = (2 * Math.PI * step) / STEPS_AROUND;
      return [size * Math.sin(angle), side * (half + size * Math.cos(angle))];
    });
  return [
    ...cap(low, -1),
    ...cap(high, 1)
      .toReversed()
      .slice(half ? 0 : 1),
  ];
}

function revolve(outline: Outline, axis: number): MeshBuilder {
  const mesh = new MeshBuilder();
  const last = outline.length - 1;
  for (const [ring, [radius, height]] of outline.entries()) {
    for (let step = 0; step < (ring === 0 || ring === last ? 1 : STEPS_AROUND); step++) {
      const angle = (2 * Math.PI * step) / STEPS_AROUND;
      const point = [radius * Math.cos(angle), radius * Math.sin(angle), height];
      for (let i = 0; i < 3; i++) mesh.positions.push(point[(i + 3 - axis) % 3]);
    }
  }
  const at = (ring: number, step: number): number =>
    ring === 0 ? 0 : 1 + (ring - 1) * STEPS_AROUND + (ring === last ? 0 : step % STEPS_AROUND);
  for (let ring = 0; ring < last; ring++) {
    for (let step = 0; step < STEPS_AROUND; step++) {
      const corners = [...new Set([at(ring, step), at(ring, step + 1), at(ring + 1, step + 1), at(ring + 1, step)])];
      mesh.addFace(corners, corners.length);
    }
  }
  return mesh;
}
