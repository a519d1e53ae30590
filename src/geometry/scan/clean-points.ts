import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/format-count.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import { boundsOfPoints, longestSide } from '../bounds.ts';
import { DisjointSets } from '../disjoint-sets.ts';
import { indicesWhere } from '../gather.ts';
import type { Geometry } from '../geometry.ts';
import { randomPicks } from '../random-fraction.ts';
import { select } from '../select.ts';
import { CellTable } from './cell-table.ts';
import { withHints, type PointRole } from './hints.ts';
import { quantileOf } from './quantile.ts';

export interface CleanOptions {
  readonly points: PointRole;
  readonly keepStrays: boolean;
  readonly estimateNormals: boolean;
}

/** The core is the box that leaves out this share of the points at each end of each axis. */
const TAIL = 0.05;
/** In the core's size: a group is apart when no chain of steps this long leads to the core. */
const STEP = 0.25;
/** A group that is apart is strays when it has no more points than this, or than `STRAY_SHARE` of the cloud. */
const STRAY_POINTS = 20;
const STRAY_SHARE = 0.002;
/** From this many steps out, a group would leave the core a tenth of the grid, and is strays up to a larger share. */
const [REMOTE, REMOTE_SHARE] = [40, 0.02];
/** A smaller cloud has no core to speak of. */
const FEWEST_POINTS = 100;
/** Inside the cloud's box, 0 0 0 may be a true point that is repeated this often, as a mesh's corner is. */
const TRUE_ZEROS = 12;
/** What most points are like is judged from this many. */
const LOOKED_AT = 4096;

export async function cleanPoints(cloud: Geometry, options: CleanOptions, task: Task): Promise<Geometry> {
  const { points: role, keepStrays, estimateNormals } = options;
  let cleaned = cloud;
  if (estimateNormals) cleaned = { ...cloud, attributes: cloud.attributes.filter((each) => each.role !== 'normal') };
  for (const [find, which] of keepStrays ? [] : searches) {
    const dropped = find(cleaned.positions);
    await task.pause();
    if (!dropped) continue;
    const points = indicesWhere(dropped.length, (point) => dropped[point] === 0);
    if (points.length === dropped.length) continue;
    if (points.length === 0) throw new InputError('All the points lie at 0 0 0, as pixels with no depth do');
    task.note(
      `Left out ${formatCount(dropped.length - points.length)} of ${formatCount(dropped.length)} points, ${which}`,
      {
        parameter: 'keepStrays',
        value: true,
        effect: 'keeps them',
      },
    );
    cleaned = select(cleaned, { points });
  }
  return withHints(cleaned, { role, keepStrays });
}

const searches = [
  [zerosIn, 'which lie at 0 0 0 as pixels with no depth do'],
  [placeholdersIn, 'which all lie at one distant place, as pixels with no depth do'],
  [farStraysIn, 'which lie far from the others'],
] as const;

function zerosIn(positions: Float64Array): Uint8Array | undefined {
  const zeros = new Uint8Array(positions.length / 3);
  let count = 0;
  for (let at = 0; at < positions.length; at += 3) {
    if (positions[at] !== 0 || positions[at + 1] !== 0 || positions[at + 2] !== 0) continue;
    zeros[at / 3] = 1;
    count++;
  }
  if (count < 2) return undefined;
  if (count > TRUE_ZEROS) return zeros;
  const { min, max } = boundsOfPoints(
    positions,
    zeros.map((zero) => 1 - zero),
  );
  return min.some((low) => low > 0) || max.some((high) => high < 0) ? zeros : undefined;
}

/** Pixels with no depth may also hold a value such as −9999, or have been moved from 0 0 0 to where the scanner stood. */
function placeholdersIn(positions: Float64Array): Uint8Array | undefined {
  const seen = new Map<string, number>();
  let [commonest, most] = [0, 1];
  for (const point of new Set(pickedFrom(positions))) {
    const key = positions.subarray(3 * point, 3 * point + 3).join();
    const times = (seen.get(key) ?? 0) + 1;
    seen.set(key, times);
    if (times > most) [commonest, most] = [point, times];
  }
  if (most <= TRUE_ZEROS / 4) return undefined;
  const [x, y, z] = positions.subarray(3 * commonest);
  const others = new Uint8Array(positions.length / 3);
  for (let point = 0, at = 0; point < others.length; point++, at += 3)
    others[point] = Number(positions[at] !== x || positions[at + 1] !== y || positions[at + 2] !== z);
  const bounds = boundsOfPoints(positions, others);
  // The pole of a ball's scan lines is repeated too, but lies close to the rest.
  const gap = Math.max(...[x, y, z].flatMap((place, axis) => [bounds.min[axis] - place, place - bounds.max[axis]]));
  const rest = others.reduce((sum, other) => sum + other, 0);
  const isPlaceholder = rest >= FEWEST_POINTS && others.length - rest > TRUE_ZEROS && gap > STEP * longestSide(bounds);
  return isPlaceholder ? others.map((other) => 1 - other) : undefined;
}

function pickedFrom({ length }: Float64Array): number[] {
  return randomPicks(LOOKED_AT, length / 3, 6);
}

function coreOf(positions: Float64Array): Bounds {
  const picked = pickedFrom(positions);
  const columns = [0, 1, 2].map((axis) => picked.map((point) => positions[3 * point + axis]));
  return {
    min: perAxis((axis) => quantileOf(columns[axis], TAIL)),
    max: perAxis((axis) => quantileOf(columns[axis], 1 - TAIL)),
  };
}

/** Only the points well outside the core are sorted into cells, so a cloud without any costs one pass. */
function farStraysIn(positions: Float64Array): Uint8Array | undefined {
  const count = positions.length / 3;
  const core = coreOf(positions);
  const step = STEP * longestSide(core);
  if (count < FEWEST_POINTS || !(step > 0)) return undefined;
  const [low, high] = [Float64Array.from(core.min), Float64Array.from(core.max)];
  const stepsOut = (point: number): number => {
    let most = 0;
    for (let axis = 0; axis < 3; axis++)
      most = Math.max(most, low[axis] - positions[3 * point + axis], positions[3 * point + axis] - high[axis]);
    return most / step;
  };
  const outer = indicesWhere(count, (point) => stepsOut(point) > 1);
  const table = new CellTable();
  const places: number[][] = [];
  const cellOf = outer.map((point) => {
    const place = perAxis((axis) =>
      Math.min(Math.max(Math.floor((positions[3 * point + axis] - low[axis]) / step), -1e9), 1e9),
    );
    const cell = table.add(...place);
    places[cell] ??= [...place];
    return cell;
  });
  const groups = new DisjointSets(table.count);
  places.forEach(([x, y, z], cell) => {
    for (let n = 0; n < 13; n++) {
      const other = table.numberOf(x + Math.floor(n / 9) - 1, y + (Math.floor(n / 3) % 3) - 1, z + (n % 3) - 1);
      if (other >= 0) groups.join(cell, other);
    }
  });
  const most = Math.max(STRAY_POINTS, STRAY_SHARE * count);
  const remoteWeight = Math.min(most / (REMOTE_SHARE * count), 1);
  // A group that comes within two steps of the core is part of the scan, however small.
  const sizes = new Float64Array(table.count);
  const weightAt = (steps: number): number => (steps < 2 ? Infinity : steps < REMOTE ? 1 : remoteWeight);
  outer.forEach((point, n) => (sizes[groups.rootOf(cellOf[n])] += weightAt(stepsOut(point))));
  const strays = new Uint8Array(count);
  outer.forEach((point, n) => (strays[point] = Number(sizes[groups.rootOf(cellOf[n])] <= most)));
  return strays.includes(1) ? strays : undefined;
}
