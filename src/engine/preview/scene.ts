import type { Task } from '../../core/task.ts';
import { perAxis, type Bounds } from '../../core/vector.ts';
import type { Field } from '../../field/field.ts';
import { boundsOf, unionOf } from '../../geometry/bounds.ts';
import { isCloud, type Geometry } from '../../geometry/geometry.ts';
import { heightOver, surfaceOf } from '../../volume/ops/surface.ts';
import type { Volume } from '../../volume/volume.ts';
import { relaxed } from './draft.ts';
import { drawGeometry, drawSolid } from './draw-geometry.ts';
import { drawVoxels } from './draw-voxels.ts';
import { kindNames } from './kind-names.ts';
import type { Viewed } from './lineage.ts';
import { opennessOf } from './openness.ts';
import type { Drawing, Layer, SceneJob, ScenePreview, SliceMode, VoxelDrawing } from './protocol.ts';
import { boundsOfGrid } from './slice.ts';

interface Drawn {
  readonly id: string;
  /** Absent when there was nothing to draw. */
  readonly bounds?: Bounds;
}

/** By value and style. Ids are random so that the page mistakes none for those of an earlier worker. */
const drawn = new WeakMap<object, Map<string, Drawn>>();

const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

export async function drawScene(
  viewed: Viewed,
  job: SceneJob,
  task: Task,
): Promise<Omit<ScenePreview, 'askedResolution'>> {
  const { type, value, lineage } = viewed;
  const layers: Layer[] = [];

  async function add(
    role: Layer['role'],
    of: object,
    style: string,
    draw: () => Promise<{ drawing: Drawing; bounds?: Bounds }>,
  ): Promise<Bounds | undefined> {
    const styles = drawn.get(of) ?? new Map<string, Drawn>();
    drawn.set(of, styles);
    const before = styles.get(style);
    if (before && job.known.includes(before.id)) {
      layers.push({ id: before.id, role });
      return before.bounds;
    }
    const { drawing, bounds } = await draw();
    const id = Math.random().toString(36).slice(2);
    styles.set(style, { id, bounds });
    layers.push({ id, role, drawing });
    return bounds;
  }

  const addGeometry = (role: Layer['role'], geometry: Geometry): Promise<Bounds | undefined> =>
    add(role, geometry, role, async () => ({
      drawing: drawGeometry(geometry, role === 'result'),
      bounds: boxOf(geometry),
    }));

  if (job.sources ?? type === 'field') for (const source of lineage.sources) await addGeometry('source', source);
  if (job.samples) for (const samples of lineage.samples) await addGeometry('samples', samples);
  const own =
    type === 'volume'
      ? await add('result', value, `${job.volumeStyle} ${job.draft}`, () => drawVolume(value, job, task))
      : type === 'field'
        ? value.bounds
        : await addGeometry('result', value);

  if (job.sources === undefined && type === 'volume' && own === undefined) {
    for (const source of lineage.sources) await addGeometry('source', source);
  }

  // A mesh may have been moved far from its source, which then counts only if it is shown.
  const around = type !== 'geometry' || job.sources ? lineage.sources.map(boxOf) : [];
  const boxes = [own, ...around].filter((box) => box !== undefined);
  if (boxes.length === 0 && type === 'volume') boxes.push(boundsOfGrid(value.grid));
  return {
    type,
    layers,
    bounds: boxes.length > 0 ? boxes.reduce(unionOf) : undefined,
    voxelSize: type === 'volume' ? value.grid.voxelSize : undefined,
    caption:
      type === 'volume'
        ? describeVolume(value, job)
        : type === 'field'
          ? describeField(value)
          : describeGeometry(value),
    empty: own === undefined,
    up: lineage.up ?? 'z',
    has: { source: lineage.sources.length > 0, samples: lineage.samples.length > 0, slices: sliceModesOf(viewed) },
  };
}

function boxOf(geometry: Geometry): Bounds | undefined {
  return geometry.positions.length > 0 ? boundsOf(geometry) : undefined;
}

async function drawVolume(
  volume: Volume,
  { volumeStyle, draft }: SceneJob,
  task: Task,
): Promise<{ drawing: Drawing; bounds?: Bounds }> {
  const part = task.part(0.7, 1, 'preview');
  const surface = surfaceOf(volume);
  const isInside = (value: number): boolean => heightOver(surface, value) < 0;
  if (volumeStyle === 'surface') {
    const { volumeToMesh } = await import('../../volume/mesh/marching-cubes.ts');
    const mesh = await volumeToMesh(volume, {}, part);
    return { drawing: drawSolid(draft ? relaxed(mesh) : mesh, opennessOf(volume, isInside)), bounds: boxOf(mesh) };
  }
  const drawing = await drawVoxels(volume, isInside, part);
  return { drawing, bounds: boxOfVoxels(drawing) };
}

function boxOfVoxels({ grid, faces }: VoxelDrawing): Bounds | undefined {
  if (faces.length === 0) return undefined;
  const [low, high] = [[...grid.size], [0, 0, 0]];
  for (let i = 0; i < faces.length; i += 4) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], faces[i + axis]);
      high[axis] = Math.max(high[axis], faces[i + axis]);
    }
  }
  const origin = perAxis((axis) => grid.origin[axis] + low[axis] * grid.voxelSize);
  return boundsOfGrid({ ...grid, origin, size: perAxis((axis) => high[axis] - low[axis] + 1) });
}

function sliceModesOf({ type, value, lineage: { sum } }: Viewed): SliceMode[] {
  const offered: [SliceMode, boolean][] = [
    ['value', type !== 'geometry'],
    ['field', sum !== undefined && sum !== value],
    ['error', sum !== undefined],
    ['difference', sum !== undefined],
    ['doubt', sum ? sum.quantity === 'winding' : type === 'geometry' && value.triangles.length > 0],
  ];
  return offered.filter(([, possible]) => possible).map(([mode]) => mode);
}

function describeVolume({ kind, grid }: Volume, { draft }: SceneJob): string {
  return `${draft ? 'Draft' : kindNames[kind]} volume, ${grid.size.join(' × ')}`;
}

function describeField({ quantity, stochastic }: Field): string {
  return `${kindNames[quantity]} field${stochastic ? ', stochastic' : ''}`;
}

function describeGeometry(geometry: Geometry): string {
  const { positions, triangles, segments } = geometry;
  if (isCloud(geometry)) return count(positions.length / 3, 'point');
  const parts = [
    triangles.length > 0 && count(triangles.length / 3, 'triangle'),
    segments.length > 0 && count(segments.length / 2, 'segment'),
  ];
  return parts.filter(Boolean).join(', ');
}
