import type { Task } from '../../core/task.ts';
import type { TriangleSources } from '../../summation/backend.ts';
import { inSpatialOrder } from '../spatial-order.ts';
import { signedMargins, type Rule } from '../rule.ts';
import {
  CENTRE,
  chosen,
  collapsed,
  countOf,
  halved,
  joined,
  NEAR_CORNERS,
  pairsAcross,
  sizeOf,
  type Place,
} from './pieces.ts';
import { piecesOf } from './split.ts';
import type { Cloud, Surface } from './surface.ts';

/** How far in front of a face and behind it the winding number is read. The mesh is 1 across. */
const PROBE = 1e-5;
/** Both sides of a lone flat sheet read ±½ to within this, and count as outside. */
const FLAT = 0.002;
/** A cap may meet a face whose readings are nearer than this to the threshold. */
const SAFE = 0.4;
/** The centre's reading does not speak for a face above this size, and a piece below the second is not halved. */
const LARGE = 1 / 16;
const SMALL = 1 / 1024;
const MOST_HALVINGS = 200_000;

/** Bits of a piece's state. */
const INSIDE_BEHIND = 1;
const INSIDE_IN_FRONT = 2;
const NEAR_THRESHOLD = 4;
const SIDES = INSIDE_BEHIND | INSIDE_IN_FRONT;
/** Pieces that give way to smaller ones count as buried. */
const TO_HALVE = 8;
const REPLACED = 16;

/**
 * Sorts faces by what lies on their two sides. That can change within a face only where another passes through it, or
 * where a cap meets it. Faces are split exactly along the first, and halved toward the second.
 */
export async function sortFaces(
  surface: Surface,
  rule: Rule,
  task: Task,
): Promise<{ exposed: TriangleSources; bare: TriangleSources }> {
  const { mesh, cloud, segments, compute } = surface;
  if (cloud) return { exposed: joined([]), bare: joined([]) };

  async function statesAt(pieces: TriangleSources, places: readonly Place[], part: Task): Promise<Uint8Array> {
    const windings = await inSpatialOrder(
      pairsAcross(pieces, places, PROBE),
      (points) => surface.winding(points, rule, part),
      !surface.sums,
    );
    return statesOf(signedMargins(rule, windings));
  }

  async function castFaces(part: Task): Promise<Uint8Array> {
    return statesOf(signedMargins(rule, await compute.mesh.castFaces(mesh, PROBE, part)));
  }

  /** Marks the pieces to halve, and counts them. */
  async function markUneven(pieces: TriangleSources, states: Uint8Array, part: Task): Promise<number> {
    const suspects = suspectsAmong(pieces, states);
    const triangles = new Uint32Array(3 * suspects.length).map(
      (_, at) => pieces.triangles[3 * suspects[Math.floor(at / 3)] + (at % 3)],
    );
    const corners = await statesAt({ ...pieces, triangles }, NEAR_CORNERS, part);
    const uneven = suspects.filter((face, n) => {
      const any = states[face] | corners[3 * n] | corners[3 * n + 1] | corners[3 * n + 2];
      const all = states[face] & corners[3 * n] & corners[3 * n + 1] & corners[3 * n + 2];
      return ((any ^ all) & SIDES) !== 0 || ((any & NEAR_THRESHOLD) !== 0 && sizeOf(pieces, face) > LARGE);
    });
    if (uneven.length > budget) return 0;
    for (const face of uneven) states[face] = TO_HALVE | SIDES;
    return uneven.length;
  }

  const exposed: TriangleSources[] = [];
  const bare = [collapsed(mesh.positions, segments)];
  let budget = MOST_HALVINGS;
  const cuts = await compute.mesh.findCuts(mesh, task.part(0, 0.3));
  // The first round takes the whole faces, and the second also the pieces of those that are cut.
  let waiting = await piecesOf(mesh, cuts, task);
  for (
    let pieces: TriangleSources = mesh, part = task.part(0.3, 0.9);
    countOf(pieces) > 0;
    part = task.part(0.9, 0.9)
  ) {
    const states = pieces === mesh && !surface.sums ? await castFaces(part) : await statesAt(pieces, CENTRE, part);
    if (pieces === mesh) for (const face of cuts.triangles) states[face] = SIDES | REPLACED;
    const halvings = mesh.unmatched.length > 0 ? await markUneven(pieces, states, task.part(0.9, 0.9)) : 0;
    budget -= halvings;
    exposed.push(chosen(pieces, (face) => (states[face] & INSIDE_BEHIND) - ((states[face] & INSIDE_IN_FRONT) >> 1)));
    if (states.includes(0) || states.includes(NEAR_THRESHOLD))
      bare.push(chosen(pieces, (face) => (states[face] & SIDES ? 0 : 1)));
    pieces = joined(
      halvings > 0 ? [waiting, halved(chosen(pieces, (face) => (states[face] & TO_HALVE ? 1 : 0)))] : [waiting],
    );
    waiting = joined([]);
  }
  return { exposed: joined(exposed), bare: joined(bare) };
}

/** The points of a cloud that have no inside on either side. */
export async function barePoints(
  { mesh: { positions }, winding }: Surface,
  { normals, softening }: Cloud,
  rule: Rule,
  task: Task,
): Promise<TriangleSources> {
  const sides: Float32Array[] = [];
  for (const offset of [softening, -softening]) {
    const points = positions.map((value, at) => value + offset * normals[at]);
    sides.push(signedMargins(rule, await inSpatialOrder(points, (sorted) => winding(sorted, rule, task))));
  }
  return chosen(collapsed(positions), (point) => (Math.min(sides[0][point], sides[1][point]) > -FLAT ? 1 : 0));
}

/** From the margins in front of each place and behind it. */
function statesOf(margins: Float32Array): Uint8Array {
  const states = new Uint8Array(margins.length / 2);
  for (let n = 0; n < states.length; n++) {
    const front = margins[2 * n];
    const back = margins[2 * n + 1];
    const near = Math.abs(front) < SAFE || Math.abs(back) < SAFE;
    states[n] =
      (front < -FLAT ? INSIDE_IN_FRONT : 0) | (back < -FLAT ? INSIDE_BEHIND : 0) | (near ? NEAR_THRESHOLD : 0);
  }
  return states;
}

function suspectsAmong(pieces: TriangleSources, states: Uint8Array): number[] {
  const suspects: number[] = [];
  for (let face = 0; face < states.length; face++) {
    if (!(states[face] & REPLACED) && sizeOf(pieces, face) > (states[face] & NEAR_THRESHOLD ? SMALL : LARGE))
      suspects.push(face);
  }
  return suspects;
}
