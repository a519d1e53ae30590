// What colour and the VDB writer add to a bake: node bench/channels.js [MODEL] [--resolution N] [--rounds N]
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { encode } from 'fast-png';
import { dragon, withHoles } from '../scripts/sample-meshes.js';
import { measureWindvox, median } from './measure.js';

const TEXTURE_SIDE = 1024;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { resolution: { type: 'string', default: '256' }, rounds: { type: 'string', default: '3' } },
});
const resolution = Number(values.resolution);
const folder = mkdtempSync(join(tmpdir(), 'windvox-bench-'));
const model = positionals[0] ? resolve(positionals[0]) : join(folder, 'dragon.obj');

/** The dragon under a texture of shaded patches. */
function writeModel() {
  const { positions, cells } = withHoles(dragon(2), 12, 0.03);
  const reach = positions.reduce((most, point) => Math.max(most, ...point.map(Math.abs)), 0);
  const lines = [
    'mtllib dragon.mtl\nusemtl patches',
    ...positions.map(([x, y, z]) => `v ${x} ${y} ${z}\nvt ${x / reach} ${(y + z) / reach}`),
    ...cells.map((cell) => `f ${cell.map((point) => `${point + 1}/${point + 1}`).join(' ')}`),
  ];
  writeFileSync(model, `${lines.join('\n')}\n`);
  writeFileSync(join(folder, 'dragon.mtl'), 'newmtl patches\nKd 1 1 1\nmap_Kd patches.png\n');
  const data = new Uint8Array(3 * TEXTURE_SIDE ** 2).map((_, at) => {
    const [x, y] = [Math.floor(at / 3) % TEXTURE_SIDE, Math.floor(at / 3 / TEXTURE_SIDE)];
    return (((x >> 7) * 53 + (y >> 7) * 97) * (1 + (at % 3)) + ((x + y) >> 4)) & 255;
  });
  writeFileSync(join(folder, 'patches.png'), encode({ width: TEXTURE_SIDE, height: TEXTURE_SIDE, channels: 3, data }));
}

/**
 * The medians of a bake's whole process, and of the share that its Export takes.
 * @param {string[]} words
 * @returns {{ seconds: number, exporting: number, bytes: number }}
 */
function bake(...words) {
  const runs = Array.from({ length: Number(values.rounds) }, () => {
    const { seconds, stdout } = measureWindvox(folder, ['bake', model, ...words, '--backend', 'cpu', '--json']);
    return { seconds, report: JSON.parse(stdout) };
  });
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    exporting: median(runs.map(({ report }) => report.seconds.export / report.seconds.total)),
    bytes: runs[0].report.outputs[0].bytes,
  };
}

try {
  if (!positionals[0]) writeModel();
  console.log(`| At ${resolution} | Plain, seconds | With colour | Ratio |\n|---|--:|--:|--:|`);
  for (const extension of ['vdb', 'vox', 'npy', 'ply']) {
    const words = ['-o', `out.${extension}`, '--resolution', `${resolution}`, '--no-cut-out', '--channels'];
    // In turns, so that both meet the same load on the machine.
    const pairs = Array.from({ length: Number(values.rounds) }, () =>
      ['none', 'colour'].map(
        (channels) => measureWindvox(folder, ['bake', model, ...words, channels, '--backend', 'cpu']).seconds,
      ),
    );
    const [plain, coloured] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    console.log(`| .${extension} | ${plain.toFixed(2)} | ${coloured.toFixed(2)} | ${(coloured / plain).toFixed(2)}× |`);
  }
  console.log(`\n| VDB at ${2 * resolution} | Writing, as a share of the bake | MB |\n|---|--:|--:|`);
  for (const flags of [[], ['--compress'], ['--compress', '--half']]) {
    const { exporting, bytes } = bake('-o', 'out.vdb', '--resolution', `${2 * resolution}`, ...flags);
    console.log(`| ${flags.join(' ') || 'Plain'} | ${(100 * exporting).toFixed(0)}% | ${(bytes / 1e6).toFixed(1)} |`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
