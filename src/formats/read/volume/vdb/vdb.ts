import type { Voxels } from '../../../../compute/cells.ts';
import type { Grid } from '../../../../compute/grid.ts';
import { InputError, mendable } from '../../../../core/errors.ts';
import type { Task } from '../../../../core/task.ts';
import { perAxis } from '../../../../core/vector.ts';
import { isChannelName } from '../../../../volume/channels/channel.ts';
import { isDistance } from '../../../../volume/channels/sides.ts';
import { mapVolume } from '../../../../volume/map-volume.ts';
import type { VolumeKind } from '../../../../volume/volume.ts';
import { viewOf } from '../../reader.ts';
import { quoted } from '../../refusals.ts';
import { decodeText } from '../../text.ts';
import { guessKind } from '../guess-kind.ts';
import { readSidecar } from '../sidecar.ts';
import {
  indexGrid,
  kindNamed,
  notFinite,
  roleOf,
  type IndexMap,
  type StoredChannel,
  type StoredVolume,
  type VolumeContext,
} from '../stored.ts';
import { readRecords, type GridRecord } from './records.ts';
import type { Tree } from './tree.ts';
import { contentOf, mapTree, movedTo, voxelsOf } from './voxels.ts';

/** One scalar grid is the volume, and the others are its channels. */
export async function readVdb(bytes: Uint8Array, context: VolumeContext): Promise<StoredVolume> {
  const { task } = context;
  const records = await readRecords(bytes, task);
  const record = chooseGrid(records, context);
  const { map } = record;
  if (!map)
    throw new InputError(`the grid ${quoted(record.name)} lies in a camera's frustum; resample it to a box first`);
  const tree = await record.tree(task.part(0, 0.5));
  const kind = context.holds ?? kindOf(record, tree, map, task);
  const whole = valuesOf(tree, kind);
  const content = contentOf(whole);
  const { above } = context;
  const moved = await movedTo(whole, statedGrid(record, content) ?? content, task.part(0.5, 0.7));
  const voxels =
    above === undefined
      ? moved
      : await mapVolume({ ...moved, kind, band: Infinity }, (value) => above - value, task.part(0.7, 0.7));
  const span = Math.hypot(...map.steps.map((step, axis) => voxels.grid.size[axis] * Math.hypot(...step)));
  const channels = await channelsOf(
    records.filter((other) => other !== record),
    context,
  );
  return { voxels, map, kind, banded: isDistance({ kind }) && voxels.outside < span, channels };
}

function textOf({ metadata }: GridRecord, name: string): string {
  return decodeText(metadata.get(name)?.subarray(0, 64) ?? new Uint8Array(0));
}

/** The one that is named; or a level set before a density, that before other fog, and that before the rest. */
function chooseGrid(records: readonly GridRecord[], { gridName, task }: VolumeContext): GridRecord {
  const scalars = records.filter(({ type }) => type?.width === 1);
  const listed = (some: readonly GridRecord[]): string =>
    some
      .slice(0, 12)
      .map(({ name }) => quoted(name))
      .join(', ');
  if (records.length === 0) throw new InputError('it has no grids');
  if (scalars.length === 0) throw new InputError(`none of its grids has one number in each voxel: ${listed(records)}`);
  const remedy = { parameter: 'gridName', effect: 'chooses another' };
  if (gridName) {
    const named = scalars.find(({ name }) => name === gridName);
    if (named) return named;
    throw mendable(`it has no scalar grid ${quoted(gridName)}, only ${listed(scalars)}`, remedy);
  }
  const rank = (record: GridRecord): number =>
    [
      record.metadata.has('windvox_kind'),
      textOf(record, 'class') === 'level set',
      record.name === 'density',
      textOf(record, 'class') === 'fog volume',
      true,
    ].indexOf(true);
  const best = scalars.reduce((a, b) => (rank(b) < rank(a) ? b : a));
  if (scalars.length > 1 && rank(best) > 0)
    task.note(`Took the grid ${quoted(best.name)} of ${listed(scalars)}`, remedy);
  return best;
}

function kindOf(record: GridRecord, tree: Tree, map: IndexMap, task: Task): VolumeKind {
  const [gridClass, background] = [textOf(record, 'class'), tree.background[0]];
  const stated = kindNamed(textOf(record, 'windvox_kind'));
  if (stated) return stated;
  if (gridClass === 'level set' && background > 0) return 'sdf';
  if (record.type?.bits) return 'occupancy';
  const values = tree.components[0];
  if (gridClass === 'fog volume' || record.name === 'density') {
    const isWhole = (value: number): boolean => value === 0 || value === 1;
    return values.every(isWhole) && tree.tiles.values.every(isWhole) ? 'occupancy' : 'fog';
  }
  return kindNamed(record.name) ?? guessKind(values, map, task);
}

/** Distances are clamped to the background, as a narrow band's are. */
function valuesOf(tree: Tree, kind: VolumeKind): Voxels {
  const background = tree.background[0];
  if (!Number.isFinite(background)) throw notFinite();
  const clamps = isDistance({ kind }) && background > 0;
  if (kind === 'sdf' && !clamps)
    throw new InputError(`its background is ${background}, and signed distances need one above 0`);
  const limit = clamps ? background : Infinity;
  const settled = mapTree(tree, (value) => {
    if (!Number.isFinite(value)) throw notFinite();
    return kind === 'occupancy' ? Number(value > 0) : Math.min(Math.max(value, -limit), limit);
  });
  return voxelsOf(settled, 0, kind === 'occupancy' ? 0 : background, clamps ? -background : 1);
}

/** The grid that Windvox baked on, unless another program has since put voxels beyond it. `content` has a voxel of margin. */
function statedGrid({ metadata }: GridRecord, content: Grid): Grid | undefined {
  const [first, size] = ['windvox_first', 'windvox_size'].map((name) => {
    const bytes = metadata.get(name);
    return bytes?.length === 12 ? perAxis((axis) => viewOf(bytes).getInt32(4 * axis, true)) : undefined;
  });
  if (!first || !size) return undefined;
  const holds = first.every(
    (index, axis) =>
      index <= content.origin[axis] + 1 && index + size[axis] >= content.origin[axis] + content.size[axis] - 1,
  );
  return holds ? indexGrid(first, size) : undefined;
}

async function channelsOf(records: readonly GridRecord[], context: VolumeContext): Promise<StoredChannel[]> {
  const channels: StoredChannel[] = [];
  for (const record of records) {
    const { type, map } = record;
    const name = record.name.replace(/^(Cd|color)$/, 'colour');
    if (!type || !map || !isChannelName(name) || !context.wantsChannel(name)) continue;
    if (channels.some((other) => other.name === name)) continue;
    const role = roleOf(name, type.width);
    try {
      const read = await record.tree(context.task.part(0.7, 0.7));
      const tree = role === 'value' ? read : mapTree(read, (value, active) => (active ? value : NaN));
      const components = Array.from(read.background, (background, k) =>
        voxelsOf(tree, k, role === 'value' ? background : NaN, NaN),
      );
      channels.push({
        name,
        role,
        map,
        components,
        names: role === 'id' ? (await readSidecar(context))?.parts : undefined,
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.task.warn(`The grid ${quoted(record.name)} is left out: ${error.message}`);
    }
  }
  return channels;
}
