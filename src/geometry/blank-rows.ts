// A query point that is NaN has no place, and a geometry cannot hold it. Its row still gets a result, so that results line up with the file.
import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format-count.ts';
import { valuesOf, withAttributes } from './attributes.ts';
import { indicesWhere } from './gather.ts';
import type { Geometry } from './geometry.ts';

/** For each point, the blank rows before it and those after it. Only the last has any after it. */
const BLANK_ROWS = '.blank-rows';
/** A float32 counts exactly up to this. */
const LONGEST_GAP = 2 ** 24;

/** The points whose coordinates are all finite. */
export function placedPoints(positions: Float32Array | Float64Array): Uint32Array {
  return indicesWhere(positions.length / 3, (point) =>
    Number.isFinite(positions[3 * point] + positions[3 * point + 1] + positions[3 * point + 2]),
  );
}

export function blankRowsNote(placed: number, count: number): string {
  return `${formatCount(count - placed)} of ${formatCount(count)} query points have no place (NaN, infinite or empty). They keep their rows, with the value NaN`;
}

/** Records that the geometry's points were these `rows` among `count`. */
export function markBlankRows(geometry: Geometry, rows: Uint32Array, count: number): Geometry {
  const values = new Float32Array(2 * rows.length);
  for (let point = 0; point < rows.length; point++)
    values[2 * point] = rows[point] - (point > 0 ? rows[point - 1] + 1 : 0);
  values[values.length - 1] = count - 1 - rows[rows.length - 1];
  if (values.some((gap) => gap >= LONGEST_GAP))
    throw new InputError(`it has more than the limit of ${formatCount(LONGEST_GAP - 1)} points in a row with no place`);
  return withAttributes(geometry, { name: BLANK_ROWS, domain: 'point', role: 'id', width: 2, values });
}

/** For a subset of the points, which no longer lines up with the file. */
export function forgetBlankRows(geometry: Geometry): Geometry {
  return { ...geometry, attributes: geometry.attributes.filter(({ name }) => name !== BLANK_ROWS) };
}

/** Gives what puts NaN in the recorded rows of an array that has `width` numbers for each point. Without any, nothing. */
export function blankRowsOf(
  geometry: Geometry,
): (<Values extends Float32Array | Float64Array>(values: Values, width?: number) => Values) | undefined {
  const gaps = geometry.triangles.length + geometry.segments.length === 0 && valuesOf(geometry, 'point', BLANK_ROWS);
  if (!gaps) return undefined;
  const rows = new Uint32Array(gaps.length / 2);
  let count = 0;
  for (let point = 0; point < rows.length; point++) {
    rows[point] = count + gaps[2 * point];
    count = rows[point] + 1 + gaps[2 * point + 1];
  }
  return (values, width = 1) => inRows(values, rows, count, width);
}

/** `count` rows of NaN, with the values in these `rows`. */
function inRows<Values extends Float32Array | Float64Array>(
  values: Values,
  rows: Uint32Array,
  count: number,
  width = 1,
): Values {
  const all = new (values.constructor as new (length: number) => Values)(width * count);
  all.fill(NaN);
  for (let point = 0; point < rows.length; point++)
    for (let lane = 0; lane < width; lane++) all[width * rows[point] + lane] = values[width * point + lane];
  return all;
}
