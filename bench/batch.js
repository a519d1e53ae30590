// A batch against separate bakes, and its memory against its length: npm run bench:batch [-- COUNT]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { objText, withHoles } from '../scripts/sample-meshes.js';
import { measureWindvox } from './measure.js';

const count = Number(process.argv[2] ?? 200);
const lengths = [Math.ceil(count / 4), count, 4 * count];
const OPTIONS = ['--resolution', '64', '--quiet'];

/** @type {import('../scripts/sample-meshes.js').Mesh} */
const bunny = createRequire(import.meta.url)('bunny');
const folder = mkdtempSync(join(tmpdir(), 'windvox-bench-'));

/**
 * @param {string[]} words
 * @returns {{ seconds: number, megabytes: number }}
 */
function windvox(words) {
  return measureWindvox(folder, [...words, ...OPTIONS]);
}

/**
 * The bunny, each time with other holes and proportions.
 * @param {number} index
 * @returns {string} The file's name.
 */
function writeMesh(index) {
  const { positions, cells } = withHoles(bunny, index % 5, 0.05);
  const stretch = 1 + ((index * 0.618) % 1) / 2;
  const name = `${index}.obj`;
  writeFileSync(join(folder, name), objText({ positions: positions.map(([x, y, z]) => [x, y, stretch * z]), cells }));
  return name;
}

try {
  const names = Array.from({ length: lengths[2] }, (_, index) => writeMesh(index));
  /** @type {(length: number) => ReturnType<typeof windvox>} */
  const batch = (length) => windvox(['batch', ...names.slice(0, length), '-o', `${length}/{name}.obj.vdb`]);
  const batches = lengths.map(batch);
  const resumed = batch(count);
  mkdirSync(join(folder, 'single'));
  const bakes = names.slice(0, count).map((name) => windvox(['bake', name, '-o', `single/${name}.vdb`]));
  for (const name of names.slice(0, count)) {
    const [alone, together] = ['single', `${count}`].map((from) => readFileSync(join(folder, from, `${name}.vdb`)));
    if (!alone.equals(together)) throw new Error(`The batch and bake differ on ${name}`);
  }

  const separate = bakes.reduce((sum, { seconds }) => sum + seconds, 0);
  const times = {
    [`${count} separate bakes`]: separate,
    'One batch': batches[1].seconds,
    'The batch again, up to date': resumed.seconds,
  };
  console.log(
    `Meshes of about ${bunny.cells.length} triangles to VDB at ${OPTIONS[1]}; the outputs are byte for byte the same.\n`,
  );
  console.log('| Run | Seconds | Speed against separate bakes |\n|---|--:|--:|');
  for (const [name, seconds] of Object.entries(times)) {
    console.log(`| ${name} | ${seconds.toFixed(2)} | ${(separate / seconds).toFixed(1)}× |`);
  }
  console.log(`\n| Files in the batch | Peak MB | Against ${count} files |\n|--:|--:|--:|`);
  for (const [i, { megabytes }] of batches.entries()) {
    console.log(`| ${lengths[i]} | ${megabytes.toFixed(0)} | ${(megabytes / batches[1].megabytes).toFixed(2)}× |`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
