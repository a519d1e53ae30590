import type { TriangleSources } from '../../compute/backend.ts';
import type { Grid } from '../../compute/grid.ts';
import { hasInside } from '../../compute/sides.ts';
import { TALLY, Tally } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import { faceCentres } from '../../geometry/measure.ts';
import { countOf, listed } from '../pieces.ts';
import type { Body, Decision } from './body.ts';
import { facesSeen, isOutdoors, tallyOf } from './decide.ts';
import type { Outline } from './outline.ts';

/** A chamber of fewer nodes is not worth a word. */
const LEAST_NODES = 27;
/** An open chamber whose mouth is more than this share of its walls is a shallow dip beside a sheet, and no room. */
const SHALLOW = 0.8;
/** Places that a note lists. */
const LISTED = 3;

/** The chambers in which there was something to decide, largest first. */
export function notableChambers(decision: Decision): number[] {
  const { solid, mouths, overruled } = decision;
  const nodesOf = (chamber: number): number => tallyOf(decision, chamber, 'nodes');
  const isNotable = (chamber: number): boolean => {
    if (overruled.has(chamber)) return true;
    if (nodesOf(chamber) < LEAST_NODES || isOutdoors(decision, chamber)) return false;
    return solid[chamber] ? mouths[chamber] > 0 : mouths[chamber] < SHALLOW * facesSeen(decision, chamber);
  };
  return [...indicesWhere(solid.length, isNotable)].sort((a, b) => nodesOf(b) - nodesOf(a));
}

/** For each of these chambers, the node in the middle of its widest part, as the runs along the three axes tell it. */
export function heartsOf({ grid: { size }, labels, tallies }: Decision, chambers: readonly number[]): number[] {
  const strides = [size[1] * size[2], size[2], 1];
  const runOf = (node: number, axis: number, way: number): number => {
    const place = Math.floor(node / strides[axis]) % size[axis];
    let steps = 0;
    while (
      place + way * (steps + 1) >= 0 &&
      place + way * (steps + 1) < size[axis] &&
      labels[node + way * (steps + 1) * strides[axis]] === labels[node]
    )
      steps++;
    return steps;
  };
  const best = new Map(
    chambers.map((chamber) => [chamber, { node: tallies[TALLY * chamber + Tally.firstNode], room: 0 }]),
  );
  const wanted = new Uint8Array(tallies.length / TALLY);
  for (const chamber of chambers) wanted[chamber] = 1;
  // Every few nodes will do, by a step that no row's length divides.
  for (let node = 0; node < labels.length; node += 53) {
    if (!wanted[labels[node]]) continue;
    const heart = best.get(labels[node])!;
    let room = Infinity;
    for (let way = 0; way < 6 && room > heart.room; way++)
      room = Math.min(room, runOf(node, way >> 1, way & 1 ? 1 : -1));
    if (room > heart.room) Object.assign(heart, { node, room });
  }
  return chambers.map((chamber) => best.get(chamber)!.node);
}

export function placeOfNode({ origin, voxelSize, size }: Grid, node: number): Vec3 {
  const indices = [Math.floor(node / (size[1] * size[2])), Math.floor(node / size[2]) % size[1], node % size[2]];
  return perAxis((axis) => origin[axis] + indices[axis] * voxelSize);
}

/** A cache: every window of a volume tells of the same chambers. */
const told = new WeakMap<Decision, { count: number; places: Vec3[] }[]>();

/** For the air and for the solid, how many notable chambers there are, and where the largest lie. */
function notablePlaces(decision: Decision): { count: number; places: Vec3[] }[] {
  const found =
    told.get(decision) ??
    [0, 1].map((side) => {
      const chambers = notableChambers(decision).filter((chamber) => decision.solid[chamber] === side);
      const hearts = chambers.length > 0 ? heartsOf(decision, chambers.slice(0, LISTED)) : [];
      return { count: chambers.length, places: hearts.map((node) => placeOfNode(decision.grid, node)) };
    });
  told.set(decision, found);
  return found;
}

/** Says what was capped, left open and thickened, and where; and warns of what is lost. `thickness` is in world units. */
export function remarkOn(
  { surface: { frame }, ground }: Body,
  { decision, frail, thin, sides, grid }: Outline,
  thickness: number,
  isWhole: boolean,
  task: Task,
): void {
  const voxel = grid.voxelSize * frame.unit;
  const digits = Math.min(Math.max(Math.ceil(-Math.log10(voxel)), 0), 20);
  const named = (place: ArrayLike<number>): string =>
    `(${perAxis((axis) => Number((frame.centre[axis] + place[axis] * frame.unit).toFixed(digits))).join(', ')})`;
  const list = (places: readonly ArrayLike<number>[], count: number): string =>
    `${places.map(named).join(', ')}${count > places.length ? ' and elsewhere' : ''}`;

  if (decision) {
    for (const [side, deed, one, many] of [
      [1, 'Capped the holes of', 'body', 'bodies'],
      [0, 'Left open', 'room or hollow', 'rooms or hollows'],
    ] as const) {
      const { count, places } = notablePlaces(decision)[side];
      if (count === 0) continue;
      const remedy = side
        ? { parameter: 'open', effect: 'with such a place leaves it open' }
        : { parameter: 'fill', effect: 'with such a place fills it' };
      task.note(`${deed} ${count} ${count === 1 ? one : many}, at ${list(places, count)}`, remedy);
    }
  }

  const remedy = { parameter: 'thickness', value: Number((2 * voxel).toPrecision(2)), effect: 'keeps it' };
  if (countOf(thin) > 0) {
    const places = spreadOver(thin, 16 * grid.voxelSize);
    task.note(
      `Thickened sheets and thin parts to ${Number(thickness.toPrecision(2))}, near ${list(places.slice(0, LISTED), places.length)}`,
    );
  } else if (isWhole && !hasInside(sides)) {
    task.warn(
      "The volume is empty: the geometry encloses no voxel's centre. It may be a sheet, a wire or a thin wall",
      remedy,
    );
  } else if (countOf(frail) > 0) {
    task.warn(
      `A part near ${named(spreadOver(frail, Infinity)[0])} is open or thinner than a voxel, and is missing from the solid`,
      remedy,
    );
  }
  if (ground)
    task.warn(`The flat sheet "${ground}" takes up most of the grid, and leaves few voxels for the rest`, {
      parameter: 'exclude',
      value: ground,
      effect: 'leaves it out',
    });
  else if (ground === '')
    task.warn('A flat sheet takes up most of the grid, and leaves few voxels for the rest', {
      parameter: 'bounds',
      effect: 'crops the grid',
    });
}

/** The middles of a few of the pieces, each at least `apart` from the others. One more than are listed shows that there are more. */
function spreadOver(pieces: TriangleSources, apart: number): Float64Array[] {
  const places: Float64Array[] = [];
  const stride = Math.ceil(countOf(pieces) / 200);
  for (let piece = 0; piece < countOf(pieces) && places.length <= LISTED; piece += stride) {
    const place = faceCentres(pieces.positions, listed(pieces, [piece]).triangles);
    if (places.every((other) => Math.hypot(...other.map((value, axis) => value - place[axis])) >= apart))
      places.push(place);
  }
  return places;
}
