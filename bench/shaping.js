// Offset, Shell and Smooth by 10 voxels against the bake of their input: node bench/shaping.js [RESOLUTION [CHECKOUT]]
// CHECKOUT is another built copy of Windvox to compare with.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { root } from '../scripts/tools.js';
import { median } from './measure.js';

const ROUNDS = 3;
const resolution = Number(process.argv[2] ?? 512);
const checkouts = [root, ...process.argv.slice(3, 4).map((folder) => resolve(folder))];
/** The duck is 2 long. */
const length = (10 * 2) / resolution;

/** @type {[name: string, type: string, parameters: object][]} */
const jobs = [
  ['Offset outward', 'offset', { distance: length }],
  ['Offset inward', 'offset', { distance: -length }],
  ['Shell', 'shell', { thickness: length }],
  ['Smooth', 'smooth', { radius: length }],
];

const folder = mkdtempSync(join(tmpdir(), 'windvox-bench-'));

/**
 * The seconds of the shaping, and of all else in the same run.
 * @param {string} checkout
 * @param {string} type
 * @param {object} parameters
 * @returns {{ shaping: number, bake: number }}
 */
function seconds(checkout, type, parameters) {
  const nodes = {
    shape: { type: 'shape', parameters: { shape: 'duck' } },
    winding: { type: 'winding-number' },
    solid: { type: 'threshold', parameters: { resolution } },
    shaping: { type, parameters },
    export: { type: 'export', parameters: { path: 'shaped.vdb' } },
  };
  const ids = Object.keys(nodes);
  const links = ['geometry', 'field', 'volume', 'volume'].map((socket, index) => ({
    from: { node: ids[index], socket },
    to: { node: ids[index + 1], socket },
  }));
  const graph = join(folder, 'shaping.windvox.json');
  writeFileSync(graph, JSON.stringify({ version: 1, nodes, links }));
  const words = [join(checkout, 'dist/node/windvox.js'), 'run', graph, '--backend', 'cpu', '--json'];
  const report = JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8', stdio: 'pipe' }));
  return { shaping: report.seconds[type], bake: report.seconds.total - report.seconds[type] };
}

try {
  const compared = checkouts.length > 1;
  console.log(
    `A duck at ${resolution}, shaped by 10 voxels on ${availableParallelism()} threads; medians of ${ROUNDS}.\n`,
  );
  console.log(
    `| Job | Seconds | Time against the bake |${compared ? ' Seconds of the other | Speed against it |' : ''}`,
  );
  console.log(`|---|--:|--:|${compared ? '--:|--:|' : ''}`);
  for (const [name, type, parameters] of jobs) {
    const rounds = Array.from({ length: ROUNDS }, () => checkouts.map((each) => seconds(each, type, parameters)));
    const [own, other] = checkouts.map((_, index) => median(rounds.map((round) => round[index].shaping)));
    const bake = median(rounds.map(([round]) => round.bake));
    const against = compared ? ` ${other.toFixed(2)} | ${(other / own).toFixed(1)}× |` : '';
    console.log(`| ${name} | ${own.toFixed(2)} | ${(own / bake).toFixed(2)}× |${against}`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
