import type { PointSources, Sources } from '../compute/backend.ts';
import { traitsOf, type KernelName, type MassTraits } from '../compute/sum-kernels.ts';
import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { normalsOf, valuesOf } from '../geometry/attributes.ts';
import { boundsOf } from '../geometry/bounds.ts';
import { frameOf, toLocal, type Frame } from '../geometry/frame.ts';
import { isCloud, type Geometry } from '../geometry/geometry.ts';

/** A mesh or curves given to a kernel that sums masses stand for this many samples of them. */
export const IMPLIED_SAMPLES = 65_536;

/** A geometry as a back end takes it. */
export interface LocalSources {
  readonly sources: Sources;
  readonly frame: Frame;
  /** The masses were divided by this, so that their sizes add up to 1. */
  readonly massUnit: number;
  /** Whether sources can cancel each other. If not, a node's first moment about its centre is zero. */
  readonly signed: boolean;
}

/**
 * A cache and no more. A back end keeps a tree for as long as it is given the same sources, so fields that differ in a
 * setting share them.
 */
const cache = new WeakMap<Geometry, Partial<Record<KernelName, LocalSources>>>();

export async function localSourcesOf(geometry: Geometry, kernel: KernelName, task: Task): Promise<LocalSources> {
  if (geometry.positions.length === 0) throw new InputError('There is nothing to sum: the geometry has no points');
  const traits = traitsOf(kernel);
  if (traits.sources !== 'surface' && !isCloud(geometry)) {
    task.note(`Summed over ${IMPLIED_SAMPLES} samples of the geometry`, {
      parameter: 'samples',
      effect: 'sets another number',
    });
  }
  const found = cache.get(geometry)?.[kernel];
  if (found) return found;
  const frame = frameOf(boundsOf(geometry));
  const made = await (traits.sources === 'surface' ? surface(geometry, frame) : masses(geometry, traits, frame, task));
  cache.set(geometry, { ...cache.get(geometry), [kernel]: made });
  return made;
}

function surface(geometry: Geometry, frame: Frame): LocalSources {
  const { triangles } = geometry;
  const normals = normalsOf(geometry);
  const positions = toLocal(frame, geometry.positions);
  if (triangles.length > 0)
    return { sources: { kind: 'triangles', positions, triangles }, frame, massUnit: 1, signed: true };
  if (!isCloud(geometry))
    throw new InputError('Curves have no inside: the winding number needs faces or points with normals');
  if (!normals) throw new InputError('The winding number of points needs their normals');
  const areas = valuesOf(geometry, 'point', 'area');
  if (!areas) throw new InputError('The winding number of points needs their areas');
  totalSize(areas, 'area');
  return {
    sources: { kind: 'points', positions, masses: divided(areas, frame.unit ** 2), normals },
    frame,
    massUnit: 1,
    signed: true,
  };
}

async function masses(geometry: Geometry, traits: MassTraits, frame: Frame, task: Task): Promise<LocalSources> {
  const cloud = isCloud(geometry) ? geometry : await sampled(geometry, task);
  const count = cloud.positions.length / 3;
  const given = valuesOf(cloud, 'point', 'mass');
  const massUnit = given ? totalSize(given, 'mass') || 1 : traits.impliedMass === 'share' ? 1 : count;
  const shares = given ? divided(given, massUnit) : new Float32Array(count).fill(1 / count);
  const signed = given !== undefined && given.some((mass) => mass < 0) && given.some((mass) => mass > 0);
  const sources = { kind: 'points', positions: toLocal(frame, cloud.positions), masses: shares } as const;
  return {
    sources: traits.sources === 'positive masses' ? positiveOnly(sources, traits.label) : sources,
    frame,
    massUnit,
    signed,
  };
}

async function sampled(geometry: Geometry, task: Task): Promise<Geometry> {
  const { sampleSurface } = await import('../geometry/sample-surface.ts');
  return sampleSurface(geometry, { count: IMPLIED_SAMPLES, seed: 0 }, task);
}

/** For a kernel that is the logarithm of its sum, and is measured from the nearest source that counts. */
function positiveOnly(sources: PointSources, label: string): PointSources {
  const { positions, masses } = sources;
  let kept = 0;
  for (let point = 0; point < masses.length; point++) {
    if (masses[point] < 0) throw new InputError(`${label} takes no negative mass, and point ${point + 1} has one`);
    if (masses[point] === 0) continue;
    for (let axis = 0; axis < 3; axis++) positions[3 * kept + axis] = positions[3 * point + axis];
    masses[kept++] = masses[point];
  }
  if (kept === 0) throw new InputError(`${label} needs a point whose mass is above 0`);
  return { kind: 'points', positions: positions.subarray(0, 3 * kept), masses: masses.subarray(0, kept) };
}

/** Σ |weight|. Refuses a weight that is not a finite number. */
function totalSize(weights: Float32Array, name: string): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += Math.abs(weights[i]);
  if (Number.isFinite(total)) return total;
  const point = weights.findIndex((weight) => !Number.isFinite(weight));
  throw new InputError(`The ${name} of point ${point + 1} is ${weights[point]}`);
}

function divided(weights: Float32Array, divisor: number): Float32Array {
  const result = new Float32Array(weights.length);
  for (let i = 0; i < weights.length; i++) result[i] = weights[i] / divisor;
  return result;
}
