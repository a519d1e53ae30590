import { InputError } from '../../../core/errors.ts';
import { bezier, keyAt } from '../scene/keys.ts';
import { childOf, numbersOf, type FbxRecord } from './record.ts';

/** Bits of a key's flags. */
const [CONSTANT, CUBIC, HOLDS_NEXT, USER_TANGENT, CLAMPED] = [0x2, 0x8, 0x100, 0x400, 0x5000];
const [WEIGHTED_OUT, WEIGHTED_IN] = [0x1000000, 0x2000000];
const FULL_WEIGHT = 9999;

/** The value of an AnimationCurve; nothing if it has no keys. */
export async function curveAt(curve: FbxRecord, ticksPerSecond: number, seconds: number): Promise<number | undefined> {
  const [ticks, values] = [await numbersOf(curve, 'KeyTime'), await numbersOf(curve, 'KeyValueFloat')];
  if (ticks.length !== values.length) throw new InputError(`${curve.place()}: a curve has not one value for each time`);
  const times = ticks.map((tick) => tick / ticksPerSecond);
  // Times are cut to whole ticks, so a key may lie one tick beside its frame.
  const { key, share } = keyAt(times, (Math.ceil(seconds * ticksPerSecond) + 1) / ticksPerSecond);
  if (share === 0 || seconds <= times[key]) return values.at(key);
  const [from, to, span] = [values[key], values[key + 1], times[key + 1] - times[key]];
  const along = (seconds - times[key]) / span;
  const { flags, slopes, weights } = await attributesOf(curve, key);
  if (flags & CONSTANT) return flags & HOLDS_NEXT ? to : from;
  if (!(flags & CUBIC)) return from + along * (to - from);
  const [leaving, arriving] =
    flags & USER_TANGENT ? slopes : [key, key + 1].map((at) => automaticSlope(times, values, at, flags));
  const [out, into] = [flags & WEIGHTED_OUT ? weights[0] : 1 / 3, flags & WEIGHTED_IN ? weights[1] : 1 / 3];
  // Time is a Bézier curve too, so the place along it is found by halving.
  let place = 0.5;
  for (let step = 0.25; step > 1e-10; step /= 2) place += bezier(0, out, 1 - into, 1, place) < along ? step : -step;
  return bezier(from, from + out * span * leaving, to - into * span * arriving, to, place);
}

/** Runs of keys share their flags and four numbers: two slopes, two weights of 16 bits in one, and velocities. */
async function attributesOf(
  curve: FbxRecord,
  key: number,
): Promise<{ flags: number; slopes: number[]; weights: number[] }> {
  const counts = await numbersOf(curve, 'KeyAttrRefCount');
  let run = 0;
  for (let end = counts[0]; end <= key && run + 1 < counts.length;) end += counts[++run];
  const data = (await numbersOf(curve, 'KeyAttrDataFloat')).subarray(4 * run, 4 * run + 4);
  // Text has the bits of these floats as integers, and only there has an array a child.
  const areBits = !!childOf(curve, 'KeyAttrDataFloat')?.children.length && data.every(Number.isInteger);
  const { buffer } = new (areBits ? Int32Array : Float32Array)([0, 1, 2].map((i) => data[i] ?? 0));
  const packed = new Uint32Array(buffer)[2];
  return {
    flags: (await numbersOf(curve, 'KeyAttrFlags'))[run] ?? 0,
    slopes: Array.from(new Float32Array(buffer, 0, 2)),
    weights: [(packed & 0xffff) / FULL_WEIGHT, (packed >>> 16) / FULL_WEIGHT],
  };
}

/** That of the line between the neighbours, and level at the ends. A clamped one never overshoots. */
function automaticSlope(times: Float64Array, values: Float64Array, key: number, flags: number): number {
  if (key === 0 || key === times.length - 1) return 0;
  const between = (a: number, b: number): number => (values[b] - values[a]) / (times[b] - times[a]) || 0;
  const [slope, before, after] = [between(key - 1, key + 1), between(key - 1, key), between(key, key + 1)];
  if (!(flags & CLAMPED)) return slope;
  return before * after <= 0
    ? 0
    : Math.sign(slope) * Math.min(Math.abs(slope), 3 * Math.abs(before), 3 * Math.abs(after));
}
