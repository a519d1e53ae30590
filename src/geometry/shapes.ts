import { perAxis, type Vec3 } from '../core/vector.ts';
import { boundsOf, centreOf, longestSide } from './bounds.ts';
import { createGeometry, type Geometry } from './geometry.ts';
import { joinGeometry } from './join-geometry.ts';
import { partsOf } from './parts.ts';
import { transformGeometry, type Transform } from './transform-geometry.ts';

const TURN = 2 * Math.PI;

/** Each takes the number of faces around a circle. Z is up. */
const makers = { box, sphere, cylinder, cone, torus, knot, plane, duck } satisfies Record<
  string,
  (detail: number) => Geometry
>;

export type ShapeName = keyof typeof makers;

/** A shape centred on the origin, with `size` as its longest side. All but the plane are closed. */
export function createShape(name: ShapeName, size: number, detail: number): Geometry {
  const shape = makers[name](detail);
  const bounds = boundsOf(shape);
  const factor = size / longestSide(bounds);
  const centre = centreOf(bounds);
  const placed = transformGeometry(shape, {
    scale: [factor, factor, factor],
    translation: perAxis((axis) => -factor * centre[axis]),
  });
  return { ...placed, parts: partsOf(placed, name) };
}

/** A grid of quads over (u, v) in the unit square. Points that fall on one place are one point. */
function surface(columns: number, rows: number, pointAt: (u: number, v: number) => Vec3): Geometry {
  const positions: number[] = [];
  const indices: number[] = [];
  const seen = new Map<string, number>();
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const point = pointAt(column / columns, row / rows);
      const key = point.join();
      if (!seen.has(key)) seen.set(key, positions.push(...point) / 3 - 1);
      indices.push(seen.get(key) ?? 0);
    }
  }
  const triangles: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let at = row * (columns + 1), end = at + columns; at < end; at++) {
      const [a, b, c, d] = [at, at + 1, at + columns + 2, at + columns + 1].map((corner) => indices[corner]);
      if (a !== b) triangles.push(a, b, c);
      if (c !== d) triangles.push(a, c, d);
    }
  }
  return createGeometry({ positions: Float64Array.from(positions), triangles: Uint32Array.from(triangles) });
}

/** Turns a profile of radius and height, from the bottom up, about the z axis. */
function lathe(detail: number, rows: number, profile: (v: number) => readonly [number, number]): Geometry {
  return surface(detail, rows, (u, v) => {
    const [radius, z] = profile(v);
    return [radius * Math.cos(TURN * (u % 1)), radius * Math.sin(TURN * (u % 1)), z];
  });
}

function polyline(detail: number, corners: readonly (readonly [number, number])[]): Geometry {
  const steps = Math.ceil(detail / 6);
  const last = corners.length - 1;
  return lathe(detail, steps * last, (v) => {
    const from = Math.min(last - 1, Math.floor(v * last));
    const along = v * last - from;
    const mix = (k: 0 | 1): number => corners[from][k] * (1 - along) + corners[from + 1][k] * along;
    return [mix(0), mix(1)];
  });
}

function sphere(detail: number): Geometry {
  return lathe(detail, 2 * Math.ceil(detail / 4), (v) => [Math.sin(Math.PI * (v % 1)), -Math.cos(Math.PI * v)]);
}

function cylinder(detail: number): Geometry {
  return polyline(detail, [
    [0, -1],
    [1, -1],
    [1, 1],
    [0, 1],
  ]);
}

function cone(detail: number): Geometry {
  return polyline(detail, [
    [0, -1],
    [1, -1],
    [0, 1],
  ]);
}

function torus(detail: number): Geometry {
  return lathe(detail, Math.ceil(detail / 2), (v) => [
    1 + 0.4 * Math.cos(TURN * (v % 1)),
    0.4 * Math.sin(TURN * (v % 1)),
  ]);
}

function plane(detail: number): Geometry {
  const cells = Math.ceil(detail / 4);
  return surface(cells, cells, (u, v) => [u, v, 0]);
}

/** One strip of cells around the four walls, whose first and last rows fold in to cover the bottom and the top. */
function box(detail: number): Geometry {
  const cells = 2 * Math.ceil(detail / 8);
  const half = cells / 2;
  return surface(4 * cells, 2 * cells, (u, v) => {
    const column = Math.round(u * 4 * cells) % (4 * cells);
    const row = Math.round(v * 2 * cells);
    const radius = Math.min(row, half, 2 * cells - row);
    const along = (column % cells) - half;
    const [x, y] = [
      [half, along],
      [-along, half],
      [-half, -along],
      [along, -half],
    ][Math.floor(column / cells)];
    return [(x * radius) / half, (y * radius) / half, Math.max(-half, Math.min(half, row - cells))];
  });
}

/** A tube around a trefoil. */
function knot(detail: number): Geometry {
  return surface(4 * detail, Math.ceil(detail / 2), (u, v) => {
    const t = TURN * (u % 1);
    const [cos, sin] = [Math.cos(2 * t), Math.sin(2 * t)];
    const [radius, height] = [2 + Math.cos(3 * t), Math.sin(3 * t)];
    // In radial, circling and upward parts, the curve runs along (−3 height, 2 radius, 3 (radius − 2)). `out` leaves
    // the torus that it lies on, and `side` is square to both.
    const speed = Math.hypot(3, 2 * radius);
    const out = [radius - 2, 0, height];
    const side = [(-2 * radius * height) / speed, -3 / speed, (2 * radius * (radius - 2)) / speed];
    const [r, c, z] = perAxis((k) => 0.62 * (out[k] * Math.cos(TURN * (v % 1)) + side[k] * Math.sin(TURN * (v % 1))));
    return [(radius + r) * cos - c * sin, (radius + r) * sin + c * cos, height + z];
  });
}

/** A bath duck of overlapping parts, as an artist would block one out. It looks along +x. */
function duck(detail: number): Geometry {
  const part = (name: string, share: number, transform: Transform, bend?: (point: Vec3) => Vec3): Geometry => {
    const ball = transformGeometry(sphere(Math.max(6, Math.round(detail * share))), { rotation: [0, 90, 0] });
    const positions = ball.positions.slice();
    for (let at = 0; bend && at < positions.length; at += 3) {
      positions.set(bend(perAxis((axis) => positions[at + axis])), at);
    }
    return { ...transformGeometry({ ...ball, positions }, transform), parts: partsOf(ball, name) };
  };
  const tail = ([x, y, z]: Vec3): Vec3 => {
    const rear = Math.max(0, -x);
    const belly = z < 0 ? z * (1 - 0.22 * z * z) : z;
    return [x - 0.28 * rear ** 4, y * (1 - 0.3 * rear ** 2), belly * (1 - 0.15 * rear) + 0.95 * rear ** 5];
  };
  const feather = ([x, y, z]: Vec3): Vec3 => [x, y, z * (1 + 0.35 * x) + 0.5 * Math.max(0, -x) ** 2];
  const lip = ([x, y, z]: Vec3): Vec3 => [x, y, z + 0.7 * x * x];
  return joinGeometry([
    part('body', 1.5, { scale: [1, 0.8, 0.66] }, tail),
    part('head', 1, { scale: [0.52, 0.48, 0.5], translation: [0.46, 0, 0.9] }),
    part('beak', 0.6, { scale: [0.32, 0.27, 0.08], translation: [0.95, 0, 0.82] }, lip),
    part('beak', 0.6, { scale: [0.28, 0.22, 0.07], rotation: [0, 14, 0], translation: [0.9, 0, 0.73] }),
    ...[1, -1].flatMap((side) => [
      part(
        'wing',
        0.8,
        { scale: [0.56, 0.17, 0.3], rotation: [12 * side, 8, 9 * side], translation: [-0.1, 0.68 * side, 0.14] },
        feather,
      ),
      part('eye', 0.4, { scale: [0.08, 0.08, 0.1], translation: [0.79, 0.27 * side, 1.07] }),
    ]),
  ]);
}
