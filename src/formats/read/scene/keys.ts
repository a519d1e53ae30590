/** The key at or before `time`, and how far it is from there to the next. Outside the keys, the nearest one holds. */
export function keyAt(times: ArrayLike<number>, time: number): { key: number; share: number } {
  let [key, after] = [0, times.length];
  while (after - key > 1) {
    const middle = (key + after) >> 1;
    if (times[middle] <= time) key = middle;
    else after = middle;
  }
  const share = (time - times[key]) / (times[key + 1] - times[key]);
  return { key, share: share > 0 ? Math.min(share, 1) : 0 };
}

export function lerp(from: Float64Array, to: Float64Array, share: number): Float64Array {
  return from.map((value, i) => value + share * (to[i] - value));
}

/** Between quaternions, four numbers each, the short way round and at an even pace. */
export function slerp(from: Float64Array, to: Float64Array, share: number): Float64Array {
  const blend = new Float64Array(from.length);
  for (let at = 0; at + 4 <= from.length; at += 4) {
    let [dot, fromSquare, toSquare] = [0, 0, 0];
    for (let i = at; i < at + 4; i++) {
      dot += from[i] * to[i];
      fromSquare += from[i] ** 2;
      toSquare += to[i] ** 2;
    }
    const angle = Math.acos(Math.min(Math.abs(dot) / Math.sqrt(fromSquare * toSquare), 1));
    const weightOf = (part: number): number => (angle > 1e-6 ? Math.sin(part * angle) / Math.sin(angle) : part);
    for (let i = at; i < at + 4; i++)
      blend[i] = weightOf(1 - share) * from[i] + (dot < 0 ? -1 : 1) * weightOf(share) * to[i];
  }
  return blend;
}

/** A cubic Bézier curve's value, from its four control values. */
export function bezier(a: number, b: number, c: number, d: number, share: number): number {
  const rest = 1 - share;
  return rest ** 3 * a + 3 * rest * share * (rest * b + share * c) + share ** 3 * d;
}
