// The kinds of input that the peers are compared on.
import { writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { dragon, objText, withHoles } from '../../scripts/sample-meshes.js';

/** @typedef {import('../../scripts/sample-meshes.js').Mesh} Mesh */
/** @typedef {{ name: string, path: string, closed: boolean, scan: boolean }} Input */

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

/**
 * Writes the standard inputs into `folder`, unless the user names OBJ files of triangles.
 * @param {string} folder
 * @param {string[]} paths
 * @returns {Input[]}
 */
export function makeInputs(folder, paths) {
  if (paths.length > 0)
    return paths.map((path) => ({ name: basename(path), path: resolve(path), closed: false, scan: false }));
  /** @type {[name: string, file: string, closed: boolean, text: () => string][]} */
  const kinds = [
    ['closed, 48k triangles', 'closed.obj', true, () => objText(dragon(3))],
    ['open, 12 holes', 'open.obj', false, () => objText(withHoles(dragon(3), 12, 0.03))],
    ['cracked soup', 'soup.obj', false, () => objText(cracked(dragon(3)))],
    ['scan, 200k points', 'scan.xyz', false, () => scanText(dragon(2))],
    ['24 huge triangles', 'huge.obj', true, () => objText(torus(4, 3))],
    ['1M small triangles', 'million.obj', true, () => objText(torus(1250, 400))],
  ];
  return kinds.map(([name, file, closed, text]) => {
    writeFileSync(join(folder, file), text());
    return { name, path: join(folder, file), closed, scan: file.endsWith('.xyz') };
  });
}
