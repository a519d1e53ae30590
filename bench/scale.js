// Memory and time as a volume outgrows memory: node bench/scale.js [RESOLUTION...]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { objText, withHoles } from '../scripts/sample-meshes.js';
import { measureWindvox } from './measure.js';

const resolutions = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1024, 2048, 4096];

/** @type {import('../scripts/sample-meshes.js').Mesh} */
const bunny = createRequire(import.meta.url)('bunny');
const folder = mkdtempSync(join(tmpdir(), 'windvox-bench-'));

try {
  writeFileSync(join(folder, 'bunny.obj'), objText(withHoles(bunny, 3, 0.05)));
  console.log('| Output | Resolution | Seconds | Times the first | Peak MB |\n|---|--:|--:|--:|--:|');
  for (const output of ['a.vdb', 'a.zarr']) {
    let first;
    for (const resolution of resolutions) {
      const words = ['bake', 'bunny.obj', '-o', output, '--resolution', String(resolution), '--half', '--quiet'];
      const { seconds, megabytes } = measureWindvox(folder, words);
      first ??= seconds;
      const cells = [
        output.slice(1),
        resolution,
        seconds.toFixed(1),
        (seconds / first).toFixed(1),
        megabytes.toFixed(0),
      ];
      console.log(`| ${cells.join(' | ')} |`);
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
