// A piece whose faces look inward is a room, a cavity or a lining, and stays; or a toon outline or a body saved inside
// out, and is turned. Rays from both of its sides tell which.
import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import { boundsOfPoints, centreOf, longestSide } from '../../geometry/bounds.ts';
import type { Frame } from '../../geometry/frame.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { groupBy, membersOf, type Groups } from '../../geometry/groups.ts';
import { raysFor } from '../../geometry/repair/exposure.ts';
import { heapedAmong } from '../../geometry/repair/heaps.ts';
import { areaOf, isFlat, opennessOf, SHEET, volumeOf } from '../../geometry/repair/patches.ts';
import { listed } from '../pieces.ts';
import type { Pieces } from './pieces.ts';

/** What the rays from one piece met, as shares of them. */
interface View {
  readonly skyInFront: number;
  readonly skyBehind: number;
  /** Backs of other pieces: it lies in their solid. */
  readonly backsBehind: number;
  /** Fronts of other pieces, close by. */
  readonly hugged: number;
  /** The smaller outward-facing pieces whose fronts it sees. */
  readonly contents: readonly number[];
}

/** An outline lies within this share of its own size from the body. */
const HUGGING = 0.06;
/** A closed piece with parts in it is a room only if it is this large a share of the whole. Else they are eyes or pegs. */
const LEAST_ROOM = 0.25;
/** A piece of up to this share of the whole is too small for a room. */
const FITTING = 0.1;
/** Faces with this many times the square of the whole's side are crowded. Each ray is dear there, so a piece gets fewer. */
const CROWDED = { area: 100, samples: 24 };
/** Of the pieces in heaps, the largest few and some of the others get rays. The rest go the way that most of those do. */
const HEAPED = { largest: 16, others: 48 };

/** For each piece 1, or −1 to turn it; and the pieces that are rooms. */
export async function orientInverted(
  pieces: Pieces,
  mesh: TriangleSources,
  frame: Frame,
  compute: Compute,
  task: Task,
): Promise<{ turns: Int8Array; rooms: number[] }> {
  const { count, sums, open, boxes } = pieces;
  const turns = new Int8Array(count).fill(1);
  const facing = turns.map((_, piece) =>
    opennessOf(sums, piece) > SHEET || isFlat(sums, piece) ? 0 : Math.sign(volumeOf(sums, piece)),
  );
  const inverted = indicesWhere(count, (piece) => facing[piece] < 0);
  if (inverted.length === 0) return { turns, rooms: [] };

  let faces: Groups | undefined;
  const { polled, followers } = pollHeaps(inverted, pieces);
  const examined = inverted.filter((piece) => !followers.has(piece));
  if (followers.size > 0)
    task.note(`${followers.size} inside-out parts lie in a heap, and were turned or kept as most of those around them`);
  const whole = extentOf(boxes);
  const views = await look(pieces, facing, examined, mesh, frame, compute, task);
  const areaOfAll = (some: Iterable<number>): number => [...some].reduce((sum, piece) => sum + areaOf(sums, piece), 0);
  const rooms: number[] = [];
  const strays: number[] = [];
  for (const [n, piece] of examined.entries()) {
    const { skyInFront, skyBehind, backsBehind, hugged, contents } = views[n];
    if (hugged > 0.5 && backsBehind < 0.95) turns[piece] = -1;
    else if (backsBehind > (open[piece] ? 0.6 : 0.8)) continue;
    else if (contents.length === 0 || (skyInFront < 0.02 && longestSide(boxes[piece]) < LEAST_ROOM * whole)) {
      // A wall that is as open on its hollow side as on the other bounds no body.
      if (!open[piece] || skyBehind > 2 * skyInFront || skyInFront < 0.02) strays.push(piece);
    } else if (
      skyInFront < 0.1 &&
      (await areCavities(contents, piece, pieces, (faces ??= groupBy(pieces.ofFace, count)), mesh, compute, task))
    ) {
      strays.push(piece);
      for (const cavity of contents) turns[cavity] = -1;
    } else rooms.push(piece);
  }

  const isTurned = (piece: number): boolean => turns[piece] < 0 || strays.includes(piece);
  if (polled.filter(isTurned).length > polled.length / 2) for (const piece of followers) strays.push(piece);

  // Where most of the fittings are inside out too, what looked like a room is a body with an interior, such as a car.
  const isFitting = (piece: number): boolean => longestSide(boxes[piece]) <= FITTING * whole;
  const upright = indicesWhere(count, (piece) => facing[piece] > 0).length;
  if (strays.filter(isFitting).length > 2 * upright) strays.push(...rooms.splice(0));

  // Among rooms, another large one may be empty.
  const total = areaOfAll(turns.keys());
  const indoors = areaOfAll(rooms) > 0.25 * total;
  for (const piece of strays) {
    if (indoors && !isFitting(piece)) rooms.push(piece);
    else turns[piece] = -1;
  }
  // Where nearly every body was inside out, so were the sheets.
  const bodies = indicesWhere(count, (piece) => facing[piece] !== 0);
  if (!indoors && areaOfAll(strays) > 0.7 * areaOfAll(bodies))
    facing.forEach((direction, piece) => (turns[piece] = direction === 0 ? -1 : turns[piece]));
  return { turns, rooms };
}

function extentOf(boxes: readonly Bounds[]): number {
  const spans = perAxis(
    (axis) =>
      boxes.reduce((high, { max }) => Math.max(high, max[axis]), -Infinity) -
      boxes.reduce((low, { min }) => Math.min(low, min[axis]), Infinity),
  );
  return Math.max(...spans);
}

function pollHeaps(inverted: Uint32Array, { boxes, sums }: Pieces): { polled: number[]; followers: Set<number> } {
  const few = inverted.length <= HEAPED.largest + HEAPED.others;
  const heaped = few ? [] : [...heapedAmong(inverted, boxes, (piece) => Math.abs(volumeOf(sums, piece)))];
  const others = heaped.sort((a, b) => longestSide(boxes[b]) - longestSide(boxes[a])).slice(HEAPED.largest);
  const stride = Math.ceil(others.length / HEAPED.others);
  return {
    polled: others.filter((_, n) => n % stride === 0),
    followers: new Set(others.filter((_, n) => n % stride !== 0)),
  };
}

/** `listed` must be in rising order. */
async function look(
  pieces: Pieces,
  facing: Int8Array,
  listed: Uint32Array,
  mesh: TriangleSources,
  frame: Frame,
  compute: Compute,
  task: Task,
): Promise<View[]> {
  const { count, sums, ofFace, work, signs } = pieces;
  const areas = new Float64Array(count).map((_, piece) => areaOf(sums, piece));
  const total = listed.reduce((sum, piece) => sum + areas[piece], 0);
  const most = areas.reduce((sum, area) => sum + area) > CROWDED.area * frame.unit ** 2 ? CROWDED.samples : Infinity;
  const counts = new Uint32Array(count);
  for (const piece of listed) counts[piece] = Math.min(2 * raysFor(areas[piece] / total, listed.length), most);
  const { shares, hits } = await compute.repair.firstHits(work, { ofFace, signs, areas, counts }, frame, mesh, task);

  let to = 0;
  return Array.from(listed, (piece) => {
    const from = to;
    to += 2 * counts[piece];
    return viewOf(piece, pieces, facing, hits.subarray(from, to), shares.subarray(from, to), frame.unit);
  });
}

function viewOf(
  piece: number,
  { ofFace, boxes, unsaved }: Pieces,
  facing: Int8Array,
  hits: Int32Array,
  shares: Float32Array,
  unit: number,
): View {
  const size = longestSide(boxes[piece]);
  let [skyInFront, skyBehind, backsBehind, hugged] = [0, 0, 0, 0];
  const seen = new Set<number>();
  for (let ray = 0; ray < hits.length; ray += 2) {
    const ahead = hits[ray];
    const behind = hits[ray + 1];
    if (behind < 0) skyBehind++;
    else if (behind & 1 && facing[ofFace[behind >> 1]] >= 0) backsBehind++;
    const other = ahead < 0 ? piece : ofFace[ahead >> 1];
    if (ahead < 0) skyInFront++;
    else if (other !== piece && facing[other] >= 0 && (!(ahead & 1) || unsaved[other])) {
      if (2 * shares[ray] * unit < HUGGING * size) hugged++;
      seen.add(other);
    }
  }
  const holds = (other: number): boolean =>
    facing[other] > 0 &&
    longestSide(boxes[other]) < 0.8 * size &&
    centreOf(boxes[other]).every((value, axis) => value > boxes[piece].min[axis] && value < boxes[piece].max[axis]);
  const share = 2 / hits.length;
  return {
    skyInFront: skyInFront * share,
    skyBehind: skyBehind * share,
    backsBehind: backsBehind * share,
    hugged: hugged * share,
    contents: [...seen].filter(holds),
  };
}

/** What stands in a room touches it. A few closed pieces that float are the cavities of a body saved inside out. */
async function areCavities(
  contents: readonly number[],
  piece: number,
  { open, boxes }: Pieces,
  faces: Groups,
  mesh: TriangleSources,
  compute: Compute,
  task: Task,
): Promise<boolean> {
  if (contents.length > 3 || contents.some((other) => open[other])) return false;
  const walls = listed(mesh, membersOf(faces, piece));
  const gap = (0.02 * longestSide(boxes[piece])) / extentOf(boxes);
  const rays = contents.flatMap((other) => {
    const corners = gather(mesh.positions, listed(mesh, membersOf(faces, other)).triangles, 3);
    const centre = centreOf(boundsOfPoints(corners));
    const stride = 3 * Math.ceil(corners.length / 30_000);
    return Array.from({ length: Math.ceil(corners.length / stride) }, (_, n) => {
      const step = perAxis((axis) => corners[n * stride + axis] - centre[axis]);
      const stretch = 1 + gap / (Math.hypot(...step) || 1);
      return [...centre, ...step.map((part) => part * stretch)];
    }).flat();
  });
  const { hits } = await compute.mesh
    .castRays(walls, Float32Array.from(rays), task)
    .finally(() => compute.mesh.release(walls));
  return hits.every((hit) => hit < 0);
}
