import type { Task } from '../../core/task.ts';
import type { Groups } from '../groups.ts';
import { inChunks, LIGHT } from '../in-chunks.ts';
import { shortenSeams } from './seams.ts';
import type { WorkMesh } from './work-mesh.ts';

/** The sets of faces that are joined by edges with two faces each, grouped, and each given one orientation. */
export interface Patches extends Groups {
  readonly count: number;
  readonly ofFace: Int32Array;
  /** For each face, 1 or −1: its direction relative to its patch. */
  readonly signs: Int8Array;
  /** `SUMS` numbers for each patch, at the offsets of `Sum`. */
  readonly sums: Float64Array;
}

/**
 * Sums over faces. The volume is that of the cone to the mesh's first corner, from which moments are taken too. A face
 * votes for its direction with the root of its area, so that neither a few large faces nor many small ones decide alone.
 */
export const Sum = { area: 0, moment: 1, turnout: 4, votes: 5, volume: 6, normal: 7 } as const;
export const SUMS = 10;
/** The sums from here on change sign with the patch. */
export const FIRST_SIGNED_SUM = Sum.votes;

/** `parts` tells edges that separate patches although they have two faces. */
export async function findPatches(
  work: WorkMesh,
  task: Task,
  parts?: (side: number, other: number) => boolean,
): Promise<Patches> {
  const faces = work.copies.length;
  const flood: Flood = {
    ofFace: new Int32Array(faces),
    signs: new Int8Array(faces),
    items: new Uint32Array(faces),
    starts: [],
    disagreements: [],
    reached: 0,
    seed: 0,
  };
  await inChunks(faces, LIGHT / 3, task, (from, to) => {
    flood.reached = spread(work, flood, parts, from, to);
  });
  const { ofFace, signs, items, starts } = flood;
  await shortenSeams(work, ofFace, signs, task);
  const count = starts.length;
  const sums = new Float64Array(SUMS * count);
  await inChunks(faces, LIGHT / 3, task, (from, to) => addUp(work, flood, sums, from, to));
  starts.push(faces);
  return { count, ofFace, signs, items, starts: Uint32Array.from(starts), sums };
}

interface Flood {
  readonly ofFace: Int32Array;
  readonly signs: Int8Array;
  /** The queue of the search, which ends up holding the faces patch by patch. */
  readonly items: Uint32Array;
  readonly starts: number[];
  /** Sides whose neighbour points the other way. They are crossed last, so a one-sided surface keeps the seam it has. */
  readonly disagreements: number[];
  reached: number;
  seed: number;
}

function spread(
  { triangles, rings }: WorkMesh,
  flood: Flood,
  parts: ((side: number, other: number) => boolean) | undefined,
  from: number,
  to: number,
): number {
  const { ofFace, signs, items, starts, disagreements } = flood;
  let { reached } = flood;
  for (let at = from; at < to; at++) {
    if (at === reached) items[reached++] = restart(rings, flood, at);
    const face = items[at];
    ofFace[face] = starts.length - 1;
    for (let side = 3 * face; side < 3 * face + 3; side++) {
      const other = rings[side];
      const neighbour = (other / 3) | 0;
      if (signs[neighbour] !== 0 || rings[other] !== side || parts?.(side, other)) continue;
      if (triangles[other] === triangles[side]) {
        disagreements.push(side);
      } else {
        signs[neighbour] = signs[face];
        items[reached++] = neighbour;
      }
    }
  }
  return reached;
}

/** The next face when the queue is empty: one across a disagreement, or else the first of a new patch. */
function restart(rings: Int32Array, flood: Flood, at: number): number {
  const { signs, disagreements } = flood;
  for (let side = disagreements.pop(); side !== undefined; side = disagreements.pop()) {
    const face = (rings[side] / 3) | 0;
    if (signs[face] !== 0) continue;
    signs[face] = -signs[(side / 3) | 0];
    return face;
  }
  while (signs[flood.seed] !== 0) flood.seed++;
  flood.starts.push(at);
  signs[flood.seed] = 1;
  return flood.seed;
}

/** Written out in full, because every bake runs it before the compiler has warmed up. */
function addUp(
  { positions, triangles, votes }: WorkMesh,
  { ofFace, signs }: Flood,
  sums: Float64Array,
  from: number,
  to: number,
): void {
  const originX = positions[3 * triangles[0]];
  const originY = positions[3 * triangles[0] + 1];
  const originZ = positions[3 * triangles[0] + 2];
  for (let face = from; face < to; face++) {
    const a = 3 * triangles[3 * face];
    const b = 3 * triangles[3 * face + 1];
    const c = 3 * triangles[3 * face + 2];
    const ax = positions[a];
    const ay = positions[a + 1];
    const az = positions[a + 2];
    const ux = positions[b] - ax;
    const uy = positions[b + 1] - ay;
    const uz = positions[b + 2] - az;
    const vx = positions[c] - ax;
    const vy = positions[c + 1] - ay;
    const vz = positions[c + 2] - az;
    const half = 0.5 * signs[face];
    const nx = half * (uy * vz - uz * vy);
    const ny = half * (uz * vx - ux * vz);
    const nz = half * (ux * vy - uy * vx);
    const x = ax - originX + (ux + vx) / 3;
    const y = ay - originY + (uy + vy) / 3;
    const z = az - originZ + (uz + vz) / 3;
    const area = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const say = Math.sqrt(area);
    const vote = votes[face] > 0 ? say : votes[face] < 0 ? -say : 0;
    const at = SUMS * ofFace[face];
    sums[at] += area;
    sums[at + 1] += area * x;
    sums[at + 2] += area * y;
    sums[at + 3] += area * z;
    sums[at + 4] += vote === 0 ? 0 : say;
    sums[at + 5] += 2 * half * vote;
    sums[at + 6] += (nx * x + ny * y + nz * z) / 3;
    sums[at + 7] += nx;
    sums[at + 8] += ny;
    sums[at + 9] += nz;
  }
}

/** The volume that a patch encloses, if its holes are closed by a cone to its own middle. */
export function volumeOf(sums: Float64Array, patch: number): number {
  const at = SUMS * patch;
  let shift = 0;
  for (let axis = 0; axis < 3; axis++) shift += sums[at + Sum.moment + axis] * sums[at + Sum.normal + axis];
  return sums[at + Sum.volume] - shift / (3 * sums[at + Sum.area] || 1);
}

export function areaOf(sums: Float64Array, patch: number): number {
  return sums[SUMS * patch + Sum.area];
}

export function vectorAreaOf(sums: Float64Array, patch: number): Float64Array {
  return sums.subarray(SUMS * patch + Sum.normal, SUMS * patch + Sum.normal + 3);
}

/** A surface that is more open than this has no inside of its own. A hemisphere has 0.5. */
export const SHEET = 0.75;

/** 1 for a flat sheet, and 0 for a closed surface. */
export function opennessOf(sums: Float64Array, patch: number): number {
  const at = SUMS * patch + Sum.normal;
  return Math.hypot(sums[at], sums[at + 1], sums[at + 2]) / (areaOf(sums, patch) || 1);
}

/** A volume below this share of area^1.5 is rounding. A cube has 0.068. */
export const FLAT = 1e-6;

export function isFlat(sums: Float64Array, patch: number): boolean {
  return Math.abs(volumeOf(sums, patch)) <= FLAT * areaOf(sums, patch) ** 1.5;
}
