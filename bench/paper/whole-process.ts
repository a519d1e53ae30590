// `windvox query` as a user runs it, on the paper's largest case.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../scripts/tools.js';
import { writeGeometry } from '../../src/formats/write/index.ts';
import { createGeometry, type Geometry } from '../../src/geometry/geometry.ts';
import { table, whole, type Section } from './report.ts';
import { randomQueries, samplesOf, type Model } from './scene.ts';

// Linux hands a parent's maxRSS down to its child, so there the peak comes from /proc.
const PRINT_PEAK = `
  import fs from 'node:fs';
  process.on('exit', () => {
    const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
    fs.writeSync(1, String(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) + '\\n');
  });`;

export async function wholeProcess(model: Model): Promise<Section> {
  const folder = mkdtempSync(join(tmpdir(), 'windvox-paper-'));
  try {
    await save(join(folder, 'sources.ply'), await samplesOf(model, 2 ** 20));
    await save(join(folder, 'at.ply'), createGeometry({ positions: Float64Array.from(randomQueries(1e6)) }));
    const rows = ['potential', 'winding'].flatMap((field) =>
      ['barnes-hut', 'stochastic'].map((method) => [`\`${field}\``, `\`${method}\``, ...query(folder, field, method)]),
    );
    return { text: table(['Field', 'Method', 'Seconds', 'Peak memory, MB'], rows, 2) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function save(path: string, geometry: Geometry): Promise<void> {
  for (const file of await writeGeometry(path, geometry)) await writeFile(file.path, file.chunks);
}

function query(folder: string, field: string, method: string): string[] {
  const node = [
    '--import',
    `data:text/javascript,${encodeURIComponent(PRINT_PEAK)}`,
    join(root, 'dist/node/windvox.js'),
  ];
  const words = [
    'query',
    'sources.ply',
    '--at',
    'at.ply',
    '--field',
    field,
    '--method',
    method,
    '--backend',
    'cpu',
    '-o',
    'out.npy',
  ];
  const start = performance.now();
  const run = spawnSync(process.execPath, [...node, ...words], { cwd: folder, encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`windvox query failed: ${run.stderr}`);
  const kilobytes = Number(run.stdout.trim().split('\n').at(-1));
  return [((performance.now() - start) / 1000).toFixed(1), whole(kilobytes / 1024)];
}
