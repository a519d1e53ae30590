// What starting costs: node bench/start.js [RUNS] [another build's dist/node/windvox.js]
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dragon, objText } from '../scripts/sample-meshes.js';
import { root } from '../scripts/tools.js';

const [runs = '21', other] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'windvox-start-'));
writeFileSync(join(folder, 'empty.cjs'), '');
writeFileSync(join(folder, 'tiny.obj'), 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n');
writeFileSync(join(folder, 'dragon.obj'), objText(dragon(4)));
for (const part of ['node', 'wasm'])
  cpSync(join(root, 'dist', part), join(folder, 'plain', part), {
    recursive: true,
    filter: (path) => !path.endsWith('.cache'),
  });

const builds = {
  'This build': join(root, 'dist/node/windvox.js'),
  '… without its bytecode': join(folder, 'plain/node/windvox.js'),
  ...(other && { 'The other build': other }),
};
const bakes = ['tiny.obj --resolution 8', 'dragon.obj --resolution 128'].map((words) =>
  `bake ${words} -o a.vdb`.split(' '),
);
const commands = [['empty.cjs'], ...Object.values(builds).flatMap((build) => bakes.map((bake) => [build, ...bake]))];

// They take turns, so that a change in the machine's load meets all alike.
const times = commands.map(() => /** @type {number[]} */ ([]));
for (let run = 0; run < Number(runs); run++) {
  for (const [i, words] of commands.entries()) {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    times[i].push(performance.now() - start);
  }
}
rmSync(folder, { recursive: true });

const [node, ...medians] = times.map((each) => each.toSorted((a, b) => a - b)[each.length >> 1]);
console.log(`Median wall times of ${runs} runs. Node alone starts in ${node.toFixed(0)} ms.\n`);
console.log(
  '| Build | Four triangles at 8 | Beyond Node itself | The dragon at 128 | Over this build |\n|---|--:|--:|--:|--:|',
);
for (const [i, name] of Object.keys(builds).entries()) {
  const [tiny, small] = medians.slice(2 * i);
  const cells = [tiny, tiny - node, small].map((time) => `${time.toFixed(0)} ms`);
  console.log(`| ${name} | ${cells.join(' | ')} | ${(small / medians[1]).toFixed(2)}× |`);
}
