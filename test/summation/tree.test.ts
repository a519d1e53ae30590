import { describe, expect, test } from 'vitest';
import { spatialOrder } from '../../src/summation/morton.ts';
import { buildTree } from '../../src/summation/tree/build-tree.ts';
import * as layout from '../../src/summation/tree/layout.ts';
import { quiet, scattered } from './scenes.ts';

const clouds = {
  scattered: scattered(3000),
  'one point': scattered(1),
  coincident: new Float64Array(9000).fill(0.25),
  'on a line': scattered(3000).map((value, i) => (i % 3 ? 0 : value)),
  'tight, with an outlier': Float64Array.of(0.5, 0.5, 0.5, ...scattered(3000, 1e-7)),
  'ever tighter': scattered(3000).map((value, i) => value * 0.99 ** (i / 3)),
};

describe.each(Object.entries(clouds))('%s', (_, points) => {
  const positions = Float32Array.from(points);
  const count = positions.length / 3;

  test.each(['barnes-hut', 'stochastic'])('a stackless walk of the %s tree meets each source once', async (method) => {
    const masses = Float32Array.from({ length: count }, (_, i) => (i % 2 ? -i : i));
    const { nodes, sources } = await buildTree({ kind: 'points', positions, masses }, method, 0, quiet);
    const integers = new Uint32Array(nodes.buffer);
    const met = [];
    let node = 0;
    do {
      const at = node * layout.nodeWords('masses', 0);
      const first = integers[at + layout.FIRST_SOURCE];
      const own = Array.from({ length: integers[at + layout.SOURCE_COUNT] }, (_, i) =>
        sources.subarray(4 * (first + i), 4 * (first + i + 1)),
      );
      const reach = Math.max(
        ...own.map((source) => Math.hypot(...[0, 1, 2].map((axis) => source[axis] - nodes[at + axis]))),
      );
      expect(reach).toBeLessThanOrEqual(1.000001 * nodes[at + layout.RADIUS]);
      expect(nodes[at + layout.MOMENTS]).toBe(own.reduce((sum, source) => sum + source[3], 0));
      // The back ends list a node's children, or a leaf's sources, in room for 64.
      expect(integers[at + layout.CHILD_COUNT] || own.length).toBeLessThanOrEqual(64);
      if (integers[at + layout.FIRST_CHILD] === 0) met.push(...own.map((source) => Math.abs(source[3])));
      node = integers[at + layout.FIRST_CHILD] || integers[at + layout.NEXT];
    } while (node !== 0);
    expect(met.toSorted((a, b) => a - b)).toEqual([...masses.keys()]);
  });

  test('the spatial order lists each point once', () => {
    expect([...spatialOrder(positions).sort()]).toEqual([...Array(count).keys()]);
  });
});
