import type { Compute } from '../../compute/compute.ts';
import type { Task } from '../../core/task.ts';
import type { Bounds } from '../../core/vector.ts';
import type { Field } from '../../field/field.ts';
import { attributeOf, isShown } from '../../geometry/attributes.ts';
import { unionOf } from '../../geometry/bounds.ts';
import { isCloud, type Attribute, type Geometry } from '../../geometry/geometry.ts';
import { boxOf } from '../../solid/grid.ts';
import type { Volume } from '../../volume/volume.ts';
import { drawGeometry, extentOf } from './draw-geometry.ts';
import { drawVolume } from './draw-volume.ts';
import { kindNames } from './kind-names.ts';
import { meshesOf, type Viewed } from './lineage.ts';
import type { Drawing, Layer, SceneJob, ScenePreview, SliceMode } from './protocol.ts';

/** What is known of a drawing without its arrays. */
interface Measures {
  /** Absent when there was nothing to draw. */
  readonly bounds?: Bounds;
  readonly enclosed?: number;
}

/**
 * Only a memo, by value and style, to spare drawing again what the page still has. Ids are random so that the page
 * mistakes none for those of an earlier worker.
 */
const drawn = new WeakMap<object, Map<string, Measures & { readonly id: string }>>();

/** Where a field that has no end is looked at. */
const AROUND_ORIGIN: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] };

const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;

export async function drawScene(
  viewed: Viewed,
  job: SceneJob,
  compute: Compute,
  task: Task,
): Promise<Omit<ScenePreview, 'askedResolution'>> {
  const { type, value, lineage } = viewed;
  const layers: Layer[] = [];

  async function add(
    role: Layer['role'],
    of: object,
    style: string,
    draw: () => Promise<Measures & { drawing: Drawing }>,
  ): Promise<Measures> {
    const styles = drawn.get(of) ?? new Map<string, Measures & { id: string }>();
    drawn.set(of, styles);
    const before = styles.get(style);
    if (before && job.known.includes(before.id)) {
      layers.push({ id: before.id, role });
      return before;
    }
    const { drawing, ...measures } = await draw();
    const id = Math.random().toString(36).slice(2);
    styles.set(style, { id, ...measures });
    layers.push({ id, role, drawing });
    return measures;
  }

  const addGeometry = (role: Layer['role'], geometry: Geometry): Promise<Measures> =>
    add(role, geometry, role, async () => ({
      drawing: drawGeometry(geometry, {
        values: role === 'result',
        paint: role === 'source' || (role === 'result' && !addsValues(geometry, lineage.sources)),
      }),
      bounds: extentOf(geometry),
    }));

  if (job.sources ?? type === 'field') for (const source of lineage.sources) await addGeometry('source', source);
  if (job.samples) for (const samples of lineage.samples) await addGeometry('samples', samples);
  const { bounds: own, enclosed }: Measures =
    type === 'volume'
      ? await add('result', value, `${job.volumeStyle} ${job.draft}`, () =>
          drawVolume(value, job, compute, task.part(0.7, 1, 'preview')),
        )
      : type === 'field'
        ? { bounds: value.bounds }
        : await addGeometry('result', value);

  if (job.sources === undefined && type === 'volume' && own === undefined) {
    for (const source of lineage.sources) await addGeometry('source', source);
  }

  // A mesh may have been moved far from its source, which then counts only if it is shown.
  const around = type !== 'geometry' || job.sources ? lineage.sources.map(extentOf) : [];
  const boxes = [own, ...around].filter((box) => box !== undefined);
  if (boxes.length === 0 && type === 'volume') boxes.push(boxOf(value.grid));
  if (boxes.length === 0 && type === 'field') boxes.push(AROUND_ORIGIN);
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
    enclosed,
    empty: own === undefined && type !== 'field',
    up: lineage.up ?? 'z',
    has: {
      source: lineage.sources.length > 0,
      samples: lineage.samples.length > 0,
      decisions: lineage.solids.some(({ volume }) => volume.explain !== undefined),
      slices: sliceModesOf(viewed),
    },
  };
}

/** Values that a node has just stored are what the user came to see, before any colours. */
function addsValues(geometry: Geometry, sources: readonly Geometry[]): boolean {
  const isNew = ({ domain, name }: Attribute): boolean =>
    sources.length > 0 && !sources.some((source) => attributeOf(source, domain, name));
  return geometry.attributes.some((each) => each.role === 'value' && each.width === 1 && isShown(each) && isNew(each));
}

function sliceModesOf(viewed: Viewed): SliceMode[] {
  const { type, value } = viewed;
  const { sum } = viewed.lineage;
  const offered: [SliceMode, boolean][] = [
    ['value', type !== 'geometry'],
    ['field', sum !== undefined && sum !== value],
    ['error', sum !== undefined],
    ['difference', sum !== undefined],
    ['doubt', sum ? sum.quantity === 'winding' : meshesOf(viewed).length > 0],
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
