import type { Chamber } from '../../field/decisions.ts';
import { boundsOfPoints } from '../../geometry/bounds.ts';
import { createGeometry } from '../../geometry/geometry.ts';
import { relaxed } from './draft.ts';
import { drawGeometry, drawSolid } from './draw-geometry.ts';
import type { ChamberPreview } from './protocol.ts';

/** A drawing with points and no faces would be a cloud. */
const NOTHING = createGeometry({ positions: new Float64Array(0) });

/** A chamber's borders are squares of a lattice. They are welded and rounded off, so that it looks like the space that it is. */
export function drawChamber({ outline, mouth }: Chamber): Pick<ChamberPreview, 'outline' | 'mouth'> {
  const { min, max } = boundsOfPoints(outline);
  const sides = [3, 6].map((corner) => Math.hypot(...[0, 1, 2].map((axis) => outline[corner + axis] - outline[axis])));
  // Half a square's side: wide enough to forgive rounding, and narrow enough to keep corners apart.
  const cell = Math.min(...sides) / 2;
  const [rows, columns] = [1, 2].map((axis) => Math.round((max[axis] - min[axis]) / cell) + 1);
  const numbers = new Map<number, number>();
  const points: number[] = [];
  const weld = (corners: Float64Array): Uint32Array => {
    const triangles = new Uint32Array(corners.length / 3);
    for (let at = 0; at < corners.length; at += 3) {
      const x = Math.round((corners[at] - min[0]) / cell);
      const y = Math.round((corners[at + 1] - min[1]) / cell);
      const z = Math.round((corners[at + 2] - min[2]) / cell);
      const key = (x * rows + y) * columns + z;
      let point = numbers.get(key);
      if (point === undefined) {
        numbers.set(key, (point = numbers.size));
        points.push(corners[at], corners[at + 1], corners[at + 2]);
      }
      triangles[at / 3] = point;
    }
    return triangles;
  };
  const [triangles, opening] = [weld(outline), weld(mouth)];
  const rounded = relaxed(relaxed(createGeometry({ positions: Float64Array.from(points), triangles })));
  // It is no part of the solid, so it has no section.
  const whole = { ...drawSolid(rounded, () => 1), solid: false };
  return { outline: whole, mouth: opening.length > 0 ? { ...whole, triangles: opening } : drawGeometry(NOTHING) };
}
