import type { TriangleSources } from '../../compute/backend.ts';
import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { toLocal, type Frame } from '../../geometry/frame.ts';
import { isCloud, type Geometry } from '../../geometry/geometry.ts';
import type { Spots } from '../../geometry/interpolate.ts';
import type { Points } from '../../summation/samples.ts';
import type { Volume } from '../volume.ts';
import { Heights } from './heights.ts';
import { searchMesh, spotsOf } from './nearest.ts';
import { isDistance } from './sides.ts';
import { visiblePieces, type Pieces } from './visible-pieces.ts';

/** How far outside the surface, in voxels, a point near it is looked up from. */
const LIFT = 0.5;
/** Points that lie deeper than this many voxels are not lifted. */
const SHALLOW = 1.5;

/** Where a unit is a voxel, and voxel (0, 0, 0) is at the origin. */
export function voxelFrame({ grid }: Volume): Frame {
  return { centre: grid.origin, unit: grid.voxelSize };
}

/**
 * Finds the nearest place on a geometry that can be seen from outside its solid.
 *
 * A point at the surface is first lifted out of the solid. From there the outermost face is the nearest, so a decal or a
 * coat wins over what lies a hair beneath it. A deeper point searches only the pieces of faces that are not buried.
 */
export class Projector {
  private readonly volume: Volume;
  private readonly geometry: Geometry;
  private readonly kernels: MeshKernels;
  private mesh?: TriangleSources;
  private visible?: { readonly pieces?: Pieces };

  constructor(volume: Volume, geometry: Geometry, kernels: MeshKernels) {
    this.volume = volume;
    this.geometry = geometry;
    this.kernels = kernels;
  }

  async spots(points: Points, task: Task): Promise<Spots> {
    const { kernels, volume } = this;
    const mesh = this.whole();
    const queries = toLocal(voxelFrame(volume), points);
    const isDeep = isCloud(this.geometry) ? new Uint8Array(0) : lift(volume, queries);
    const { rows, sorted, zeros } = partition(isDeep, queries);
    const deep = rows.subarray(zeros);
    if (deep.length > 0) this.visible ??= { pieces: await visiblePieces(volume, mesh, kernels, task.part(0, 0)) };
    const pieces = deep.length > 0 ? this.visible?.pieces : undefined;
    if (!pieces) return spotsOf(await kernels.closest(mesh, queries, Infinity, task));

    const spots = { elements: new Uint32Array(isDeep.length), shares: new Float32Array(2 * isDeep.length) };
    const search = async (among: TriangleSources, from: number, to: number): Promise<Spots> =>
      spotsOf(await kernels.closest(among, sorted.subarray(3 * from, 3 * to), Infinity, task));
    if (zeros > 0) place(await search(mesh, 0, zeros), rows.subarray(0, zeros), spots);
    place(onFaces(await search(pieces, zeros, rows.length), pieces), deep, spots);
    return spots;
  }

  /** To any face, in the file's units. */
  async distances(points: Points, task: Task): Promise<Float32Array> {
    const frame = voxelFrame(this.volume);
    const found = await this.kernels.nearest(this.whole(), toLocal(frame, points), Infinity, task);
    return found.map((distance) => distance * frame.unit);
  }

  private whole(): TriangleSources {
    return (this.mesh ??= searchMesh(this.geometry, voxelFrame(this.volume)));
  }
}

/** Moves the points at the surface to just outside it, and gives 1 for each that lies too deep for that. */
function lift(volume: Volume, points: Float32Array): Uint8Array {
  const heights = new Heights(volume);
  const { around } = heights;
  const sizeX = volume.grid.size[0] | 0;
  const sizeY = volume.grid.size[1] | 0;
  const sizeZ = volume.grid.size[2] | 0;
  const measured = isDistance(volume);
  const floor = measured ? Math.max(-SHALLOW, -0.999 * volume.band) : -SHALLOW;
  const isDeep = new Uint8Array(points.length / 3);
  for (let at = 0; at < points.length; at += 3) {
    const x = Math.floor(points[at] + 0.5);
    const y = Math.floor(points[at + 1] + 0.5);
    const z = Math.floor(points[at + 2] + 0.5);
    // One voxel beyond the grid stands for all that lie farther out, and keeps the numbers whole.
    const i = x < 0 ? -1 : x > sizeX ? sizeX : x | 0;
    const j = y < 0 ? -1 : y > sizeY ? sizeY : y | 0;
    const k = z < 0 ? -1 : z > sizeZ ? sizeZ : z | 0;
    heights.readOwn(i, j, k);
    const own = around[0];
    if (own < floor) {
      isDeep[at / 3] = 1;
      continue;
    }
    const offX = points[at] - x;
    const offY = points[at + 1] - y;
    const offZ = points[at + 2] - z;
    if (own - Math.abs(offX) - Math.abs(offY) - Math.abs(offZ) >= LIFT / 2) continue;
    heights.readNeighbours(i, j, k);
    const alongX = slope(around[1], own, around[2]);
    const alongY = slope(around[3], own, around[4]);
    const alongZ = slope(around[5], own, around[6]);
    const steepness = Math.sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ);
    if (!(steepness > 0)) {
      isDeep[at / 3] = Number(own < 0);
      continue;
    }
    const rise = Math.max(LIFT - own - (alongX * offX + alongY * offY + alongZ * offZ) / steepness, 0) / steepness;
    points[at] += rise * alongX;
    points[at + 1] += rise * alongY;
    points[at + 2] += rise * alongZ;
  }
  return isDeep;
}

/** The slope on the side where the surface is nearer. A central difference would find none in the middle of a thin wall. */
function slope(before: number, own: number, after: number): number {
  if (own < 0) return after >= before ? Math.max(after - own, 0) : Math.min(own - before, 0);
  return after >= before ? Math.max(own - before, 0) : Math.min(after - own, 0);
}

/** The indices and the points of the zeros, then those of the ones. */
function partition(
  flags: Uint8Array,
  points: Float32Array,
): { rows: Uint32Array; sorted: Float32Array; zeros: number } {
  const rows = new Uint32Array(flags.length);
  const sorted = new Float32Array(3 * flags.length);
  const zeros = countZeros(flags);
  for (let n = 0, low = 0, high = zeros; n < flags.length; n++) {
    const to = flags[n] ? high++ : low++;
    rows[to] = n;
    sorted[3 * to] = points[3 * n];
    sorted[3 * to + 1] = points[3 * n + 1];
    sorted[3 * to + 2] = points[3 * n + 2];
  }
  return { rows, sorted, zeros };
}

function countZeros(flags: Uint8Array): number {
  let zeros = flags.length;
  for (let n = 0; n < flags.length; n++) zeros -= flags[n];
  return zeros;
}

/** Turns places on pieces into places on their faces. */
function onFaces({ elements, shares }: Spots, pieces: Pieces): Spots {
  for (let n = 0; n < elements.length; n++) {
    const u = shares[2 * n];
    const v = shares[2 * n + 1];
    for (let k = 0, at = 6 * elements[n]; k < 2; k++, at++)
      shares[2 * n + k] = (1 - u - v) * pieces.shares[at] + u * pieces.shares[at + 2] + v * pieces.shares[at + 4];
    elements[n] = pieces.faces[elements[n]];
  }
  return { elements, shares };
}

function place({ elements, shares }: Spots, rows: Uint32Array, spots: Spots): void {
  for (let n = 0; n < rows.length; n++) {
    spots.elements[rows[n]] = elements[n];
    spots.shares[2 * rows[n]] = shares[2 * n];
    spots.shares[2 * rows[n] + 1] = shares[2 * n + 1];
  }
}
