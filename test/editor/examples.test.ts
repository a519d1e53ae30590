import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/tools.js';
import { parseDocument } from '../../src/graph/parse-document.ts';
import { serializeDocument } from '../../src/graph/serialize-document.ts';
import { examples } from '../../src/renderer/documents/examples.ts';

test('the menu has every file of examples/, each as the editor would save it', () => {
  const folder = join(root, 'examples');
  const files = readdirSync(folder).filter((name) => name.endsWith('.windvox.json'));
  const texts = files.map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(examples.map(({ name, text }) => serializeDocument(parseDocument(text, name))).toSorted()).toEqual(
    texts.toSorted(),
  );
});

test.each(examples)('$name runs without a warning, and writes its file', ({ text }) => {
  const folder = mkdtempSync(join(tmpdir(), 'windvox-example-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const graph = join(folder, 'example.windvox.json');
  writeFileSync(graph, text);
  const report = execFileSync(process.execPath, [join(root, 'dist/node/windvox.js'), 'run', graph, '--json'], {
    stdio: 'pipe',
  });
  expect(JSON.parse(report).warnings).toEqual([]);
  expect(readFileSync(join(folder, JSON.parse(text).nodes.export.parameters.path)).length).toBeGreaterThan(10_000);
});
