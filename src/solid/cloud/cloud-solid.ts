import type { TriangleSources } from '../../compute/backend.ts';
import type { Compute } from '../../compute/compute.ts';
import type { RimmedMesh } from '../../compute/mesh-kernels.ts';
import { signedMargins } from '../../compute/rule.ts';
import { hasInside } from '../../compute/sides.ts';
import type { Task } from '../../core/task.ts';
import { perAxis, type Vec3 } from '../../core/vector.ts';
import { normalsOf, valuesOf } from '../../geometry/attributes.ts';
import { boundsOf } from '../../geometry/bounds.ts';
import { frameOf, type Frame } from '../../geometry/frame.ts';
import { indicesWhere } from '../../geometry/gather.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { evenOut, sorted, withNeighbours, type Scan } from '../../geometry/scan/even-out.ts';
import { hintsOf, type PointRole } from '../../geometry/scan/hints.ts';
import { evenedLattice } from '../../geometry/scan/lattice.ts';
import { quantileOf } from '../../geometry/scan/quantile.ts';
import { samplesInCells } from '../../geometry/scan/samples.ts';
import { select } from '../../geometry/select.ts';
import { collapsed, countOf, listed } from '../pieces.ts';
import type { Region } from '../region.ts';
import type { WindingOptions } from '../surface.ts';
import { bodyInSkin, bodyOfParticles, spacingOf, type BodyOptions } from './body.ts';
import { reportFates } from './fates.ts';
import { BULKY, fillingOf } from './filling.ts';
import { lostPoints } from './lost.ts';
import { sheetsThrough } from './sheets.ts';
import { noiseOf, surveyOf, type SurveyOptions } from './survey.ts';

export interface CloudSolidOptions {
  readonly winding: WindingOptions;
  /** In world units. Absent for queries at points. */
  readonly voxelSize?: number;
  /** In world units: thinner parts come out this thick. 0 is none asked. */
  readonly thickness: number;
  /** Whether sheets and thin parts are kept, just thick enough to hold together. */
  readonly thicken: boolean;
  readonly fillCavities: boolean;
}

/** In the cloud's size: the detail that is kept however coarse or fine the voxels are, and that for queries at points. */
const [COARSEST, FINEST, FOR_QUERIES] = [1 / 96, 1 / 1024, 1 / 400];
/** Particles beyond this number are merged, since their cost follows the volume. */
const MOST_PARTICLES = 600_000;
/** In voxels. A sheet or a wire of this radius is connected through the faces of voxels, whatever its direction. */
const SHEET_RADIUS = 0.87;
/** In the cloud's size. Points further apart are on different things, unless the cloud is a sketch of so few points. */
const [WIDEST_SPAN, SKETCH_POINTS] = [0.5, 100];
/** In spacings. A neighbourhood of this radius is twice as wide as most. */
const SPARSE_RADIUS = 4.5;

/** The solid that a cloud stands for. It depends on the cloud and the voxel size alone, so all windows agree. */
export async function cloudSolid(
  cloud: Geometry,
  options: CloudSolidOptions,
  compute: Compute,
  task: Task,
): Promise<Region> {
  const bounds = boundsOf(cloud);
  const frame = frameOf(bounds);
  const sides = perAxis((axis) => (bounds.max[axis] - bounds.min[axis]) / frame.unit);
  const { body, bare } = await shapeOf(cloud, { frame, sides }, options, compute, task);
  const mesh: RimmedMesh = { ...body, unmatched: new Uint32Array(0) };
  const { thickness, thicken, voxelSize = 0 } = options;
  const isEmpty = countOf(mesh) === 0;
  return {
    compute,
    frame,
    bounds,
    geometry: cloud,
    thickness,
    sheetRadius: thicken ? SHEET_RADIUS * voxelSize : 0,
    gentle: 0,
    margins: async (points, part) =>
      signedMargins(
        'nonzero',
        isEmpty ? new Float32Array(points.length / 3) : await compute.mesh.castPoints(mesh, points, part),
      ),
    sides: (grid, part) => compute.mesh.castGrid(mesh, grid, 'nonzero', part),
    faces: () => Promise.resolve({ exposed: mesh, bare, closed: true }),
    reportLosses(grid, found, part) {
      if (countOf(bare) === 0 || thicken) return;
      const value = Number((2 * grid.voxelSize * frame.unit).toPrecision(2));
      part.warn(
        hasInside(found)
          ? 'Some points lie on sheets or thin parts, which are missing from the solid'
          : 'The volume is empty: the points lie on sheets, which have no inside',
        { parameter: 'thickness', value, effect: 'keeps them' },
      );
    },
  };
}

/** The closed surface of the bodies, and the sheets, wires and dots through the other points. */
interface Shape {
  readonly body: TriangleSources;
  readonly bare: TriangleSources;
}

async function shapeOf(
  cloud: Geometry,
  { frame, sides }: { frame: Frame; sides: Vec3 },
  { voxelSize, winding, ...options }: CloudSolidOptions,
  compute: Compute,
  task: Task,
): Promise<Shape> {
  const { role, keepStrays } = hintsOf(cloud);
  const voxel = voxelSize ? voxelSize / frame.unit : FOR_QUERIES;
  // Coarse voxels gain from a surface that is finer than they are, and fine ones cannot afford it.
  const detail = Math.min(Math.max(voxel > 1 / 300 ? 0.7 * voxel : voxel, FINEST), COARSEST);
  const trusted = normalsOf(cloud) !== undefined && valuesOf(cloud, 'point', 'area') !== undefined;
  const { scan, particles, isFilled } = await scanOf(
    cloud,
    frame,
    detail,
    trusted && role === 'auto' ? 'skin' : role,
    compute,
    task.part(0, 0.3),
  );

  const fillCavities = options.fillCavities || !!isFilled;
  const spacing = spacingOf(scan);
  // A lattice as fine as the points shows all that they hold, but a few points are cheap to trace more smoothly.
  const step = Math.max(detail, particles ? spacing / 2 : Math.max(spacing / 4, Math.min(spacing, 1 / 300)));
  const half = perAxis((axis) => sides[axis] / 2 + Math.min(voxel, step));
  const settings = { step, half, fillCavities, sums: winding };
  const reach = Math.max(0.7 * step, 0.6 * voxel);
  const rest = task.part(0.3, 1);
  if (particles) return shapeOfParticles(scan, settings, Math.max(reach, spacing), compute, rest);
  const up = cloud.up === 'y' ? 1 : 2;
  return shapeOfSurfaces(scan, { ...settings, reach, role, trusted, keepStrays, up, sides }, compute, rest);
}

/** Particles that lie further than `reach` from the body are dots. */
async function shapeOfParticles(
  scan: Scan,
  options: BodyOptions,
  reach: number,
  compute: Compute,
  task: Task,
): Promise<Shape> {
  const body = await bodyOfParticles(scan, options, compute, task.part(0, 0.85));
  const { lost } = await lostPoints(scan.points, body, reach, compute, task.part(0.85, 1));
  const dots = indicesWhere(lost.length, (particle) => lost[particle] === 1);
  return { body, bare: listed(collapsed(scan.points), dots) };
}

/** Samples that lie further than `reach` from the body are on sheets. */
async function shapeOfSurfaces(
  scan: Scan,
  options: BodyOptions & SurveyOptions & { readonly reach: number; readonly keepStrays: boolean },
  compute: Compute,
  task: Task,
): Promise<Shape> {
  const { role, trusted, fillCavities, reach, keepStrays } = options;
  const survey = await surveyOf(scan, options, compute, task.part(0, 0.45));
  const body = await bodyInSkin(survey, options, compute, task.part(0.45, 0.85));
  // A point of a noisy skin is no part of its own: its cell and those beside it reach four standard deviations out.
  const isClosed = survey.skin.reduce((sum, each) => sum + each, 0) > 0.9 * survey.skin.length;
  const noise = isClosed ? 2.5 * noiseOf(survey) * quantileOf(scan.radii, 0.5) : 0;
  const { lost, buried } = await lostPoints(scan.points, body, Math.max(reach, noise), compute, task.part(0.85, 0.93));
  // The body of a sparsely scanned part may come in pieces, which the sheets through it hold together.
  const sparse = SPARSE_RADIUS * spacingOf(scan);
  for (let sample = 0; sample < lost.length && !trusted; sample++)
    if (survey.outliers[sample] && survey.areas[sample] > 0 && scan.radii[sample] > sparse) lost[sample] = 1;
  const widestGap = scan.sampleOf.length > SKETCH_POINTS ? WIDEST_SPAN : Infinity;
  const { bare, leftOut } = await sheetsThrough(
    survey,
    lost,
    { keepStrays, widestGap },
    compute.scans,
    task.part(0.93, 1),
  );
  const unsure = role === 'auto' && !trusted && !fillCavities;
  const onSheets = indicesWhere(
    role === 'sheet' ? 0 : lost.length,
    (sample) => lost[sample] === 1 && survey.areas[sample] > 0,
  );
  reportFates(scan, { onSheets, leftOut, buried: buried.filter((sample) => unsure && survey.areas[sample] > 0) }, task);
  return { body, bare };
}

/** The cloud's samples, no closer together than is of use, and whether they fill a body. Of a skin that `isFilled` with others, only the skin is kept. */
async function scanOf(
  cloud: Geometry,
  frame: Frame,
  detail: number,
  role: PointRole,
  compute: Compute,
  task: Task,
): Promise<{ scan: Scan; particles: boolean; isFilled?: boolean }> {
  const { scans } = compute;
  const evened = role === 'auto' || role === 'particles' ? evenedLattice(cloud.positions, MOST_PARTICLES) : undefined;
  const positions = evened ?? cloud.positions;
  let samples = await samplesInCells(
    positions,
    evened ? undefined : normalsOf(cloud),
    frame,
    detail,
    task.part(0, 0.2),
  );
  const withFewer = async (): Promise<Scan> => {
    for (let cell = detail; samples.weights.length > MOST_PARTICLES;) {
      cell *= 1.1 * Math.cbrt(samples.weights.length / MOST_PARTICLES);
      samples = await samplesInCells(positions, undefined, frame, cell, task.part(0.2, 0.2));
    }
    return withNeighbours(await sorted(samples, scans, task.part(0.2, 0.5)), scans, task.part(0.5, 1));
  };
  if (evened && role === 'auto') noteParticles(task);
  if (evened || role === 'particles') return { scan: await withFewer(), particles: true };
  const scan = await evenOut(await sorted(samples, scans, task.part(0.2, 0.4)), scans, task.part(0.4, 1));
  if (role !== 'auto') return { scan, particles: false };
  if (quantileOf(scan.roughness, 0.4) < BULKY) {
    const filling = await fillingOf(scan, scans, task.part(1, 1));
    if (!filling) return { scan, particles: false };
    task.note('The points fill a body as well as lie on its skin, so all inside the skin is solid', {
      parameter: 'points',
      value: 'sheet',
      effect: 'leaves it hollow',
    });
    const points = indicesWhere(scan.sampleOf.length, (point) => !filling[scan.sampleOf[point]]);
    return {
      ...(await scanOf(select(cloud, { points }), frame, detail, 'skin', compute, task.part(1, 1))),
      isFilled: true,
    };
  }
  noteParticles(task);
  return { scan: scan.radii.length > MOST_PARTICLES ? await withFewer() : scan, particles: true };
}

function noteParticles(task: Task): void {
  task.note('The points fill a space rather than lie on a surface, so they are taken for particles', {
    parameter: 'points',
    value: 'skin',
    effect: 'takes them for a scan',
  });
}
