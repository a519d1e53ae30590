/**
 * Marching cubes. Corner n of a cube lies at (n >> 2 & 1, n >> 1 & 1, n & 1), z lowest as in a brick. A case has bit n
 * set when corner n is inside.
 */

/** The two corners of each edge, the lower first. Edges 0–3 run along x, 4–7 along y and 8–11 along z. */
export const cubeEdges: readonly (readonly [from: number, to: number])[] = [4, 2, 1].flatMap((step) =>
  [0, 1, 2, 3, 4, 5, 6, 7].filter((corner) => !(corner & step)).map((corner) => [corner, corner | step] as const),
);

/** The corners of each face, counter-clockwise seen from outside the cube: −x, +x, −y, +y, −z, +z. */
export const cubeFaces: readonly (readonly number[])[] = [
  [0, 1, 3, 2],
  [4, 6, 7, 5],
  [0, 4, 5, 1],
  [2, 3, 7, 6],
  [0, 2, 6, 4],
  [1, 5, 7, 3],
];

/** The edge from each corner of each face to its next. */
export const faceEdges: readonly (readonly number[])[] = cubeFaces.map((face) =>
  face.map((corner, side) =>
    cubeEdges.findIndex((ends) => ends.includes(corner) && ends.includes(face[(side + 1) % 4])),
  ),
);

/**
 * For each case, the closed loops of edges that the surface crosses, counter-clockwise seen from outside the solid.
 * On a face with two inside corners on a diagonal, those are joined, so thin slanted walls stay whole. The two cubes
 * that share a face therefore draw the same lines on it, in opposite directions.
 */
export const cubeCases: readonly (readonly (readonly number[])[])[] = Array.from({ length: 256 }, (_, inside) =>
  loopsOf(inside),
);

function loopsOf(inside: number): number[][] {
  const next = new Map<number, number>();
  cubeFaces.forEach((face, index) => {
    const isInside = (side: number): boolean => Boolean(inside & (1 << face[side & 3]));
    for (let enters = 0; enters < 4; enters++) {
      if (isInside(enters) || !isInside(enters + 1)) continue;
      let leaves = enters - 1;
      while (!isInside(leaves)) leaves--;
      next.set(faceEdges[index][enters], faceEdges[index][leaves & 3]);
    }
  });
  const loops: number[][] = [];
  for (const [start] of next) {
    const loop = [start];
    for (let edge = next.get(start)!; edge !== start; edge = next.get(edge)!) loop.push(edge);
    for (const edge of loop) next.delete(edge);
    loops.push(loop);
  }
  return loops;
}
