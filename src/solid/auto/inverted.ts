// A piece whose faces look inward is a room, a cavity or a lining, and stays; or a toon outline or a body saved inside
// out, and is turned. Rays from both of its sides tell which.
import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import { boundsOfPoints, centreOf, longestSide, unionOf } from '../../geometry/bounds.ts';
import type { Frame } from '../../geometry/frame.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import { groupBy, membersOf, type Groups } from '../../geometry/groups.ts';
import { forSamples, raysFor, scatterFrom } from '../../geometry/repair/exposure.ts';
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
/** Faces with this many times the square of the whole's side lie in a heap. Each ray is dear there, so a piece gets fewer. */
const HEAP = { area: 100, samples: 24 };
/** In the local frame: rays start this far from their face, clear of its rounding. */
const CLEAR = 2e-6;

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

  const faces = groupBy(pieces.ofFace, count);
  const whole = longestSide(boxes.reduce(unionOf));
  const views = await look(pieces, faces, facing, inverted, mesh, frame, compute, task).finally(() =>
    compute.mesh.release(mesh),
  );
  const areaOfAll = (some: Iterable<number>): number => [...some].reduce((sum, piece) => sum + areaOf(sums, piece), 0);
  const rooms: number[] = [];
  const strays: number[] = [];
  for (const [n, piece] of inverted.entries()) {
    const { skyInFront, skyBehind, backsBehind, hugged, contents } = views[n];
    if (hugged > 0.5 && backsBehind < 0.95) turns[piece] = -1;
    else if (backsBehind > (open[piece] ? 0.6 : 0.8)) continue;
    else if (contents.length === 0 || (skyInFront < 0.02 && longestSide(boxes[piece]) < LEAST_ROOM * whole)) {
      // A wall that is as open on its hollow side as on the other bounds no body.
      if (!open[piece] || skyBehind > 2 * skyInFront || skyInFront < 0.02) strays.push(piece);
    } else if (skyInFront < 0.1 && (await areCavities(contents, piece, pieces, faces, mesh, compute, task))) {
      strays.push(piece);
      for (const cavity of contents) turns[cavity] = -1;
    } else rooms.push(piece);
  }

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

async function look(
  { sums, ofFace, boxes, work, signs, unsaved }: Pieces,
  faces: Groups,
  facing: Int8Array,
  listed: Uint32Array,
  mesh: TriangleSources,
  frame: Frame,
  compute: Compute,
  task: Task,
): Promise<View[]> {
  const total = listed.reduce((sum, piece) => sum + areaOf(sums, piece), 0);
  const isHeap = boxes.reduce((sum, _, piece) => sum + areaOf(sums, piece), 0) > HEAP.area * frame.unit ** 2;
  const counts = Array.from(listed, (piece) =>
    Math.min(2 * raysFor(areaOf(sums, piece) / total, listed.length), isHeap ? HEAP.samples : Infinity),
  );
  const rays = new Float32Array(12 * counts.reduce((sum, count) => sum + count, 0));
  const [origin, direction, normal] = [0, 1, 2].map(() => new Float64Array(3));
  let first = 0;
  listed.forEach((piece, n) => {
    const patch = { mesh: work, faces: membersOf(faces, piece), signs, area: areaOf(sums, piece) };
    forSamples(patch, counts[n], origin, (face, sample) => {
      scatterFrom(patch, face, sample, normal, direction);
      for (let at = 0; at < 6; at++) {
        const [side, axis] = [at < 3 ? 1 : -1, at % 3];
        const ray = 12 * (first + sample) + (at < 3 ? 0 : 6) + axis;
        rays[ray] = (origin[axis] - frame.centre[axis]) / frame.unit + side * signs[face] * CLEAR * normal[axis];
        rays[ray + 3] = 2 * side * direction[axis];
      }
    });
    first += counts[n];
  });
  const { shares, hits } = await compute.mesh.castRays(mesh, rays, task);

  first = 0;
  return Array.from(listed, (piece, n) => {
    const size = longestSide(boxes[piece]);
    let [skyInFront, skyBehind, backsBehind, hugged] = [0, 0, 0, 0];
    const seen = new Set<number>();
    for (let ray = 2 * first; ray < 2 * (first + counts[n]); ray += 2) {
      const [ahead, behind] = [hits[ray], hits[ray + 1]];
      if (behind < 0) skyBehind++;
      else if (behind & 1 && facing[ofFace[behind >> 1]] >= 0) backsBehind++;
      const other = ofFace[ahead >> 1];
      if (ahead < 0) skyInFront++;
      else if (other !== piece && facing[other] >= 0 && (!(ahead & 1) || unsaved[other])) {
        if (2 * shares[ray] * frame.unit < HUGGING * size) hugged++;
        seen.add(other);
      }
    }
    first += counts[n];
    const holds = (other: number): boolean =>
      facing[other] > 0 &&
      longestSide(boxes[other]) < 0.8 * size &&
      centreOf(boxes[other]).every((value, axis) => value > boxes[piece].min[axis] && value < boxes[piece].max[axis]);
    const share = 1 / counts[n];
    return {
      skyInFront: skyInFront * share,
      skyBehind: skyBehind * share,
      backsBehind: backsBehind * share,
      hugged: hugged * share,
      contents: [...seen].filter(holds),
    };
  });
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
  const gap = (0.02 * longestSide(boxes[piece])) / longestSide(boxes.reduce(unionOf));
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
