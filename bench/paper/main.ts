// The table and figures of Madan et al., "Stochastic Barnes-Hut Approximation for Fast Summation on the GPU", from our code.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';
import { root } from '../../scripts/tools.js';
import { messageOf } from '../../src/core/errors.ts';
import { createCpuBackend } from '../../src/cpu/backend.ts';
import { createMeshKernels } from '../../src/cpu/mesh/kernels.ts';
import { Pool } from '../../src/cpu/pool.ts';
import { nodeCpuPlatform } from '../../src/node/cpu-platform.ts';
import { convergence } from './convergence.ts';
import { dataset, growth } from './dataset.ts';
import { errorBars, hardKernels, roulette, slices } from './fields.ts';
import { fillIn, type Section } from './report.ts';
import { loadModels } from './scene.ts';
import { webGpu } from './webgpu.ts';
import { wholeProcess } from './whole-process.ts';

const experiments: Record<string, () => Promise<Section>> = {
  table: () => dataset(backend, models, options.grid),
  convergence: () => convergence(backend, models[0], sweepSide),
  growth: () => growth(backend, models[0], sweepSide),
  memory: () => wholeProcess(models[0]),
  roulette: () => roulette(backend, models[0], sweepSide),
  slices: () => slices(backend, models[0]),
  frontier: () => hardKernels(backend, models[0]),
  'error-bars': () => errorBars(backend, models[0]),
  webgpu: () => webGpu(backend, models[0]),
};

function gridSide(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) < 16 || Number(text) > 256)
    throw new InvalidArgumentError('It must be from 16 to 256.');
  return Number(text);
}

const command = new Command('npm run bench:paper --')
  .argument('[meshes...]', 'the table takes the mean over all, and the figures show the first')
  .option('--out <folder>', 'where the page and its pictures go', 'output/paper')
  .option('--docs', 'write bench/paper/README.md and its pictures instead')
  .option('--grid <side>', "the side of the table's grid of queries; sweeps take 0.4 of it", gridSide, 100)
  .addOption(new Option('--only <names...>', 'run only these').choices(Object.keys(experiments)))
  .parse(process.argv.slice(3), { from: 'user' });
const options = command.opts<{ out: string; docs?: boolean; grid: number; only?: string[] }>();
const sweepSide = Math.round(0.4 * options.grid);
const models = await loadModels(command.args).catch((error: unknown) =>
  command.error(messageOf(error), { exitCode: 2 }),
);

const pool = new Pool(nodeCpuPlatform(pathToFileURL(join(root, 'dist/'))), availableParallelism());
const backend = createCpuBackend(pool, createMeshKernels(pool));
const folder = options.docs ? join(root, 'docs') : resolve(options.out);
const pagePath = options.docs ? join(root, 'bench/paper/README.md') : join(folder, 'paper.md');
mkdirSync(join(folder, 'images'), { recursive: true });

const machine = `Measured on ${cpus()[0].model.trim()}, ${backend.device}, Node ${process.versions.node}.`;
let page = options.docs ? fillIn(readFileSync(pagePath, 'utf8'), 'machine', machine) : `${machine}\n`;
console.log(machine);
for (const name of options.only ?? Object.keys(experiments)) {
  const { text, pictures = {} } = await experiments[name]();
  for (const [file, content] of Object.entries(pictures)) writeFileSync(join(folder, 'images', file), content);
  page = options.docs ? fillIn(page, name, text) : `${page}\n## ${name}\n\n${text}\n`;
  writeFileSync(pagePath, page);
  console.log(`\n## ${name}\n\n${text}`);
}
console.log(`\nWrote ${pagePath} and its pictures.`);
pool.dispose();
