import type { Point } from './nodes.ts';

function isLeftOf(point: Point, from: Point, to: Point): boolean {
  return (to.x - from.x) * (point.y - from.y) > (to.y - from.y) * (point.x - from.x);
}

/** Whether two lines through lists of points cross. */
export function crosses(first: readonly Point[], second: readonly Point[]): boolean {
  return first.slice(1).some((b, i) =>
    second.slice(1).some((d, j) => {
      const [a, c] = [first[i], second[j]];
      return isLeftOf(a, c, d) !== isLeftOf(b, c, d) && isLeftOf(c, a, b) !== isLeftOf(d, a, b);
    }),
  );
}
