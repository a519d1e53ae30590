// Volumes larger than memory. Where only nodes with the trait `windowed` lie between a grid and a file that can be streamed,
// they hand on `VolumeWindows` in place of a volume, and are evaluated again for each window that the writer asks for.
import { windowOf, type Grid } from '../compute/grid.ts';
import { limits } from '../core/limits.ts';
import type { Task } from '../core/task.ts';
import { outputFormatOf } from '../formats/write/formats.ts';
import { estimateBytes, windowSide } from '../solid/grid.ts';
import type { Volume } from '../volume/volume.ts';
import { cropped, isWindows, withMargin, type VolumeWindows } from '../volume/windows.ts';
import type { Cache } from './cache.ts';
import type { NodeContext, Value } from './define-node.ts';
import type { ParameterValue } from './document.ts';
import { pathParameters } from './paths.ts';
import { filesOf, type Step } from './plan.ts';

/** A volume that is estimated at less than this is quicker to make whole. It is one of about 1150 voxels a side. */
const WHOLE_BYTES = 300e6;

/** Ends a node's evaluation where it lays its grid, before it has done any work. */
class InWindows extends Error {
  readonly grid: Grid;
  readonly band: number;

  constructor(grid: Grid, band: number) {
    super('This grid is made in windows');
    this.grid = grid;
    this.band = band;
  }
}

/** A step's outputs. Those that are windows belong to this job, and must stay out of the cache. */
export async function evaluateStep(
  step: Step,
  inputs: Record<string, Value>,
  parameters: Record<string, ParameterValue>,
  context: NodeContext,
): Promise<Record<string, Value>> {
  const { type } = step;
  const writers = context.files.large && !isWriter(step) ? writersAfter(step) : undefined;
  if (!writers) return type.evaluate(inputs, parameters, context);
  const volumeOf = async (given: Record<string, Value>, changes: Partial<NodeContext>): Promise<Volume> =>
    (await type.evaluate(given, parameters, { ...context, ...changes })).volume as Volume;
  // Only the nodes that `writersAfter` has seen to take windows get this in a volume's place.
  const asOutputs = (windows: VolumeWindows): Record<string, Value> => ({ volume: windows as unknown as Volume });

  const source: unknown = inputs.volume;
  if (isWindows(source)) {
    const window = async (grid: Grid, task: Task): Promise<Volume> => {
      const volume = await source.window(withMargin(grid, source.grid), task.part(0, 0.9));
      return cropped(await volumeOf({ ...inputs, volume }, { task: task.part(0.9, 1) }), grid);
    };
    return asOutputs({ ...source, window });
  }

  const layGrid: NodeContext['layGrid'] = (bounds, request) => {
    // A full band is clamped by the size of its grid, so its windows would disagree.
    const grid = context.layGrid(bounds, { ...request, streamed: request.band < Infinity });
    const large = Math.max(...grid.size) > limits.gridSide || estimateBytes(grid, request.band) > WHOLE_BYTES;
    const sharded = writers.some((writer) => formatOf(writer).folder);
    if (request.band < Infinity && (large || sharded)) throw new InWindows(grid, request.band);
    return grid;
  };
  try {
    return await type.evaluate(inputs, parameters, { ...context, layGrid });
  } catch (error) {
    if (!(error instanceof InWindows)) throw error;
    const { grid: whole, band } = error;
    const reach = Math.min(Math.ceil(band), Math.ceil(Math.hypot(...whole.size)));
    async function window(grid: Grid, task: Task): Promise<Volume> {
      // A band is also clamped to its grid's diagonal, which a window in a corner may be too small for.
      const [x, y, z] = grid.size;
      const laid = Math.hypot(x, y, z) >= reach ? grid : windowOf(grid, [0, 0, 0], [reach, y, z]);
      const volume = await volumeOf(inputs, { task, layGrid: () => laid, isWindow: true });
      return laid === grid ? volume : cropped(volume, grid);
    }
    return asOutputs({ grid: whole, side: windowSide(whole, band), window });
  }
}

function isWriter({ type }: Step): boolean {
  return type.declaration.category === 'Output';
}

function formatOf({ parameters }: Step): ReturnType<typeof outputFormatOf> {
  return outputFormatOf(String(parameters.path));
}

/** The Export nodes that a step leads to, if every way from it takes windows. */
function writersAfter(step: Step): Step[] | undefined {
  if (!step.type.declaration.traits?.includes('windowed')) return undefined;
  if (isWriter(step)) return formatOf(step).streamed ? [step] : undefined;
  const takes = ({ sources }: Step): boolean =>
    [...sources].every(([socket, source]) => source.step !== step || socket === 'volume');
  const writers = step.consumers.map((consumer) => (takes(consumer) ? writersAfter(consumer) : undefined));
  return writers.length > 0 && writers.every((each) => each !== undefined) ? writers.flat() : undefined;
}

/** All that decides what a step writes but the content of files. Unlike its key, it is the same on every machine and in every shard. */
export function settingsOf(step: Step): unknown {
  const paths = pathParameters(step.type.declaration).map(([name]) => name);
  const passed = isWriter(step) ? [...paths, 'shard', 'shards'] : paths;
  return [
    step.type.declaration.id,
    Object.entries(step.parameters).filter(([name]) => !passed.includes(name)),
    [...step.sources].map(([name, source]) => [name, source.socket, settingsOf(source.step)]),
  ];
}

/** The files that a step depends on, with those that they led to. */
export function readsOf(step: Step, cache: Cache): string[] {
  const own = filesOf(step, 'read').flatMap((path) => [path, ...cache.siblingsOf(path)]);
  return [...new Set([...own, ...[...step.sources.values()].flatMap((source) => readsOf(source.step, cache))])];
}
