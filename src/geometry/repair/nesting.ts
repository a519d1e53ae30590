import { forSamples, sequence, type FaceSet } from './exposure.ts';
import type { Rays } from './rays.ts';
import type { ShellFaces } from './shells.ts';

const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 1],
  [1, 1, -1],
  [1, -1, 1],
  [-1, 1, 1],
];
const SAMPLES = 12;
/** Among more shells than this, as in a foam, each is tested at fewer points. */
const MANY_SHELLS = 1000;
/** Rays to estimate the winding number at a point: the first few, and all of them where those do not agree. */
const FEW_RAYS = 2;
const MANY_RAYS = 32;

/**
 * Whether a shell lies in the solid that the shells with a direction in `now` make: 0 if not, 1 if so, and −1 if that
 * solid was inside out `before`. A closed shell must lie in it wholly, and an open one mostly. With `onlyInsideOut`, 0
 * may stand for 1, which one point can show: in a heap of overlapping parts, that spares most of the rays.
 */
export function surroundingsOf(
  shell: number,
  closed: boolean,
  { ofFace, signs, ...faces }: ShellFaces,
  rays: Rays,
  now: Int8Array,
  before: Int8Array,
  onlyInsideOut: boolean,
): number {
  let winding = 0;
  let windingBefore = 0;
  const cross = (face: number, leaving: number): boolean => {
    winding += leaving * signs[face] * now[ofFace[face]];
    windingBefore += leaving * signs[face] * before[ofFace[face]];
    return false;
  };
  const brief = now.length > MANY_SHELLS;
  const samples = !brief ? SAMPLES : closed ? 0 : 4;
  let spareMisses = closed ? 0 : samples / 4;
  const test = (): void => {
    if (spareMisses < 0) return;
    winding = 0;
    let cast = 0;
    // The mean of the signed crossings over all directions is the winding number.
    while (cast < FEW_RAYS || (cast < MANY_RAYS && winding < cast && (winding > 0 || cast < 4 * FEW_RAYS))) {
      const z = 2 * sequence(cast, 2) - 1;
      const turn = 2 * Math.PI * sequence(cast++, 3);
      rays.direction.set([Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z]);
      rays.cast(cross);
    }
    if (winding <= cast / 2 || (onlyInsideOut && windingBefore >= 0)) spareMisses--;
  };

  const surface = faces.surfaceOf(shell);
  forSamples(surface, samples, rays.origin, test);
  if (closed && spareMisses >= 0) forExtremes(surface, brief ? AXES.slice(0, 3) : AXES, rays.origin, test);
  return spareMisses < 0 ? 0 : windingBefore < 0 ? -1 : 1;
}

/** Sets `origin` near the surface's furthest corner both ways along each axis, since a part sticks out there first. */
function forExtremes(
  { mesh: { positions, triangles }, faces }: FaceSet,
  axes: readonly number[][],
  origin: Float64Array,
  visit: () => void,
): void {
  for (const [x, y, z] of axes) {
    let [low, high, lowest, highest] = [Infinity, -Infinity, 0, 0];
    for (let at = 0; at < faces.length; at++) {
      for (let corner = 3 * faces[at]; corner < 3 * faces[at] + 3; corner++) {
        const point = 3 * triangles[corner];
        const height = x * positions[point] + y * positions[point + 1] + z * positions[point + 2];
        if (height < low) [low, lowest] = [height, point];
        if (height > high) [high, highest] = [height, point];
      }
    }
    // A little towards the opposite corner, so that a cavity may touch the skin.
    for (const [from, to] of [
      [lowest, highest],
      [highest, lowest],
    ]) {
      for (let axis = 0; axis < 3; axis++)
        origin[axis] = positions[from + axis] + 1e-3 * (positions[to + axis] - positions[from + axis]);
      visit();
    }
  }
}
