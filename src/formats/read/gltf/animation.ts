import { InputError } from '../../../core/errors.ts';
import type { ReadContext } from '../reader.ts';
import { chooseMoment, wantsPose, type Clip } from '../scene/clips.ts';
import { bezier, keyAt, lerp, slerp } from '../scene/keys.ts';
import type { AccessorType, Data } from './data.ts';
import type { Json } from './json.ts';

/** The value of each property that is animated, by its place, such as `nodes[3].rotation`. */
export type Pose = ReadonlyMap<string, readonly number[]>;

const types = new Map<string, AccessorType>([
  ['translation', 'VEC3'],
  ['rotation', 'VEC4'],
  ['scale', 'VEC3'],
  ['weights', 'SCALAR'],
]);

/** The name of all animations played together. */
const MIX = 'all';

/** Empty for the saved pose, which no fault in an animation can spoil. */
export async function poseOf(data: Data, context: ReadContext): Promise<Pose> {
  try {
    const moment = await chooseMoment(clipsOf(data), context);
    return moment ? await sampleAll(data, moment.clip.places, moment.seconds) : new Map();
  } catch (error) {
    if (wantsPose(context) || !(error instanceof InputError)) throw error;
    return new Map();
  }
}

function clipsOf(data: Data): (Clip & { places: Json[] })[] {
  async function rangeOf(places: readonly Json[]): Promise<[number, number]> {
    let [start, end] = [Infinity, -Infinity];
    for (const sampler of places.flatMap((place) => place.get('samplers').items())) {
      const input = data.accessor(sampler.get('input'));
      const stated = ['min', 'max'].flatMap((key) =>
        input
          .get(key)
          .items()
          .map((item) => item.number()),
      );
      const times = stated.length === 2 ? stated : await data.shared(sampler.get('input'), 'SCALAR');
      start = Math.min(start, times.at(0) ?? start);
      end = Math.max(end, times.at(-1) ?? end);
    }
    return start <= end ? [start, end] : [0, 0];
  }

  const places = data.root.get('animations').items();
  const clips = places.map((place, i) => ({
    name: place.get('name').text() || `animation ${i + 1}`,
    range: () => rangeOf([place]),
    places: [place],
  }));
  if (clips.length < 2 || clips.some(({ name }) => name === MIX) || !areApart(data, places)) return clips;
  return [...clips, { name: MIX, isMix: true, range: () => rangeOf(places), places }];
}

/** Whether no two move the same thing, as when Blender writes an animation for each object of a scene. */
function areApart(data: Data, animations: readonly Json[]): boolean {
  const moved = new Set<string>();
  try {
    return animations.every((animation) =>
      tracksOf(data, animation).every(({ property }) => !moved.has(property) && moved.add(property)),
    );
  } catch (error) {
    // A fault in an animation that is not played must not stop the one that is.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The channels of an animation that move a node. `property` is a key of a `Pose`. */
function tracksOf(data: Data, animation: Json): { property: string; type: AccessorType; channel: Json }[] {
  return animation
    .get('channels')
    .items()
    .flatMap((channel) => {
      const target = channel.get('target');
      const pointer = /^\/nodes\/(\d+)\/(\w+)$/.exec(target.extension('KHR_animation_pointer').get('pointer').text());
      const path = pointer?.[2] ?? target.get('path').text();
      const type = types.get(path);
      if (!type || !(pointer || target.get('node').given)) return [];
      const node = pointer ? `nodes[${pointer[1]}]` : data.root.get('nodes').at(target.get('node')).path;
      return [{ property: `${node}.${path}`, type, channel }];
    });
}

async function sampleAll(data: Data, animations: readonly Json[], seconds: number): Promise<Pose> {
  const pose = new Map<string, readonly number[]>();
  for (const animation of animations) {
    for (const { property, type, channel } of tracksOf(data, animation))
      pose.set(
        property,
        Array.from(await sample(data, animation.get('samplers').at(channel.get('sampler')), type, seconds)),
      );
  }
  return pose;
}

async function sample(data: Data, sampler: Json, type: AccessorType, seconds: number): Promise<Float64Array> {
  const times = await data.shared(sampler.get('input'), 'SCALAR');
  const values = await data.shared(sampler.get('output'), type);
  const mode = sampler.get('interpolation').text();
  // A cubic key has three rows: the slope into it, its value, and the slope out of it.
  const rows = mode === 'CUBICSPLINE' ? 3 : 1;
  const width = values.length / (rows * times.length);
  const fits = type === 'SCALAR' ? Number.isInteger(width) : width === Number(type[3]);
  if (!fits) throw sampler.fault('has counts of times and values that do not fit together');
  data.allowance.spend(8 * width);
  const { key, share } = keyAt(times, seconds);
  const rowOf = (step: number, lane = 0): Float64Array => {
    const start = width * (rows * (key + step) + (rows >> 1) + lane);
    return values.subarray(start, start + width);
  };
  if (mode === 'STEP') return rowOf(times[key + 1] <= Math.fround(seconds) ? 1 : 0);
  if (share === 0) return rowOf(0);
  if (rows === 1) return (type === 'VEC4' ? slerp : lerp)(rowOf(0), rowOf(1), share);
  const third = (times[key + 1] - times[key]) / 3;
  const [to, leaving, arriving] = [rowOf(1), rowOf(0, 1), rowOf(1, -1)];
  return rowOf(0).map((from, i) => bezier(from, from + third * leaving[i], to[i] - third * arriving[i], to[i], share));
}
