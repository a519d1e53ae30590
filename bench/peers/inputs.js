// The kinds of input that the peers are compared on.
import { writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { dragon, objText, withHoles } from '../../scripts/sample-meshes.js';
import { layers, overlappingBoxes, slivers } from './scenes.js';

/** @typedef {import('../../scripts/sample-meshes.js').Mesh} Mesh */
/** @typedef {{ name: string, path: string, closed: boolean, sheets: boolean, scan: boolean }} Input */

/**
 * Every triangle on its own, shrunk by 5%.
 * @param {Mesh} mesh
 * @returns {Mesh}
 */
function cracked({ positions, cells }) {
  const corners = cells.flatMap((cell) => {
    const centre = [0, 1, 2].map((axis) => cell.reduce((sum, point) => sum + positions[point][axis] / 3, 0));
    return cell.map((point) => positions[point].map((value, axis) => 0.95 * value + 0.05 * centre[axis]));
  });
  return { positions: corners, cells: cells.map((_, face) => [3 * face, 3 * face + 1, 3 * face + 2]) };
}

/**
 * A rippled torus, tilted so that no face follows the grid.
 * @param {number} around
 * @param {number} across
 * @returns {Mesh}
 */
function torus(around, across) {
  const steps = Array.from({ length: around * across }, (_, n) => [Math.floor(n / across), n % across]);
  const positions = steps.map(([i, j]) => {
    const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
    const tube = 0.4 + 0.02 * Math.sin(24 * u) * Math.sin(12 * v);
    const [x, y, z] = [
      (1 + tube * Math.cos(v)) * Math.cos(u),
      (1 + tube * Math.cos(v)) * Math.sin(u),
      tube * Math.sin(v),
    ];
    return [x, 0.8 * y - 0.6 * z, 0.6 * y + 0.8 * z];
  });
  /** @type {(i: number, j: number) => number} */
  const at = (i, j) => (i % around) * across + (j % across);
  const cells = steps.flatMap(([i, j]) => [
    [at(i, j), at(i + 1, j), at(i + 1, j + 1)],
    [at(i, j), at(i + 1, j + 1), at(i, j + 1)],
  ]);
  return { positions, cells };
}

/**
 * A point and a normal for each triangle, so the density is as uneven as the mesh.
 * @param {Mesh} mesh
 * @returns {string}
 */
function scanText({ positions, cells }) {
  const rows = cells.flatMap((cell) => {
    const [a, b, c] = cell.map((point) => positions[point]);
    const [u, v] = [b, c].map((corner) => corner.map((value, axis) => value - a[axis]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    const length = Math.hypot(...normal);
    const row = [...a.map((value, axis) => (value + b[axis] + c[axis]) / 3), ...normal.map((part) => part / length)];
    return length > 0 ? [`${row.map((value) => value.toFixed(5)).join(' ')}\n`] : [];
  });
  return rows.join('');
}

/** @type {{ name: string, closed?: boolean, sheets?: boolean, scan?: boolean, text: () => string }[]} */
const kinds = [
  { name: 'closed', closed: true, text: () => objText(dragon(3)) },
  { name: 'open', text: () => objText(withHoles(dragon(3), 12, 0.03)) },
  { name: 'soup', text: () => objText(cracked(dragon(3))) },
  { name: 'layers', sheets: true, text: () => objText(layers()) },
  { name: 'slivers', closed: true, text: () => objText(slivers(100_000)) },
  { name: 'boxes', closed: true, text: () => objText(overlappingBoxes(1000)) },
  { name: 'scan', scan: true, text: () => scanText(dragon(2)) },
  { name: 'huge', closed: true, text: () => objText(torus(4, 3)) },
  { name: 'million', closed: true, text: () => objText(torus(1250, 400)) },
];

/**
 * Writes the standard inputs into `folder`, or those of them that `names` lists, unless the user gives OBJ files of triangles.
 * @param {string} folder
 * @param {string[]} paths
 * @param {string[]} [names]
 * @returns {Input[]}
 */
export function makeInputs(folder, paths, names) {
  if (paths.length > 0)
    return paths.map((path) => ({
      name: basename(path),
      path: resolve(path),
      closed: false,
      sheets: true,
      scan: false,
    }));
  return kinds
    .filter(({ name }) => names?.includes(name) ?? true)
    .map(({ name, closed = false, sheets = false, scan = false, text }) => {
      const path = join(folder, name + (scan ? '.xyz' : '.obj'));
      writeFileSync(path, text());
      return { name, path, closed, sheets, scan };
    });
}
