// The cells of a simulation or of a CT scan may be far longer along one axis. The nearest neighbours of their centres then
// all lie in one layer, and the body would be taken for a stack of sheets.
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { boundsOfPoints } from '../bounds.ts';
import { randomPicks } from '../random-fraction.ts';
import { CellTable } from './cell-table.ts';
import { quantileOf } from './quantile.ts';

const LOOKED_AT = 4096;
/** Points at more places than this along an axis, among those looked at, lie on no lattice. */
const MOST_LEVELS = LOOKED_AT / 4;
/** A cell's longest side over its shortest. Below the first, neighbours show the body. Above the second, layers are sheets. */
const [LEAST_STRETCH, MOST_STRETCH] = [1.4, 12];
/** The share of the points that must have all six neighbours. A surface has none, and a body of three layers a third. */
const SURROUNDED = 0.25;

/**
 * If the points fill a body on a lattice of stretched cells, points that fill the same cells evenly: about `most` at most.
 * They stay within the box of the given ones.
 */
export function evenedLattice(positions: Float64Array, most: number): Float64Array | undefined {
  const count = positions.length / 3;
  const picked = randomPicks(LOOKED_AT, count, 7);
  const steps = perAxis((axis) => stepAmong(Float64Array.from(picked, (point) => positions[3 * point + axis])));
  const stretch = Math.max(...steps) / Math.min(...steps);
  if (!(stretch > LEAST_STRETCH && stretch < MOST_STRETCH) || !isFilled(positions, picked, steps)) return undefined;

  const spacing = Math.max(Math.min(...steps), Math.cbrt((steps[0] * steps[1] * steps[2] * count) / most));
  const [alongX, alongY, alongZ] = steps.map((step) => {
    const parts = Math.max(Math.round(step / spacing), 1);
    return Array.from({ length: parts }, (_, n) => ((n + 0.5) / parts - 0.5) * step);
  });
  const offsets = alongX.flatMap((x) => alongY.flatMap((y) => alongZ.map((z) => [x, y, z])));
  const { min, max } = boundsOfPoints(positions);
  const evened = new Float64Array(offsets.length * positions.length);
  let length = 0;
  for (let at = 0; at < positions.length; at += 3) {
    for (const offset of offsets) {
      let isWithin = true;
      for (let axis = 0; axis < 3; axis++) {
        const place = (evened[length + axis] = positions[at + axis] + offset[axis]);
        isWithin &&= place >= min[axis] && place <= max[axis];
      }
      if (isWithin) length += 3;
    }
  }
  return evened.subarray(0, length);
}

/** The usual gap between the distinct values, or NaN if they are too many or too few for a lattice. */
function stepAmong(values: Float64Array): number {
  const levels = [...new Set(values.sort())];
  if (levels.length < 3 || levels.length > MOST_LEVELS) return NaN;
  const gaps = levels.slice(1).map((level, n) => level - levels[n]);
  const usual = quantileOf(gaps, 0.5);
  // Rounded coordinates make one gap too rough to count many cells with.
  return (levels[levels.length - 1] - levels[0]) / gaps.reduce((sum, gap) => sum + Math.round(gap / usual), 0);
}

function isFilled(positions: Float64Array, picked: readonly number[], steps: Vec3): boolean {
  const cellOf = (point: number, axis: number): number =>
    Math.round((positions[3 * point + axis] - positions[axis]) / steps[axis]) | 0;
  const table = new CellTable();
  for (let point = 0; point < positions.length / 3; point++)
    table.add(cellOf(point, 0), cellOf(point, 1), cellOf(point, 2));
  const surrounded = picked.filter((point) => {
    const [x, y, z] = perAxis((axis) => cellOf(point, axis));
    return [-1, 1].every(
      (way) =>
        Math.min(table.numberOf(x + way, y, z), table.numberOf(x, y + way, z), table.numberOf(x, y, z + way)) >= 0,
    );
  });
  return surrounded.length > SURROUNDED * picked.length;
}
