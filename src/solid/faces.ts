import type { TriangleSources } from '../compute/backend.ts';
import { signedMargins, type Rule } from '../compute/rule.ts';
import { once } from '../core/once.ts';
import type { Task } from '../core/task.ts';
import {
  CENTRE,
  chosen,
  collapsed,
  countOf,
  halved,
  joined,
  listed,
  NEAR_CORNERS,
  pairsAcross,
  sizeOf,
  type Place,
} from './pieces.ts';
import type { Faces } from './region.ts';
import { MOST_PIECES, piecesOf } from './split.ts';
import type { Cloud, Surface } from './surface.ts';

/** How far in front of a face and behind it the winding number is read. The mesh is 1 across. */
const PROBE = 1e-5;
/** Both sides of a lone flat sheet read ±½ to within this, and count as outside. */
const FLAT = 0.002;
/** A cap may meet a face whose readings are nearer than this to the threshold. */
const SAFE = 0.4;
/** The centre's reading does not speak for a face above this size. */
const LARGE = 1 / 16;
const MOST_HALVINGS = 200_000;

/** Bits of a piece's state. */
const INSIDE_BEHIND = 1;
const INSIDE_IN_FRONT = 2;
const NEAR_THRESHOLD = 4;
const SIDES = INSIDE_BEHIND | INSIDE_IN_FRONT;
/** A piece that gives way to smaller ones counts as buried. */
const REPLACED = 8 | SIDES;

/** Triangles that no cut runs through, each with the state at its centre. */
interface Read {
  readonly pieces: TriangleSources;
  readonly states: Uint8Array;
}

/**
 * Sorts faces by what lies on their two sides. That can change within a face only where another passes through it, or
 * where a cap meets it. Faces are split exactly along the first, and halved toward the second, down to the size `detail`.
 */
export function faceSorter(surface: Surface, rule: Rule): (detail: number, task: Task) => Promise<Faces> {
  const { mesh, segments, compute } = surface;

  async function statesAt(pieces: TriangleSources, places: readonly Place[], task: Task): Promise<Uint8Array> {
    if (countOf(pieces) === 0) return new Uint8Array(0);
    return statesOf(signedMargins(rule, await surface.winding(pairsAcross(pieces, places, PROBE), rule, task)));
  }

  const readWhole = once(async (task): Promise<{ reads: Read[]; complete: boolean }> => {
    if (countOf(mesh) === 0) return { reads: [], complete: true };
    const cuts = await compute.mesh.findCuts(mesh, MOST_PIECES, task.part(0, 0.4));
    const part = task.part(0.4, 1);
    const states = surface.sums
      ? await statesAt(mesh, CENTRE, part)
      : statesOf(signedMargins(rule, await compute.mesh.castFaces(mesh, PROBE, part)));
    for (const face of cuts.triangles) states[face] = REPLACED;
    const { pieces, complete } = await piecesOf(mesh, cuts, task);
    const split = { pieces, states: await statesAt(pieces, CENTRE, task.part(1, 1)) };
    return { reads: [{ pieces: mesh, states }, split], complete };
  });

  async function unevenAmong({ pieces, states }: Read, detail: number, task: Task): Promise<number[]> {
    const suspects = suspectsAmong(pieces, states, detail);
    const corners = await statesAt(listed(pieces, suspects), NEAR_CORNERS, task);
    return suspects.filter((face, n) => {
      const any = states[face] | corners[3 * n] | corners[3 * n + 1] | corners[3 * n + 2];
      const all = states[face] & corners[3 * n] & corners[3 * n + 1] & corners[3 * n + 2];
      return ((any ^ all) & SIDES) !== 0 || ((any & NEAR_THRESHOLD) !== 0 && sizeOf(pieces, face) > LARGE);
    });
  }

  async function sort(detail: number, task: Task): Promise<Faces> {
    const exposed: TriangleSources[] = [];
    const bare = [collapsed(mesh.positions, segments)];
    const { reads, complete } = await readWhole(task.part(0, 0.8));
    const pending = [...reads];
    const rest = task.part(0.9, 0.9);
    for (let budget = MOST_HALVINGS, read; (read = pending.shift());) {
      const { pieces } = read;
      const states = read.states.slice();
      const uneven = mesh.unmatched.length > 0 ? await unevenAmong(read, detail, rest) : [];
      if (uneven.length > 0 && uneven.length <= budget) {
        budget -= uneven.length;
        for (const face of uneven) states[face] = REPLACED;
        const halves = halved(listed(pieces, uneven));
        pending.push({ pieces: halves, states: await statesAt(halves, CENTRE, rest) });
      }
      exposed.push(chosen(pieces, (face) => (states[face] & INSIDE_BEHIND) - ((states[face] & INSIDE_IN_FRONT) >> 1)));
      if (states.includes(0) || states.includes(NEAR_THRESHOLD))
        bare.push(chosen(pieces, (face) => (states[face] & SIDES ? 0 : 1)));
    }
    return {
      exposed: joined(exposed),
      bare: joined(bare),
      closed: complete && !surface.cloud && mesh.unmatched.length === 0,
    };
  }

  let last: { detail: number; faces: Faces } | undefined;
  return async (detail, task) => {
    if (last?.detail !== detail) last = { detail, faces: await sort(detail, task) };
    return last.faces;
  };
}

/** The points of a cloud that have no inside on either side. */
export async function barePoints(
  { mesh: { positions }, winding }: Surface,
  { normals, softening }: Cloud,
  rule: Rule,
  task: Task,
): Promise<TriangleSources> {
  const sides: Float32Array[] = [];
  for (const offset of [2 * softening, -2 * softening]) {
    const points = positions.map((value, at) => value + offset * normals[at]);
    sides.push(signedMargins(rule, await winding(points, rule, task)));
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

function suspectsAmong(pieces: TriangleSources, states: Uint8Array, detail: number): number[] {
  const suspects: number[] = [];
  for (let face = 0; face < states.length; face++) {
    if (states[face] !== REPLACED && sizeOf(pieces, face) > (states[face] & NEAR_THRESHOLD ? detail : LARGE))
      suspects.push(face);
  }
  return suspects;
}
