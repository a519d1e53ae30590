/** A corner of a piece is x, y and z, and the shares of its face's second and third corner. */
export const CORNER = 5;
/** Halvings of an area. It is reached only by a face that is millions of times larger than the pieces asked for. */
const DEEPEST = 60;

export const DROP = 0;
export const KEEP = 1;
export const SPLIT = 2;

/** Decides on the piece whose corners start at `a`, `b` and `c`. When it is `small`, to split it is to keep it. */
export type Judge = (corners: Float64Array, a: number, b: number, c: number, small: boolean) => number;

/**
 * Returns a function that halves a face's longest side again and again, down to `finest`, and adds the three corners of
 * each piece that is kept to `pieces`. Halves that are both kept stay one piece. It returns whether the face stays whole,
 * in which case it adds nothing.
 */
export function bisector(
  positions: Float32Array | Float64Array,
  triangles: Uint32Array,
  finest: number,
  pieces: number[],
): (face: number, judge: Judge) => boolean {
  const corners = new Float64Array(CORNER * (3 + DEEPEST));
  const least = finest * finest;
  const squared = (a: number, b: number): number =>
    (corners[a] - corners[b]) ** 2 + (corners[a + 1] - corners[b + 1]) ** 2 + (corners[a + 2] - corners[b + 2]) ** 2;

  function add(a: number, b: number, c: number): void {
    for (let k = 0; k < CORNER; k++) pieces.push(corners[a + k]);
    for (let k = 0; k < CORNER; k++) pieces.push(corners[b + k]);
    for (let k = 0; k < CORNER; k++) pieces.push(corners[c + k]);
  }

  function isWhole(a: number, b: number, c: number, middle: number, judge: Judge): boolean {
    const ab = squared(a, b);
    const bc = squared(b, c);
    const ca = squared(c, a);
    const small = (ab <= least && bc <= least && ca <= least) || middle === corners.length;
    const verdict = judge(corners, a, b, c, small);
    if (verdict !== SPLIT || small) return verdict !== DROP;
    const from = ab >= bc && ab >= ca ? a : bc >= ca ? b : c;
    const to = from === a ? b : from === b ? c : a;
    const apex = a + b + c - from - to;
    // A mean is the same from either end, so two faces split the side between them at the very same points.
    for (let k = 0; k < CORNER; k++) corners[middle + k] = (corners[from + k] + corners[to + k]) / 2;
    const first = isWhole(from, middle, apex, middle + CORNER, judge);
    const second = isWhole(middle, to, apex, middle + CORNER, judge);
    if (first && !second) add(from, middle, apex);
    if (second && !first) add(middle, to, apex);
    return first && second;
  }

  return (face, judge) => {
    for (let corner = 0; corner < 3; corner++) {
      for (let k = 0; k < 3; k++) corners[CORNER * corner + k] = positions[3 * triangles[3 * face + corner] + k];
      corners[CORNER * corner + 3] = Number(corner === 1);
      corners[CORNER * corner + 4] = Number(corner === 2);
    }
    return isWhole(0, CORNER, 2 * CORNER, 3 * CORNER, judge);
  };
}

/** The mean of the kth number of three corners. */
export function middleOf(corners: Float64Array, a: number, b: number, c: number, k: number): number {
  return (corners[a + k] + corners[b + k] + corners[c + k]) / 3;
}
