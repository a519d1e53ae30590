// Samples of a solid, for training neural shapes.
import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import { InputError } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { perAxis } from '../../core/vector.ts';
import { overhangOf, type Solid, type SolidOptions } from '../../field/solid.ts';
import { boundsOf, centreOf, longestSide } from '../../geometry/bounds.ts';
import type { Frame } from '../../geometry/frame.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { randomFraction } from '../../geometry/random-fraction.ts';
import { defaultSumOptions } from '../../summation/options.ts';
import { gridInBox, gridInFrame } from '../grid.ts';
import { CAP_RESOLUTION, noInside } from '../region-solid.ts';
import { Solids } from '../solids.ts';
import { capSource } from './caps.ts';
import { edgeSource, faceSource } from './faces.ts';
import { drawFrom, type Distances, type Random, type Source } from './source.ts';

export interface TrainingOptions extends SolidOptions {
  readonly repair: boolean;
  readonly count: number;
  readonly seed: number;
  readonly spreads: readonly number[];
  readonly sign: 'negative-inside' | 'positive-inside';
  readonly sharpAngle: number;
}

export type TrainingSamples = Record<
  'surface' | 'sharp' | 'near' | 'uniform' | 'centre' | 'scale',
  { readonly values: Float32Array; readonly shape: readonly number[] }
>;

/** Each row is drawn on its own, so the first rows of an array are a fair sample too. */
export async function trainingSamples(
  geometry: Geometry,
  options: TrainingOptions,
  compute: Compute,
  task: Task,
): Promise<TrainingSamples> {
  const { count, seed, spreads } = options;
  const bounds = boundsOf(geometry);
  const longest = longestSide(bounds) + 2 * overhangOf(options);
  if (!(longest > 0)) throw new InputError('The geometry is a single point, so it has no surface to sample');
  // The file holds these two as float32, and the samples must agree with what it holds.
  const centre = perAxis((axis) => Math.fround(centreOf(bounds)[axis]));
  const scale = Math.fround(2 / longest);
  const frame = { centre, unit: 1 / scale };
  const randomFor = (array: number): Random => {
    const key = Math.floor(randomFraction(seed, array) * 2 ** 32);
    let drawn = 0;
    return () => randomFraction(key, drawn++);
  };

  const solids = new Solids(geometry, defaultSumOptions, compute, options.repair);
  let faces: TriangleSources | undefined;
  try {
    const solid = await solids.solid(options, task.part(0, 0.1, 'prepare'));
    const distances: Distances = async (points, part) => {
      const world = points.map((value, at) => centre[at % 3] + value / scale);
      return (await solid.distances(world, part)).map((distance) => distance * scale);
    };
    const { positions, triangles } = solid.geometry ?? geometry;
    const mesh = { positions: positions.map((value, at) => (value - centre[at % 3]) * scale), triangles };
    const hasFaces = triangles.length > 0 && !options.shell;
    // The kernels want a mesh within ±½.
    faces = { kind: 'triangles', triangles, positions: Float32Array.from(mesh.positions, (value) => value / 2) };
    const toFaces: Distances = async (points, part) => {
      const local = Float32Array.from(points, (value) => value / 2);
      return (await compute.mesh.nearest(faces!, local, Infinity, part)).map((distance) => 2 * distance);
    };
    const sources = [
      await capsOf(solid, geometry, frame, options, distances, hasFaces ? toFaces : undefined, task.part(0.1, 0.3)),
      ...(hasFaces ? [faceSource(mesh, distances)] : []),
    ];

    const surface = await drawFrom(sources, count, randomFor(1), task.part(0.3, 0.5, 'surface'));
    if (!surface) throw noInside();
    const edges = hasFaces
      ? [await edgeSource(mesh, options.sharpAngle, distances, compute.repair, task.part(0.5, 0.5, 'sharp'))]
      : [];
    let sharp = await drawFrom(edges, count, randomFor(2), task.part(0.5, 0.7));
    if (!sharp) task.note('The solid has no sharp edges to speak of, so "sharp" holds more samples of its surface');
    sharp ??= (await drawFrom(sources, count, randomFor(2), task.part(0.5, 0.7))) ?? surface;

    const withDistances = async (place: (row: number, axis: number) => number, part: Task): Promise<Float32Array> => {
      const points = new Float64Array(3 * count).map((_, at) => Math.fround(place(Math.floor(at / 3), at % 3)));
      const found = await distances(points, part);
      const sign = options.sign === 'positive-inside' ? -1 : 1;
      return new Float32Array(4 * count).map((_, at) =>
        at % 4 === 3 ? sign * found[at >> 2] : points[at - (at >> 2)],
      );
    };
    const [jitter, anywhere] = [randomFor(3), randomFor(4)];
    const near = await withDistances(
      (row, axis) => surface[6 * row + axis] + spreads[row % spreads.length] * gaussian(jitter),
      task.part(0.7, 0.8, 'distance'),
    );
    const uniform = await withDistances(() => 2 * anywhere() - 1, task.part(0.8, 1));
    task.count('queries', 4 * count);
    return {
      surface: { values: surface, shape: [count, 6] },
      sharp: { values: sharp, shape: [count, 6] },
      near: { values: near, shape: [count, 4] },
      uniform: { values: uniform, shape: [count, 4] },
      centre: { values: Float32Array.from(centre), shape: [3] },
      scale: { values: Float32Array.of(scale), shape: [1] },
    };
  } finally {
    solids.release();
    if (faces) compute.mesh.release(faces);
  }
}

async function capsOf(
  solid: Solid,
  geometry: Geometry,
  frame: Frame,
  options: SolidOptions,
  distances: Distances,
  toFaces: Distances | undefined,
  task: Task,
): Promise<Source> {
  const voxelSize = (2 * frame.unit) / CAP_RESOLUTION;
  const bounds = boundsOf(geometry);
  // A flat cap often lies on the bounds. Exactly half a voxel from the centres, rounding would decide how many are near it.
  const margin = overhangOf(options) + 2.3 * voxelSize;
  const box = { min: perAxis((axis) => bounds.min[axis] - margin), max: perAxis((axis) => bounds.max[axis] + margin) };
  const grid = gridInBox(box, { resolution: 0, voxelSize });
  // These voxels only show where to look, so a part that is too thin for them is no loss to warn of.
  const unwarned = (of: Task): Task => ({ ...of, warn() {}, part: (...span) => unwarned(of.part(...span)) });
  const bricks = await solid.voxels(grid, 2, unwarned(task.part(0, 0.8)));
  return capSource(gridInFrame(grid, frame), bricks, frame.unit, distances, toFaces, task.part(0.8, 1));
}

/** By Box and Muller's method. */
function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}
