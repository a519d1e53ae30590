import { mendable } from '../../core/errors.ts';
import type { Task } from '../../core/task.ts';
import { attribute, attributeOf } from '../attributes.ts';
import { boundsOfPoints } from '../bounds.ts';
import { createGeometry, type Geometry } from '../geometry.ts';
import { withoutLoosePoints } from '../select.ts';
import { fillGaps, footprintOf, heightMapOf, type HeightMap } from './height-map.ts';

/** In the terrain's length: the depth of the base where none is asked. */
const USUAL_DEPTH = 0.02;

/** The closed mesh of all that lies under a cloud's highest points, down to `depth` under its lowest. 0 is automatic. */
export async function fillDown(cloud: Geometry, depth: number, task: Task): Promise<Geometry> {
  const up = cloud.up === 'y' ? 1 : 2;
  const bounds = boundsOfPoints(cloud.positions);
  const { min, max } = bounds;
  const sides = [1, 2].map((step) => max[(up + step) % 3] - min[(up + step) % 3]);
  const map = Math.min(...sides) > 0 ? heightMapOf(cloud.positions, bounds, up) : undefined;
  const triangles = map && blockOver(map);
  if (!map || !triangles?.length) {
    throw mendable(`Seen along ${'xyz'[up]}, the points cover no ground to fill down from`, {
      parameter: 'up',
      effect: 'turns them',
    });
  }
  await task.pause();

  const { axes, columns, rows, tops } = map;
  const atNodes = (values: ArrayLike<number>, width: number, lane: number): Float64Array => {
    const found = Float64Array.from(tops, (top) => (top < 0 ? NaN : values[width * top + lane]));
    fillGaps(found, columns, rows);
    return found;
  };
  const heights = atNodes(cloud.positions, 3, up);
  const base = min[up] - (depth || USUAL_DEPTH * Math.max(...sides));
  // The nodes of the top, and then those of the base.
  const positions = new Float64Array(6 * tops.length);
  for (let point = 0; point < 2 * tops.length; point++) {
    const node = point % tops.length;
    positions[3 * point + axes[0]] = min[axes[0]] + (sides[0] * Math.floor(node / rows)) / (columns - 1);
    positions[3 * point + axes[1]] = min[axes[1]] + (sides[1] * (node % rows)) / (rows - 1);
    positions[3 * point + up] = point === node ? heights[node] : base;
  }
  const colour = attributeOf(cloud, 'point', 'colour');
  const lanes = colour ? [0, 1, 2].map((lane) => atNodes(colour.values, colour.width, lane)) : [];
  const colours = new Float32Array(colour ? positions.length : 0).map(
    (_, at) => lanes[at % 3][Math.floor(at / 3) % tops.length],
  );
  const attributes = colour ? [attribute('point', 'colour', colours, 3)] : [];
  return withoutLoosePoints(createGeometry({ positions, triangles, attributes, up: cloud.up }));
}

/** The top, the base and the walls of the squares whose four corners are in the footprint. */
function blockOver(map: HeightMap): Uint32Array {
  const { rows, tops } = map;
  const inside = footprintOf(map);
  const below = tops.length;
  const hasSquare = (node: number): boolean =>
    node >= 0 &&
    node % rows < rows - 1 &&
    inside[node] + inside[node + 1] + inside[node + rows] + inside[node + rows + 1] === 4;
  const corners: number[] = [];
  const addQuad = (a: number, b: number, c: number, d: number): number => corners.push(a, b, c, a, c, d);
  for (let a = 0; a < tops.length; a++) {
    if (!hasSquare(a)) continue;
    const [b, c, d] = [a + rows, a + rows + 1, a + 1];
    addQuad(a, b, c, d);
    addQuad(below + a, below + d, below + c, below + b);
    if (!hasSquare(a - 1)) addQuad(b, a, below + a, below + b);
    if (!hasSquare(b)) addQuad(c, b, below + b, below + c);
    if (!hasSquare(d)) addQuad(d, c, below + c, below + d);
    if (!hasSquare(a - rows)) addQuad(a, d, below + d, below + a);
  }
  return new Uint32Array(corners);
}
