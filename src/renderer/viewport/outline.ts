import { perAxis, type Bounds, type Vec3 } from '../../core/vector.ts';
import type { Drawing } from '../../engine/preview/protocol.ts';

const MOST_POINTS = 1500;

export function cornersOf({ min, max }: Bounds): Vec3[] {
  return Array.from({ length: 8 }, (_, corner) => perAxis((axis) => ((corner >> axis) & 1 ? max : min)[axis]));
}

/** Some points of a drawing, in world units. Framing these fills the view far better than framing its box. */
export function pointsOf(drawing: Drawing): Vec3[] {
  const some = (count: number, pointAt: (index: number) => Vec3): Vec3[] => {
    const length = Math.min(count, MOST_POINTS);
    return Array.from({ length }, (_, index) => pointAt(Math.floor((index * count) / length)));
  };
  if (drawing.type === 'voxels') {
    const { grid, faces } = drawing;
    return some(faces.length / 4, (face) =>
      perAxis((axis) => grid.origin[axis] + faces[face * 4 + axis] * grid.voxelSize),
    );
  }
  const { frame, positions, triangles, segments } = drawing;
  const pointAt = (point: number): Vec3 =>
    perAxis((axis) => frame.centre[axis] + positions[point * 3 + axis] * frame.unit);
  if (triangles.length + segments.length === 0) return some(positions.length / 3, pointAt);
  return [triangles, segments].flatMap((indices) => some(indices.length, (index) => pointAt(indices[index])));
}
