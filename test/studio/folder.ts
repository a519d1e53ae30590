import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { graph } from '../support/graphs.ts';

/** A folder with these files, for one test. Returns what makes a path in it. */
export function folderWith(files) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'windvox-studio-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name = '') => join(folder, name);
}

/** The text of a document that names these files. */
export function naming(inputs, outputs = []) {
  const nodes = [...inputs.map((path) => ['import', { path }]), ...outputs.map((path) => ['export', { path }])];
  return JSON.stringify(graph(Object.fromEntries(nodes.map((node, index) => [`node${index}`, node]))));
}

export const builtPage = {
  'dist/renderer/index.html': '<title>Windvox</title>',
  'dist/renderer/assets/worker.js': 'postMessage(1)',
  'dist/wasm/mesh.wasm': 'code',
  'dist/private.txt': 'private',
};
