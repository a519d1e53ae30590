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
/** The marks of points. */
const DEEP = 1;
const LOW = 2;
/** Points that are lifted at a time. */
const RUN = 256;
/** The most numbers that are kept between calls, to spare the garbage collector. It is enough for a batch of blocks. */
const KEPT_ROOM = 2 ** 20;
const along = new Float64Array(3);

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
  private heights?: Heights;
  private room?: Float32Array;
  private mesh?: TriangleSources;
  private visible?: { readonly pieces?: Pieces };

  constructor(volume: Volume, geometry: Geometry, kernels: MeshKernels) {
    this.volume = volume;
    this.geometry = geometry;
    this.kernels = kernels;
  }

  async spots(points: Points, task: Task): Promise<Spots> {
    // The room is taken while it is in use, as calls may overlap.
    const room = this.room && this.room.length >= 2 * points.length ? this.room : new Float32Array(3 * points.length);
    this.room = undefined;
    const queries = toLocal(voxelFrame(this.volume), points, room.subarray(0, points.length));
    const spots = await this.project(queries, room.subarray(points.length), task);
    if (room.length <= KEPT_ROOM) this.room = room;
    return spots;
  }

  /** `sorted` is room for as many points. */
  private async project(queries: Float32Array, sorted: Float32Array, task: Task): Promise<Spots> {
    const { kernels, volume } = this;
    const mesh = this.whole();
    const isDeep = isCloud(this.geometry)
      ? new Uint8Array(0)
      : lift(volume, (this.heights ??= new Heights(volume)), queries);
    const zeros = countZeros(isDeep);
    const rows = new Uint32Array(isDeep.length);
    partition(isDeep, zeros, queries, rows, sorted);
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
function lift(volume: Volume, heights: Heights, points: Float32Array): Uint8Array {
  const floor = isDistance(volume) ? Math.max(-SHALLOW, -0.999 * volume.band) : -SHALLOW;
  const isDeep = new Uint8Array(points.length / 3);
  // In short runs, V8 compiles the loop once. In a long one it does so while that runs, and again for each branch first taken.
  for (let from = 0; from < isDeep.length; from += RUN) {
    const to = Math.min(from + RUN, isDeep.length);
    markDeep(heights, points, from, to, floor, isDeep);
    liftShallow(heights, points, from, to, isDeep);
  }
  return isDeep;
}

/** Marks the points that are `DEEP`, and those that are `LOW` enough to be lifted. */
function markDeep(
  heights: Heights,
  points: Float32Array,
  from: number,
  to: number,
  floor: number,
  marks: Uint8Array,
): void {
  for (let n = from; n < to; n++) {
    heights.read(points, 3 * n, 1);
    const own = heights.around[0];
    let lowest = own;
    for (let k = 0; k < 3; k++) lowest -= Math.abs(offCentre(points[3 * n + k]));
    const isLow = lowest < LIFT / 2;
    marks[n] = own < floor ? DEEP : isLow ? LOW : 0;
  }
}

/** Leaves only the marks `DEEP`, to which it adds the inner points that have no slope to be lifted along. */
function liftShallow(heights: Heights, points: Float32Array, from: number, to: number, marks: Uint8Array): void {
  const { around } = heights;
  for (let n = from; n < to; n++) {
    if (marks[n] !== LOW) continue;
    heights.read(points, 3 * n, 7);
    const own = around[0];
    let squared = 0;
    let ahead = 0;
    for (let k = 0; k < 3; k++) {
      along[k] = slope(around[2 * k + 1], own, around[2 * k + 2]);
      squared += along[k] * along[k];
      ahead += along[k] * offCentre(points[3 * n + k]);
    }
    const steepness = Math.sqrt(squared);
    const isInside = own < 0;
    marks[n] = steepness > 0 || !isInside ? 0 : DEEP;
    if (!(steepness > 0)) continue;
    const rise = Math.max(LIFT - own - ahead / steepness, 0) / steepness;
    for (let k = 0; k < 3; k++) points[3 * n + k] += rise * along[k];
  }
}

function offCentre(place: number): number {
  return place - Math.floor(place + 0.5);
}

/** The slope on the side where the surface is nearer. A central difference would find none in the middle of a thin wall. */
function slope(before: number, own: number, after: number): number {
  if (own < 0) return after >= before ? Math.max(after - own, 0) : Math.min(own - before, 0);
  return after >= before ? Math.max(own - before, 0) : Math.min(after - own, 0);
}

/** Lists the indices and the points of the zeros, then those of the ones. */
function partition(
  flags: Uint8Array,
  zeros: number,
  points: Float32Array,
  rows: Uint32Array,
  sorted: Float32Array,
): void {
  for (let n = 0, ones = 0; n < flags.length; ones += flags[n++]) {
    const low = n - ones;
    const high = zeros + ones;
    const to = flags[n] ? high : low;
    rows[to] = n;
    sorted[3 * to] = points[3 * n];
    sorted[3 * to + 1] = points[3 * n + 1];
    sorted[3 * to + 2] = points[3 * n + 2];
  }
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
