// The winding number proposes, and chambers decide: docs/internals/solids.md.
import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { Grid } from '../../compute/grid.ts';
import { FaceKind, Tally, TALLY, type Chambers, type KindedMesh } from '../../compute/solid-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { SolidOptions } from '../../field/solid.ts';
import { toLocal } from '../../geometry/frame.ts';
import { concatenate } from '../../geometry/gather.ts';
import { groupBy } from '../../geometry/groups.ts';
import { countOf } from '../pieces.ts';
import type { Body, Decision } from './body.ts';
import { partHollows } from './hollows.ts';
import { HOLE } from './lids.ts';
import { proposalOf } from './proposal.ts';

/** A mouth below this share of all that a chamber sees is a pinhole. */
const PINHOLE = 0.03;
/**
 * Lids keep the air from a chamber whose backs are this share of all that it sees, or of those lids, as a shaft's ceiling is.
 * The hollow of a mug within a label sees none.
 */
const SOME_BACKS = { ofFaces: 0.15, ofLids: 0.75 };
/** A sealed chamber is a room or a cavity when it sees fewer backs than this for each front. */
const FEW_BACKS = 0.3;
/** A longer rim makes each sum dear and the places that need one many, so there the flood's own result stands beside faces. */
const MOST_RIM_EDGES = 5000;

export async function decide(body: Body, nodes: Grid, options: SolidOptions, task: Task): Promise<Decision> {
  const { surface, faces, lids } = body;
  const { clipped, ...proposal } = proposalOf(body, 2 * nodes.voxelSize);
  let mouths: Int32Array = new Int32Array(0);
  let overruled = new Set<number>();
  const decided = await surface.compute.solids.decideChambers(
    lids ? withLids(faces, lids) : faces,
    nodes,
    {
      ...proposal,
      relevel: options.fillCavities ? (levels, marks) => partHollows(nodes, levels, marks) : undefined,
      async decide(chambers) {
        const found = workInward(chambers, options.fillCavities ?? false);
        ({ mouths } = found);
        overruled = await overrule(body, chambers, found.solid, options, task);
        return found.solid;
      },
    },
    task,
  );
  return {
    ...decided,
    mouths,
    overruled,
    winding: surface.mesh.unmatched.length <= 2 * MOST_RIM_EDGES ? clipped : undefined,
  };
}

/** They share their points. */
function withLids(faces: KindedMesh, lids: TriangleSources): KindedMesh {
  const kinds = new Uint8Array(countOf(faces) + countOf(lids)).fill(FaceKind.lid);
  kinds.set(faces.kinds);
  return { ...faces, triangles: concatenate(Uint32Array, [faces.triangles, lids.triangles]), kinds };
}

/** Fills and opens the chambers that the user named, and returns them. */
async function overrule(
  { surface, faces }: Body,
  chambers: Chambers,
  solid: Uint8Array,
  options: SolidOptions,
  task: Task,
): Promise<Set<number>> {
  const overruled = new Set<number>();
  for (const [places, side] of [
    [options.fill, 1],
    [options.open, 0],
  ] as const) {
    for (const place of places ?? []) {
      const chamber = await chamberAt(
        chambers,
        toLocal(surface.frame, Float64Array.from(place)),
        faces,
        surface.compute,
        task,
      );
      if (chamber === undefined || isOutdoors(chambers, chamber)) {
        if (side) task.warn(`Nothing is filled at (${place.join(', ')}), which lies in the open`);
        continue;
      }
      solid[chamber] = side;
      overruled.add(chamber);
    }
  }
  return overruled;
}

export function tallyOf({ tallies }: Chambers, chamber: number, what: keyof typeof Tally): number {
  return tallies[TALLY * chamber + Tally[what]];
}

/** The edges from a chamber's nodes that cross a face. */
export function facesSeen({ tallies }: Chambers, chamber: number): number {
  const at = TALLY * chamber;
  return (
    tallies[at + Tally.backs] +
    tallies[at + Tally.openFronts] +
    tallies[at + Tally.otherFronts] +
    tallies[at + Tally.twoSided]
  );
}

export function isOutdoors(chambers: Chambers, chamber: number): boolean {
  return tallyOf(chambers, chamber, 'border') > 0 && tallyOf(chambers, chamber, 'level') < 1;
}

function workInward(chambers: Chambers, fillCavities: boolean): Pick<Decision, 'solid' | 'mouths'> {
  const { tallies, contacts, overLids } = chambers;
  const count = tallies.length / TALLY;
  const solid = new Uint8Array(count).fill(1);
  const mouths = new Int32Array(count).map((_, chamber) => tallies[TALLY * chamber + Tally.border]);
  const lidded = new Int32Array(count);
  const { starts, items: ends } = groupBy(contacts, count);

  function holds(chamber: number): boolean {
    const at = TALLY * chamber;
    const [backs, fronts] = [tallies[at + Tally.backs], tallies[at + Tally.openFronts]];
    const enough = Math.min(SOME_BACKS.ofFaces * facesSeen(chambers, chamber), SOME_BACKS.ofLids * lidded[chamber]);
    const mouth = mouths[chamber] - (backs > enough ? lidded[chamber] : 0);
    return (
      mouth === 0 ||
      mouth < HOLE * (backs - fronts) ||
      (tallies[at + Tally.level] > 0 && mouth < PINHOLE * facesSeen(chambers, chamber))
    );
  }

  /** Lets the air into a chamber, and on into all that then fail to hold it back. */
  function flood(first: number): void {
    const waiting = [first];
    solid[first] = 0;
    for (let chamber; (chamber = waiting.pop()) !== undefined;) {
      for (let at = starts[chamber]; at < starts[chamber + 1]; at++) {
        const other = contacts[ends[at] ^ 1];
        mouths[other]++;
        lidded[other] += overLids[ends[at] >> 1];
        if (!solid[other] || holds(other)) continue;
        solid[other] = 0;
        waiting.push(other);
      }
    }
  }

  for (let chamber = 0; chamber < count; chamber++) {
    if (solid[chamber] && mouths[chamber] > 0 && (isOutdoors(chambers, chamber) || !holds(chamber))) flood(chamber);
  }
  for (let chamber = 0; chamber < count && !fillCavities; chamber++) {
    const at = TALLY * chamber;
    const fronts = tallies[at + Tally.openFronts] + tallies[at + Tally.otherFronts];
    // A dip of the winding number behind a sheet within a body borders on that body more than on any face.
    const isWalled = starts[chamber + 1] - starts[chamber] < fronts;
    if (
      solid[chamber] &&
      tallies[at + Tally.level] < 1 &&
      isWalled &&
      tallies[at + Tally.backs] + tallies[at + Tally.twoSided] < FEW_BACKS * fronts
    )
      flood(chamber);
  }
  return { solid, mouths };
}

/**
 * The node at the low corner of the lattice's cube around a place, or −1 beyond the lattice. `shares` gets where in the cube
 * it lies.
 */
export function cubeAt(
  { origin, voxelSize, size }: Grid,
  points: Float32Array,
  at: number,
  shares: Float64Array,
): number {
  let node = 0;
  for (let axis = 0; axis < 3; axis++) {
    const place = (points[at + axis] - origin[axis]) / voxelSize;
    const low = Math.floor(place);
    if (!(low >= 0 && low < size[axis] - 1)) return -1;
    shares[axis] = place - low;
    node = node * size[axis] + low;
  }
  return node;
}

/** How far each corner of a cube lies from the first among the nodes: x is bit 4, y bit 2 and z bit 1. */
export function cornerSteps({ size }: Grid): Int32Array {
  return new Int32Array(8).map((_, corner) => ((corner >> 2) * size[1] + ((corner >> 1) & 1)) * size[2] + (corner & 1));
}

/** Writes the eight rays from a place to the corners of its cube. */
export function writeCornerRays(
  rays: Float32Array,
  first: number,
  points: Float32Array,
  at: number,
  shares: Float64Array,
  voxelSize: number,
): void {
  for (let corner = 0, ray = 6 * first; corner < 8; corner++, ray += 6) {
    for (let axis = 0; axis < 3; axis++) {
      rays[ray + axis] = points[at + axis];
      rays[ray + 3 + axis] = (((corner >> (2 - axis)) & 1) - shares[axis]) * voxelSize;
    }
  }
}

/** The chamber of the nearest node that no face hides from the place. */
async function chamberAt(
  { grid, labels }: Chambers,
  place: Float32Array,
  faces: TriangleSources,
  compute: Compute,
  task: Task,
): Promise<number | undefined> {
  const shares = new Float64Array(3);
  const node = cubeAt(grid, place, 0, shares);
  if (node < 0) return undefined;
  const rays = new Float32Array(48);
  writeCornerRays(rays, 0, place, 0, shares, grid.voxelSize);
  const { hits } = await compute.mesh.castRays(faces, rays, task);
  const cost = (corner: number): number =>
    Number(hits[corner] >= 0) + Math.hypot(...rays.subarray(6 * corner + 3, 6 * corner + 6)) / grid.voxelSize / 2;
  const [nearest] = [...hits.keys()].sort((a, b) => cost(a) - cost(b));
  return labels[node + cornerSteps(grid)[nearest]];
}
