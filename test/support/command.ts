import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const program = fileURLToPath(new URL('../../dist/node/windvox.js', import.meta.url));

/** Starts a process. `ended` gives its exit code, its signal and all that it printed. */
export function start(command, words, options) {
  const child = spawn(command, words, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (printed[stream] += text));
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...printed }));
  });
  return { child, printed, ended };
}

/** A folder with these files, which goes when the test ends, and the built command line run inside it. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'windvox-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }
  /** Takes a line to split at spaces, or a list of words. */
  const begin = (words) =>
    start(process.execPath, [program, ...(Array.isArray(words) ? words : words.split(' '))], { cwd: folder });
  return {
    folder,
    path,
    begin,
    windvox: (words) => begin(words).ended,
    list: (name = '') => readdirSync(path(name)).toSorted(),
    bytes: (name) => readFileSync(path(name)),
    text: (name) => readFileSync(path(name), 'utf8'),
  };
}

/** The values of a .npy file of float32 or uint8. */
export function npyValues(bytes) {
  const offset = 10 + bytes.readUInt16LE(8);
  const data = new Uint8Array(bytes.subarray(offset));
  return bytes.subarray(0, offset).includes('u1') ? data : new Float32Array(data.buffer);
}
