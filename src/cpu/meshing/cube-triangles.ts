import { cubeCases, cubeEdges, faceEdges } from '../../solid/cube-cases.ts';

/** For each two edges, the face that has both, or −1. */
export const sharedFaces = cubeEdges.map(() => new Int8Array(12).fill(-1));
faceEdges.forEach((edges, face) => {
  for (const a of edges) for (const b of edges) sharedFaces[a][b] = face;
});

const costs = cubeEdges.map((_, a) => cubeEdges.map((__, b) => costOf(a, b)));

/** For each case of a cube, three edges for each triangle. */
export const cubeTriangles: readonly Uint8Array[] = cubeCases.map((loops) =>
  Uint8Array.from(loops.flatMap((loop) => triangulate(loop).edges)),
);

/** The triangles over a loop whose diagonals are shortest. */
function triangulate(loop: readonly number[]): { edges: number[]; cost: number } {
  if (loop.length < 3) return { edges: [], cost: 0 };
  if (loop.length === 3) return { edges: [...loop], cost: 0 };
  const last = loop.length - 1;
  let best = { edges: [] as number[], cost: Infinity };
  for (let apex = 1; apex < last; apex++) {
    const diagonals =
      (apex > 1 ? costs[loop[0]][loop[apex]] : 0) + (apex < last - 1 ? costs[loop[apex]][loop[last]] : 0);
    if (diagonals >= best.cost) continue;
    const before = triangulate(loop.slice(0, apex + 1));
    const after = triangulate(loop.slice(apex));
    const cost = diagonals + before.cost + after.cost;
    if (cost < best.cost) best = { edges: [...before.edges, ...after.edges, loop[0], loop[apex], loop[last]], cost };
  }
  return best;
}

/** A diagonal within a face is barred: the next cube could draw it too, and four triangles would meet there. */
function costOf(a: number, b: number): number {
  if (sharedFaces[a][b] >= 0) return Infinity;
  const middle = (edge: number, bit: number): number =>
    ((cubeEdges[edge][0] >> bit) & 1) + ((cubeEdges[edge][1] >> bit) & 1);
  return (middle(a, 0) - middle(b, 0)) ** 2 + (middle(a, 1) - middle(b, 1)) ** 2 + (middle(a, 2) - middle(b, 2)) ** 2;
}
