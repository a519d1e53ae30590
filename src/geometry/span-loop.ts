// Triangles that close a loop of points. They run against it, as the missing faces of a mesh run against its rim.
import { normalOf } from './measure.ts';

/** For a flat loop, by cutting off every other corner again and again. Those beyond a concave loop cancel in pairs. */
export function spanFlat(loop: readonly number[]): number[] {
  const triangles: number[] = [];
  for (let step = 1; step < loop.length - 1; step *= 2) {
    for (let n = 0; n + step < loop.length; n += 2 * step) {
      const last = n + 2 * step < loop.length ? n + 2 * step : 0;
      if (last !== n) triangles.push(loop[n], loop[last], loop[n + step]);
    }
  }
  return triangles;
}

/** Those of the least area (Barequet and Sharir, 1995). The time grows with the cube of the loop's length. */
export function spanLeast(loop: readonly number[], positions: Float32Array): { triangles: number[]; area: number } {
  const { length } = loop;
  // For the part from one point to another: its least area, and the third corner of the triangle on its chord.
  const [areas, corners] = [new Float64Array(length * length), new Int32Array(length * length)];
  const normal = new Float64Array(3);
  for (let apart = 2; apart < length; apart++) {
    for (let from = 0, to = apart; to < length; from++, to++) {
      const part = from * length + to;
      areas[part] = Infinity;
      for (let via = from + 1; via < to; via++) {
        const sides = areas[from * length + via] + areas[via * length + to];
        if (sides >= areas[part]) continue;
        const area = sides + normalOf(positions, loop[from], loop[via], loop[to], normal);
        if (area >= areas[part]) continue;
        areas[part] = area;
        corners[part] = via;
      }
    }
  }
  const triangles: number[] = [];
  (function collect(from: number, to: number): void {
    if (to - from < 2) return;
    const via = corners[from * length + to];
    triangles.push(loop[from], loop[to], loop[via]);
    collect(from, via);
    collect(via, to);
  })(0, length - 1);
  return { triangles, area: areas[length - 1] };
}
