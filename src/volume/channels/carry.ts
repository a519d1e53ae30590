import type { MeshKernels } from '../../compute/mesh-kernels.ts';
import type { Task } from '../../core/task.ts';
import { gather, indicesWhere } from '../../geometry/gather.ts';
import type { Points } from '../../summation/samples.ts';
import { volumeField } from '../ops/sample-volume.ts';
import type { Volume } from '../volume.ts';
import { blankChannel, channelOf, type Channel, type Distances } from './channel.ts';
import { gradientChannel } from './gradient.ts';
import { scatter } from './scatter.ts';
import { distancesToSurface } from './surface-distances.ts';

export type Operation = 'union' | 'intersection' | 'difference';

/**
 * A shaped volume with the channels of its inputs. In a union or an intersection, a point takes them from the input that
 * makes the surface there. A difference keeps those of the first, so a cut shows its inside. A gradient is taken anew.
 */
export function carryChannels(
  volume: Volume,
  inputs: readonly Volume[],
  operation: Operation,
  kernels: MeshKernels,
): Volume {
  const givers = operation === 'difference' ? inputs.slice(0, 1) : inputs;
  const names = new Set(givers.flatMap(({ channels = [] }) => channels.map(({ name }) => name)));
  const { channels: _, ...bare } = volume;
  const channels = [...names].map((name) => {
    if (name === 'gradient') return gradientChannel(bare);
    const own = givers.map((giver) => channelOf(giver, name));
    const model = own.find((channel) => channel !== undefined)!;
    if (givers.length === 1 || (operation === 'intersection' && own.includes(undefined))) return model;
    return joined(
      givers,
      own.map((each) => (each?.width === model.width ? each : blankChannel(model))),
      operation,
      kernels,
    );
  });
  return channels.length > 0 ? { ...bare, channels } : bare;
}

function joined(
  inputs: readonly Volume[],
  channels: readonly Channel[],
  operation: Operation,
  kernels: MeshKernels,
): Channel {
  const { name, role, width } = channels[0];
  const names = channels.every((each) => each.names) ? channels.flatMap((each) => each.names ?? []) : undefined;
  const sign = operation === 'union' ? 1 : -1;

  const narrowest = Math.min(...inputs.map(edgeOf));
  const rulers = inputs.map((input, index) => channels[index].distances ?? distancesToSurface(input, kernels));

  /** For each point, the input whose channel it takes. */
  async function choose(points: Points, task: Task): Promise<Uint8Array> {
    const clamped: Float32Array[] = [];
    for (const input of inputs) clamped.push((await volumeField(input, 'linear').sample(points, task)).values);
    const chosen = new Uint8Array(points.length / 3);
    const best = new Float32Array(chosen.length).fill(Infinity);
    for (const [index, input] of inputs.entries()) {
      const isDecided = (point: number): boolean =>
        clamped.every((values, rival) => rival === index || values[point] < narrowest);
      const values = await beyondBand(input, rulers[index], points, clamped[index], isDecided, task);
      values.forEach((value, point) => {
        if (sign * value >= best[point]) return;
        best[point] = sign * value;
        chosen[point] = index;
      });
    }
    return chosen;
  }

  async function distances(points: Points, task: Task): Promise<Float32Array> {
    const least = new Float32Array(points.length / 3).fill(Infinity);
    for (const channel of channels)
      (await channel.distances?.(points, task))?.forEach(
        (each, point) => (least[point] = Math.min(least[point], each)),
      );
    return least;
  }

  return {
    name,
    role,
    width,
    names,
    optional: channels.every((each) => each.optional),
    ...(channels.some((each) => each.distances) && { distances }),
    async sample(points, task, options) {
      const chosen = await choose(points, task);
      const values = new Float32Array(chosen.length * width);
      let earlier = 0;
      for (const [index, channel] of channels.entries()) {
        const rows = indicesWhere(chosen.length, (point) => chosen[point] === index);
        const found = await channel.sample(gather(points, rows, 3), task, options);
        scatter(names ? found.map((id) => id + earlier) : found, rows, width, values);
        earlier += channel.names?.length ?? 0;
      }
      return values;
    },
  };
}

/** Values from this one on are clamped by the band. Blending may round them down a little. */
function edgeOf({ band, outside }: Volume): number {
  return band === Infinity ? Infinity : 0.999 * outside;
}

/**
 * The values, with true distances in place of those that a narrow band clamps outside, unless the choice is decided
 * anyway. A later Offset looks that far out.
 */
async function beyondBand(
  input: Volume,
  distancesAt: Distances,
  points: Points,
  values: Float32Array,
  isDecided: (point: number) => boolean,
  task: Task,
): Promise<Float32Array> {
  const limit = edgeOf(input);
  const rows = indicesWhere(values.length, (point) => values[point] >= limit && !isDecided(point));
  if (rows.length === 0) return values;
  const found = await distancesAt(gather(points, rows, 3), task);
  const unclamped = values.slice();
  rows.forEach((point, n) => (unclamped[point] = Math.max(found[n], limit)));
  return unclamped;
}
