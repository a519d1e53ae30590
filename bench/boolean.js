// Booleans of two level sets against the bake of one: npm run bench:boolean [-- MESH]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { dragon, objText, withHoles } from '../scripts/sample-meshes.js';
import { measureWindvox, median } from './measure.js';

const RESOLUTION = 512;
const ROUNDS = 5;

const folder = mkdtempSync(join(tmpdir(), 'windvox-bench-'));
const mesh = process.argv[2] ? resolve(process.argv[2]) : join(folder, 'dragon.obj');

/**
 * @param {string[]} words
 * @returns {{ seconds: Record<string, number>, voxelSize: number }}
 */
function windvox(...words) {
  return JSON.parse(measureWindvox(folder, [...words, '--backend', 'cpu', '--json']).stdout);
}

/**
 * Bakes the mesh and a turned copy that passes through it, combines them, and gives the seconds of that last step.
 * @param {string} operation
 * @param {object} grid
 * @param {number} shift
 * @returns {number}
 */
function booleanSeconds(operation, grid, shift) {
  const nodes = {
    import: { type: 'import', parameters: { path: mesh } },
    repair: { type: 'repair' },
    move: { type: 'transform', parameters: { translation: [shift, 0.3 * shift, 0], rotation: [0, 20, 0] } },
    windingA: { type: 'winding-number' },
    windingB: { type: 'winding-number' },
    a: { type: 'threshold', parameters: grid },
    b: { type: 'threshold', parameters: grid },
    boolean: { type: 'sdf-boolean', parameters: { operation } },
    export: { type: 'export', parameters: { path: 'boolean.vdb' } },
  };
  const links = `import.geometry repair.geometry, repair.geometry windingA.geometry, repair.geometry move.geometry,
    move.geometry windingB.geometry, windingA.field a.field, windingB.field b.field, a.volume boolean.a,
    b.volume boolean.b, boolean.volume export.volume`
    .split(',')
    .map((link) => {
      const [from, to] = link
        .trim()
        .split(' ')
        .map((end) => end.split('.'))
        .map(([node, socket]) => ({ node, socket }));
      return { from, to };
    });
  writeFileSync(join(folder, 'boolean.windvox.json'), JSON.stringify({ version: 1, nodes, links }));
  return windvox('run', 'boolean.windvox.json').seconds['sdf-boolean'];
}

try {
  if (!process.argv[2]) writeFileSync(mesh, objText(withHoles(dragon(3), 12, 0.03)));
  /** @type {() => ReturnType<typeof windvox>} */
  const bake = () => windvox('bake', mesh, '--resolution', `${RESOLUTION}`, '-o', 'bake.vdb');
  const { voxelSize } = bake();
  const shift = (RESOLUTION / 5) * voxelSize;
  /** @type {Record<string, () => number>} */
  const jobs = { 'Bake of one, from file to file': () => bake().seconds.total };
  for (const operation of ['union', 'intersection', 'difference']) {
    jobs[`${operation}, on two grids`] = () => booleanSeconds(operation, { resolution: RESOLUTION }, shift);
  }
  jobs['union, on one lattice'] = () => booleanSeconds('union', { voxelSize }, shift);

  const rounds = Array.from({ length: ROUNDS }, () => Object.values(jobs).map((job) => job()));
  const medians = Object.keys(jobs).map((_, index) => median(rounds.map((round) => round[index])));
  console.log(`Level sets at ${RESOLUTION}, each job in a new process; medians of ${ROUNDS}.\n`);
  console.log('| Job | Seconds | Time against the bake |\n|---|--:|--:|');
  for (const [index, name] of Object.keys(jobs).entries()) {
    console.log(`| ${name} | ${medians[index].toFixed(3)} | ${(medians[index] / medians[0]).toFixed(2)}× |`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
