import type { Task } from '../../core/task.ts';
import { faceOf } from '../edges.ts';
import { countUp } from '../gather.ts';
import { groupBy } from '../groups.ts';
import { dot, faceNormal, sideLength } from '../measure.ts';
import type { WorkMesh } from './work-mesh.ts';

/** A fold holds two faces together with this share of the strength of a flat edge. */
const FOLD = 0.05;

/**
 * A one-sided patch must have a seam, and a search through randomly flipped faces leaves it anywhere. This sets the
 * `signs` of such patches anew: clusters of faces merge across their longest and flattest borders first, so the seam ends
 * up at the few weak edges that made the patch one-sided.
 */
export async function shortenSeams(work: WorkMesh, links: Uint32Array, signs: Int8Array, task: Task): Promise<void> {
  const { positions, triangles, rings } = work;
  const agreement = (side: number): number => (triangles[side] === triangles[rings[side]] ? -1 : 1);
  const [first, second] = [new Float64Array(3), new Float64Array(3)];
  const bonds = new Float64Array(links.length).map((_, link) => {
    const side = links[link];
    faceNormal(positions, triangles, faceOf(side), first);
    faceNormal(positions, triangles, faceOf(rings[side]), second);
    const flatness = (1 + agreement(side) * dot(first, second)) / 2;
    return agreement(side) * sideLength(positions, triangles, side) * (FOLD + flatness);
  });
  // The faces of these patches are numbered among themselves, so that each round costs no more than they do.
  const marked = new Uint8Array(signs.length);
  for (const side of links) marked[faceOf(side)] = marked[faceOf(rings[side])] = 1;
  const faces: number[] = [];
  const numbers = new Uint32Array(signs.length);
  for (let face = marked.indexOf(1); face >= 0; face = marked.indexOf(1, face + 1))
    numbers[face] = faces.push(face) - 1;
  const ends = new Uint32Array(2 * links.length).map(
    (_, end) => numbers[faceOf(end & 1 ? rings[links[end >> 1]] : links[end >> 1])],
  );
  const clusters = new SignedSets(faces.length);
  let count = links.length;
  while (count > 0) {
    mergeRound(clusters, ends.subarray(0, 2 * count), bonds);
    count = relink(clusters, ends, bonds, count);
    await task.pause();
  }
  faces.forEach((face, number) => (signs[face] = clusters.signOf(number)));
}

/** Joins each cluster to the neighbour with the strongest bond in sum. */
function mergeRound(clusters: SignedSets, ends: Uint32Array, bonds: Float64Array): void {
  const { count } = clusters;
  const { starts, items } = groupBy(ends, count);
  const sums = new Float64Array(count);
  const strongest = new Float64Array(count);
  const partners = countUp(count);
  for (let cluster = 0; cluster < count; cluster++) {
    for (let at = starts[cluster]; at < starts[cluster + 1]; at++) sums[ends[items[at] ^ 1]] += bonds[items[at] >> 1];
    for (let at = starts[cluster]; at < starts[cluster + 1]; at++) {
      const other = ends[items[at] ^ 1];
      if (partners[cluster] === cluster || Math.abs(sums[other]) > Math.abs(strongest[cluster])) {
        strongest[cluster] = sums[other];
        partners[cluster] = other;
      }
      sums[other] = 0;
    }
  }
  for (let cluster = 0; cluster < count; cluster++) {
    if (partners[cluster] !== cluster) clusters.join(cluster, partners[cluster], strongest[cluster] < 0 ? -1 : 1);
  }
}

/** Moves the links from clusters to their roots, drops those inside one, and returns how many are left. */
function relink(clusters: SignedSets, ends: Uint32Array, bonds: Float64Array, count: number): number {
  let kept = 0;
  for (let link = 0; link < count; link++) {
    const [a, b] = [ends[2 * link], ends[2 * link + 1]];
    if (clusters.rootOf(a) === clusters.rootOf(b)) continue;
    bonds[kept] = bonds[link] * clusters.signOf(a) * clusters.signOf(b);
    ends[2 * kept] = clusters.rootOf(a);
    ends[2 * kept++ + 1] = clusters.rootOf(b);
  }
  return kept;
}

/** Union-find in which each member has a sign relative to its root. */
class SignedSets {
  readonly count: number;
  private readonly parents: Uint32Array;
  private readonly signs: Int8Array;

  constructor(count: number) {
    this.count = count;
    this.parents = countUp(count);
    this.signs = new Int8Array(count).fill(1);
  }

  rootOf(member: number): number {
    const { parents, signs } = this;
    while (parents[member] !== member) {
      signs[member] *= signs[parents[member]];
      member = parents[member] = parents[parents[member]];
    }
    return member;
  }

  signOf(member: number): number {
    let sign = 1;
    for (; this.parents[member] !== member; member = this.parents[member]) sign *= this.signs[member];
    return sign;
  }

  join(a: number, b: number, sign: number): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    if (first === second) return;
    this.signs[first] = sign * this.signOf(a) * this.signOf(b);
    this.parents[first] = second;
  }
}
