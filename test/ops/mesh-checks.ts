// What a mesh must be, checked with none of the mesher's code.
import { expect } from 'vitest';

const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

export const pointsOf = (positions) =>
  Array.from({ length: positions.length / 3 }, (_, n) => Array.from(positions.subarray(3 * n, 3 * n + 3)));

/** Around each vertex, the triangles form exactly one closed fan, and no two vertices coincide even as float32. */
export function expectClosedManifold({ positions, triangles }) {
  const fans = Array.from({ length: positions.length / 3 }, () => new Map());
  triangles.forEach((vertex, at) => {
    const first = at - (at % 3);
    fans[vertex].set(triangles[first + ((at + 1) % 3)], triangles[first + ((at + 2) % 3)]);
  });
  expect(fans.reduce((sum, fan) => sum + fan.size, 0)).toBe(triangles.length);
  const broken = fans.filter((fan) => {
    const [start] = fan.keys();
    let steps = 1;
    let next = fan.get(start);
    for (; next !== start && steps <= fan.size; steps++) next = fan.get(next);
    return steps !== fan.size;
  });
  expect(broken).toHaveLength(0);
  const single = Float32Array.from(positions);
  expect(new Set(fans.map((_, point) => single.subarray(3 * point, 3 * point + 3).join())).size).toBe(fans.length);
}

/** The sign of a tetrahedron's volume. Where float64 cannot tell, whole numbers do. */
function side(a, b, c, d) {
  const [e, f, g] = [minus(b, a), minus(c, a), minus(d, a)];
  const volume = dot(cross(e, f), g);
  if (volume ** 2 > 1e-26 * dot(e, e) * dot(f, f) * dot(g, g)) return Math.sign(volume);
  const [p, q, r, s] = [a, b, c, d].map((point) => point.map((value) => BigInt(Math.round(value * 2 ** 80))));
  return Math.sign(Number(dot(cross(minus(q, p), minus(r, p)), minus(s, p))));
}

function pierces(p, q, [a, b, c]) {
  if (side(a, b, c, p) === side(a, b, c, q)) return false;
  const signs = new Set([side(p, q, a, b), side(p, q, b, c), side(p, q, c, a)]);
  return !(signs.has(1) && signs.has(-1));
}

/** Pairs of triangles that pass through each other or lie folded flat, once rounded to float32. */
export function countCrossings({ positions, triangles }) {
  const points = pointsOf(Float32Array.from(positions));
  const faces = pointsOf(triangles).map((indices) => {
    const corners = indices.map((index) => points[index]);
    const [low, high] = [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((axis) => pick(...corners.map((at) => at[axis]))),
    );
    return { corners, low, high };
  });
  faces.sort((a, b) => a.low[0] - b.low[0]);
  const anySide = (own, other) =>
    own.some((p, n) => !other.includes(p) && !other.includes(own[(n + 1) % 3]) && pierces(p, own[(n + 1) % 3], other));
  const normalOf = ([a, b, c]) => cross(minus(b, a), minus(c, a));
  let count = 0;
  faces.forEach((a, first) => {
    for (let n = first + 1; n < faces.length && faces[n].low[0] <= a.high[0]; n++) {
      const b = faces[n];
      if (b.low[1] > a.high[1] || a.low[1] > b.high[1] || b.low[2] > a.high[2] || a.low[2] > b.high[2]) continue;
      if (a.corners.filter((corner) => b.corners.includes(corner)).length < 2) {
        count += +(anySide(a.corners, b.corners) || anySide(b.corners, a.corners));
      } else {
        const [u, v] = [normalOf(a.corners), normalOf(b.corners)];
        count += +(dot(u, v) <= (1e-12 - 1) * Math.sqrt(dot(u, u) * dot(v, v)));
      }
    }
  });
  return count;
}

export function expectSound(mesh) {
  expectClosedManifold(mesh);
  expect(countCrossings(mesh)).toBe(0);
}

function toSegment(point, a, b) {
  const [along, offset] = [minus(b, a), minus(point, a)];
  const share = Math.min(Math.max(dot(offset, along) / dot(along, along), 0), 1);
  return Math.hypot(...offset.map((value, axis) => value - share * along[axis]));
}

/** The greatest distance from any of the points to the mesh, by brute force. */
export function farthest(points, { positions, triangles }) {
  const vertices = pointsOf(positions);
  const faces = pointsOf(triangles).map((indices) => {
    const [a, b, c] = indices.map((index) => vertices[index]);
    const normal = cross(minus(b, a), minus(c, a));
    const centre = a.map((value, axis) => (value + b[axis] + c[axis]) / 3);
    const radius = Math.max(...[a, b, c].map((corner) => Math.hypot(...minus(corner, centre))));
    return { corners: [a, b, c], normal: normal.map((value) => value / Math.hypot(...normal)), centre, radius };
  });
  let worst = 0;
  for (const point of points) {
    let nearest = Infinity;
    for (let n = 0; n < faces.length && nearest > worst; n++) {
      const { corners, normal, centre, radius } = faces[n];
      if (
        (point[0] - centre[0]) ** 2 + (point[1] - centre[1]) ** 2 + (point[2] - centre[2]) ** 2 >
        (radius + nearest) ** 2
      )
        continue;
      const height = Math.abs(dot(minus(point, corners[0]), normal));
      if (height >= nearest) continue;
      const over = corners.every((a, k) => dot(cross(minus(corners[(k + 1) % 3], a), minus(point, a)), normal) >= 0);
      nearest = Math.min(
        nearest,
        ...(over ? [height] : corners.map((a, k) => toSegment(point, a, corners[(k + 1) % 3]))),
      );
    }
    worst = Math.max(worst, nearest);
  }
  return worst;
}

/** The centre of each triangle, and the middle of its sides. */
export function samplesOf({ positions, triangles }) {
  const vertices = pointsOf(positions);
  const mean = (indices) =>
    [0, 1, 2].map((axis) => indices.reduce((sum, n) => sum + vertices[n][axis], 0) / indices.length);
  return pointsOf(triangles).flatMap(([a, b, c]) =>
    [
      [a, b, c],
      ...[
        [a, b],
        [b, c],
        [c, a],
      ].filter(([p, q]) => p < q),
    ].map(mean),
  );
}

/** Returns a function that turns a point about each axis in turn, by these degrees. */
export function turning(...degrees) {
  return (point) =>
    degrees.reduce((at, angle, axis) => {
      const [u, v, radians] = [(axis + 1) % 3, (axis + 2) % 3, (angle * Math.PI) / 180];
      const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
      return at.with(u, cos * at[u] - sin * at[v]).with(v, sin * at[u] + cos * at[v]);
    }, point);
}

export const moved = (mesh, move) => ({
  ...mesh,
  positions: Float64Array.from(pointsOf(mesh.positions).flatMap(move)),
});
