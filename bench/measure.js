// What the benchmarks share: the built command line in a process of its own, and the median.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../scripts/tools.js';

// Linux hands a parent's maxRSS down to its child, so there the peak comes from /proc.
const PRINT_PEAK = `
  import fs from 'node:fs';
  process.on('exit', () => {
    const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
    fs.writeSync(2, ' ' + (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS));
  });`;

/**
 * Runs `windvox` in `folder`, and throws if it fails.
 * @param {string} folder
 * @param {string[]} words
 * @returns {{ seconds: number, megabytes: number, stdout: string }}
 */
export function measureWindvox(folder, words) {
  const node = [
    '--import',
    `data:text/javascript,${encodeURIComponent(PRINT_PEAK)}`,
    join(root, 'dist/node/windvox.js'),
  ];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, ...words], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`windvox ${words[0]} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(stderr.split(' ').at(-1)) / 1024, stdout };
}

/**
 * @param {number[]} values
 * @returns {number}
 */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
