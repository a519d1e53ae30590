// A scratch folder of assets, and the built command line in it.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { box } from '../support/shapes.ts';

export const program = [process.execPath, fileURLToPath(new URL('../../dist/node/windvox.js', import.meta.url))];

export function boxObj(length) {
  const { positions, triangles } = box([0, 0, 0], [length, 2, 3]);
  const rows = (word, values) => [...values].map((value, i) => (i % 3 ? ` ${value}` : `\n${word} ${value}`)).join('');
  const corners = triangles.map((index) => index + 1);
  return `${rows('v', positions)}${rows('f', corners)}\n`;
}

export function createStudio(files, env = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'windvox-batch-')));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const at = (path) => join(root, path);
  const options = { cwd: root, encoding: 'utf8', env: { ...process.env, ...env } };

  function write(path, content) {
    fs.mkdirSync(dirname(at(path)), { recursive: true });
    fs.writeFileSync(at(path), content);
  }

  function execute([command, ...words], input = '') {
    const { status, stdout, stderr } = spawnSync(command, words, { ...options, input });
    return { status, stderr, report: stdout.startsWith('{') ? JSON.parse(stdout) : undefined };
  }

  /** The hash of every file under a folder, hidden ones too. */
  function snapshot(folder) {
    const paths = fs.readdirSync(at(folder), { recursive: true, encoding: 'utf8' }).toSorted();
    const hash = (path) => createHash('sha1').update(fs.readFileSync(path)).digest('hex');
    return Object.fromEntries(
      paths
        .filter((path) => fs.statSync(at(join(folder, path))).isFile())
        .map((path) => [path, hash(at(join(folder, path)))]),
    );
  }

  for (const [path, content] of Object.entries(files)) write(path, content);
  return {
    at,
    write,
    execute,
    snapshot,
    /** Without the records and whatever else is hidden. */
    visible: (folder) =>
      Object.fromEntries(Object.entries(snapshot(folder)).filter(([path]) => !/(^|\/)\./.test(path))),
    windvox: (...words) => execute([...program, ...words]),
    batch: (...words) => execute([...program, 'batch', '--json', ...words]),
    start: (...words) => spawn(program[0], [program[1], 'batch', ...words], { ...options, stdio: 'ignore' }),
  };
}

export const statusesOf = ({ report }) => Object.fromEntries(report.files.map(({ input, status }) => [input, status]));
export const boxes = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`in/box${i}.obj`, boxObj(i + 1)]));
