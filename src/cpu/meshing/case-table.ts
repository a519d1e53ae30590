// The cases of marching cubes, as the kernels read them. A case has 128 bytes, and its half-edge 8t + k leaves corner k
// of its triangle t.
import { cubeEdges } from '../../solid/cube-cases.ts';
import { cubeTriangles, sharedFaces } from './cube-triangles.ts';

const CASE_BYTES = 128;
/** How many triangles it has, and how many vertices of its own. */
const COUNTS = 0;
/** For each axis, the place among those vertices of the one on the highest edge. They count in the order of their first use. */
const RANKS = 2;
/** For each axis, the last half-edge that leaves the lowest edge. */
const LAST = 5;
/** For each edge, the half-edge that leaves it along a face of the cube. */
const LEAVING = 8;
/** Two bytes with a bit for each edge that is crossed. */
const CROSSED = 20;
/** For each corner of a triangle, its edge. */
const EDGES = 32;
/** For each corner, the opposite half-edge; or 128, plus 16 times the face that it lies on, plus the edge that it leaves in the cube beyond. */
const OPPOSITES = 64;
const ABSENT = 255;

/** For each axis and each edge that does not run along it, the edge across the cube. */
const mirrors = [4, 2, 1].map((step) =>
  cubeEdges.map(([from, to]) => cubeEdges.findIndex((ends) => ends[0] === (from ^ step) && ends[1] === (to ^ step))),
);
const halfEdge = (corner: number): number => 8 * Math.floor(corner / 3) + (corner % 3);
const next = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

export const caseTable = new Uint8Array(256 * CASE_BYTES).fill(ABSENT);
cubeTriangles.forEach((edges, index) => describe(edges, caseTable.subarray(CASE_BYTES * index)));

function describe(edges: Uint8Array, bytes: Uint8Array): void {
  let [own, crossed] = [0, 0];
  for (let corner = 0; corner < edges.length; corner++) {
    const edge = edges[corner];
    const end = edges[next(corner)];
    if ((edge & 3) === 3 && bytes[RANKS + (edge >> 2)] === ABSENT) bytes[RANKS + (edge >> 2)] = own++;
    if ((edge & 3) === 0) bytes[LAST + (edge >> 2)] = halfEdge(corner);
    crossed |= 1 << edge;
    const face = sharedFaces[edge][end];
    if (face >= 0) {
      bytes[LEAVING + edge] = halfEdge(corner);
      bytes[OPPOSITES + corner] = 128 + 16 * face + mirrors[face >> 1][end];
      continue;
    }
    let other = edges.indexOf(end);
    while (edges[next(other)] !== edge) other = edges.indexOf(end, other + 1);
    bytes[OPPOSITES + corner] = halfEdge(other);
  }
  bytes.set([edges.length / 3, own], COUNTS);
  bytes.set([crossed & 255, crossed >> 8], CROSSED);
  bytes.set(edges, EDGES);
}
