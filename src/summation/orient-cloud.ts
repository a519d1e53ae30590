import type { Compute } from '../compute/compute.ts';
import { InputError } from '../core/errors.ts';
import type { Task } from '../core/task.ts';
import { attribute, normalsOf, valuesOf, withAttributes } from '../geometry/attributes.ts';
import { boundsOfPoints } from '../geometry/bounds.ts';
import { frameOf } from '../geometry/frame.ts';
import { gather } from '../geometry/gather.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { evenOut, sorted } from '../geometry/scan/even-out.ts';
import { fluxOf } from '../geometry/scan/flux.ts';
import { directionsOf, turnedOutward } from '../geometry/scan/orient.ts';
import { samplesInCells } from '../geometry/scan/samples.ts';

/** A cloud that is more open than this has no inside. A hemisphere has 0.5. */
const FLAT = 0.8;
/** In the cloud's size. Points nearer together than this are one place to float32. */
const SAME_PLACE = 2 ** -21;

/**
 * The cloud with an outward normal and an area for each point. Missing ones are estimated, and normals that point
 * inward or either way are turned. A cloud that comes with both is taken at its word. An area is the point's Voronoi
 * cell in its tangent plane: points at one place share a cell, and outliers get none.
 */
export async function orientCloud(cloud: Geometry, compute: Compute, task: Task): Promise<Geometry> {
  const { positions } = cloud;
  const given = normalsOf(cloud);
  let area = valuesOf(cloud, 'point', 'area');
  if (given && area) return warnIfFlat(cloud, fluxOf(positions, given, area).openness, task);

  const { scans } = compute;
  const frame = frameOf(boundsOfPoints(positions));
  const places = await samplesInCells(positions, given, frame, SAME_PLACE, task.part(0, 0.1));
  if (!given && places.weights.length < 3)
    throw new InputError('Fewer than three distinct points have no surface to give them normals');
  const scan = await evenOut(await sorted(places, scans, task.part(0.1, 0.2)), scans, task.part(0.2, 0.5));
  const areasWith = async (outward: Float32Array | undefined, part: Task): Promise<Float32Array> => {
    const { areas, outliers } = await scans.cells(scan, outward, part);
    return areas.map((each, sample) => (outliers[sample] ? 0 : each));
  };

  const { directions, sound } = directionsOf(scan, task);
  const outward = sound
    ? directions
    : await turnedOutward(
        { around: scan, normals: directions, areas: await areasWith(undefined, task.part(0.5, 0.6)) },
        compute,
        task.part(0.6, 0.9),
      );
  let normals = sound && given ? given : gather(outward, scan.sampleOf, 3);
  if (!area) {
    const areas = await areasWith(outward, task.part(0.9, 1));
    const shares = areas.map((each, sample) => (each * frame.unit ** 2) / scan.weights[sample]);
    area = gather(shares, scan.sampleOf, 1);
  }

  const { volume, openness } = fluxOf(positions, normals, area);
  if (volume < 0 && openness <= FLAT && normals === given) {
    task.note('The normals pointed inward, and were turned');
    normals = normals.map((value) => -value);
  }
  return warnIfFlat(
    withAttributes(cloud, attribute('point', 'normal', normals, 3), attribute('point', 'area', area)),
    openness,
    task,
  );
}

function warnIfFlat(cloud: Geometry, openness: number, task: Task): Geometry {
  if (openness > FLAT)
    task.warn('The points form a flat patch, which has no inside', { parameter: 'thickness', effect: 'gives it one' });
  return cloud;
}
