// The closed surface of what a cloud encloses or fills. Near the points it follows their tangent planes (an implicit moving
// least squares surface), and across holes it is where their winding number is ½.
import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import { NEIGHBOURS, type Neighbourhoods } from '../../compute/scan-kernels.ts';
import type { Task } from '../../core/task.ts';
import type { Vec3 } from '../../core/vector.ts';
import { sumField } from '../../field/sum-field.ts';
import { attribute } from '../../geometry/attributes.ts';
import { countUp, indicesWhere } from '../../geometry/gather.ts';
import { createGeometry, type Geometry } from '../../geometry/geometry.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import type { SumOptions } from '../../summation/options.ts';
import { joined } from '../pieces.ts';
import { withoutBubbles } from './bubbles.ts';
import { LONGEST_REACH, SplatLattice } from './splat-lattice.ts';
import { noiseOf, type Survey } from './survey.ts';

/** Lengths are in the local frame. */
export interface BodyOptions {
  /** Between the nodes on which the surface is traced. */
  readonly step: number;
  /** Half the size of the box that the body is cut to. */
  readonly half: Vec3;
  readonly fillCavities: boolean;
  readonly sums: SumOptions;
}

/** In steps. A smaller splat could fall between the nodes. */
const SHORTEST_REACH = 2;
/** A particle's radius over the mean distance to its neighbours. It takes in about 65 others, which evens out chance. */
const PARTICLE_REACH = 2.1;
/** The winding number is summed over runs of samples, so that there are about this many sources at most. */
const MOST_SOURCES = 40_000;

/** The distance between neighbouring samples of a surface: sixteen of them fill a disc of radius 2.26. */
export function spacingOf({ radii }: Neighbourhoods): number {
  return quantileOf(radii, 0.5) / 2.26;
}

export async function bodyInSkin(
  survey: Survey,
  options: BodyOptions,
  compute: Compute,
  task: Task,
): Promise<TriangleSources> {
  const { around, normals, skin } = survey;
  const listed = indicesWhere(skin.length, (sample) => skin[sample] === 1);
  if (listed.length === 0) return joined([]);
  const lattice = new SplatLattice(options.half, options.step);
  const splats = splatsOf(around.points, listed, lattice, (sample) => around.radii[sample]);
  for (let n = 0; n < listed.length; n++)
    for (let axis = 0; axis < 3; axis++) splats[8 * n + 4 + axis] = normals[3 * listed[n] + axis];
  // A clean scan is followed closely, and a noisy one is smoothed.
  const blur = Math.min(0.03 + 24 * noiseOf(survey) ** 2, 1);
  const spacing = spacingOf(around);
  const softening = 0.7 * Math.max(options.step, spacing);
  const sums = sumField(sourcesOf(survey, listed), { name: 'winding', softening }, options.sums, compute.backend);
  const winding = async (points: Float32Array, part: Task): Promise<Float32Array> =>
    (await sums.sample(points, part, { coherent: true, margin: (value) => Math.abs(value - 0.5) })).values;
  const field = await lattice.fieldOf(splats, blur, winding, task.part(0, 0.5)).finally(() => sums.release?.());
  const net = inFrame(await compute.scans.trace(field, task.part(0.5, 0.9)), lattice);
  const size = Math.max(spacing, options.step);
  return withoutBubbles(
    net,
    (2 * size) ** 3,
    options.fillCavities ? Infinity : (4 * size) ** 3,
    compute,
    task.part(0.9, 1),
  );
}

/** The space in which particles are at least half as dense as they are among each other. */
export async function bodyOfParticles(
  around: Neighbourhoods,
  options: BodyOptions,
  compute: Compute,
  task: Task,
): Promise<TriangleSources> {
  const { points, neighbours, radii } = around;
  const means = new Float32Array(radii.length);
  for (let at = 0; at < neighbours.length; at++) {
    const own = (at / NEIGHBOURS) | 0;
    const a = 3 * own;
    const b = 3 * neighbours[at];
    const square =
      (points[a] - points[b]) ** 2 + (points[a + 1] - points[b + 1]) ** 2 + (points[a + 2] - points[b + 2]) ** 2;
    means[own] += Math.sqrt(square) / NEIGHBOURS;
  }
  // A particle's own distances are long at the boundary and uneven by chance, so those of its neighbours count.
  const radiusOf = (particle: number): number => {
    let sum = 0;
    for (let at = particle * NEIGHBOURS; at < (particle + 1) * NEIGHBOURS; at++) sum += means[neighbours[at]];
    return (PARTICLE_REACH * sum) / NEIGHBOURS;
  };
  const lattice = new SplatLattice(options.half, options.step);
  const splats = splatsOf(points, countUp(radii.length), lattice, radiusOf);
  const field = await lattice.fieldOf(splats, 0, undefined, task.part(0, 0.1));
  const net = inFrame(await compute.scans.trace(field, task.part(0.1, 0.9)), lattice);
  // Random particles leave pockets by chance.
  const pocket = (4 * quantileOf(means, 0.5)) ** 3;
  return withoutBubbles(net, 0, options.fillCavities ? Infinity : pocket, compute, task.part(0.9, 1));
}

function splatsOf(
  points: Float32Array,
  listed: Uint32Array,
  { origin, step }: SplatLattice,
  radiusOf: (sample: number) => number,
): Float32Array {
  const splats = new Float32Array(8 * listed.length);
  for (let n = 0; n < listed.length; n++) {
    for (let axis = 0; axis < 3; axis++) splats[8 * n + axis] = (points[3 * listed[n] + axis] - origin[axis]) / step;
    splats[8 * n + 3] = Math.min(Math.max(radiusOf(listed[n]) / step, SHORTEST_REACH), LONGEST_REACH);
  }
  return splats;
}

function inFrame(
  { positions, triangles }: Omit<TriangleSources, 'kind'>,
  { origin, step }: SplatLattice,
): TriangleSources {
  for (let at = 0; at < positions.length; at += 3)
    for (let axis = 0; axis < 3; axis++) positions[at + axis] = origin[axis] + positions[at + axis] * step;
  return { kind: 'triangles', positions, triangles };
}

/** Samples that follow each other, lie close together and face the same way become one source. */
function sourcesOf({ around: { points, radii }, normals, areas }: Survey, listed: Uint32Array): Geometry {
  const run = Math.min(Math.ceil(listed.length / MOST_SOURCES), 8);
  const [positions, directions] = [new Float64Array(3 * listed.length), new Float32Array(3 * listed.length)];
  const masses = new Float32Array(listed.length);
  let [count, members, leader] = [0, run, 0];
  for (const sample of listed) {
    let [square, alike] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      square += (points[3 * sample + axis] - points[3 * leader + axis]) ** 2;
      alike += normals[3 * sample + axis] * normals[3 * leader + axis];
    }
    if (members === run || alike < 0 || square > 2 * radii[leader] ** 2)
      [count, members, leader] = [count + 1, 0, sample];
    members++;
    masses[count - 1] += areas[sample];
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * count - 3 + axis] += areas[sample] * points[3 * sample + axis];
      directions[3 * count - 3 + axis] += areas[sample] * normals[3 * sample + axis];
    }
  }
  for (let source = 0, at = 0; source < count; source++, at += 3) {
    const length = Math.sqrt(directions[at] ** 2 + directions[at + 1] ** 2 + directions[at + 2] ** 2);
    for (let axis = at; axis < at + 3; axis++) {
      positions[axis] /= masses[source];
      directions[axis] /= length || 1;
    }
    masses[source] = length;
  }
  return createGeometry({
    positions: positions.slice(0, 3 * count),
    attributes: [
      attribute('point', 'normal', directions.slice(0, 3 * count), 3),
      attribute('point', 'area', masses.slice(0, count)),
    ],
  });
}
