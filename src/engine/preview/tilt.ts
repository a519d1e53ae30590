import { perAxis, type Vec3 } from '../../core/vector.ts';
import type { Axis, Tilt } from './protocol.ts';

/** Returns what takes a point of the plane across `axis` to its place on the tilted plane. */
export function tilter(axis: Axis, { pivot, degrees }: Tilt): (point: Vec3) => Vec3 {
  const turns = degrees.map((angle, index) => ({
    about: (axis + 1 + index) % 3,
    sin: Math.sin((angle * Math.PI) / 180),
    cos: Math.cos((angle * Math.PI) / 180),
  }));
  return (point) => {
    const arm = [point[0] - pivot[0], point[1] - pivot[1], point[2] - pivot[2]];
    for (const { about, sin, cos } of turns) {
      const u = arm[(about + 1) % 3];
      const v = arm[(about + 2) % 3];
      arm[(about + 1) % 3] = u * cos - v * sin;
      arm[(about + 2) % 3] = u * sin + v * cos;
    }
    return perAxis((along) => pivot[along] + arm[along]);
  };
}
