// `windvox query` as a user runs it, on the paper's largest case.
import { mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeGeometry } from '../../src/formats/write/mesh/index.ts';
import { createGeometry, type Geometry } from '../../src/geometry/geometry.ts';
import { measureWindvox } from '../measure.js';
import { table, whole, type Section } from './report.ts';
import { randomQueries, samplesOf, type Model } from './scene.ts';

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
  const words = `query sources.ply --at at.ply --field ${field} --method ${method} --backend cpu -o out.npy`;
  const { seconds, megabytes } = measureWindvox(folder, words.split(' '));
  return [seconds.toFixed(1), whole(megabytes)];
}
