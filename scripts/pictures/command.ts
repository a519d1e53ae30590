// Runs the built command line as the guide does: in a folder that holds `examples`.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Volume } from '../../src/volume/volume.ts';
import { windvox as program } from '../studio.js';
import { root } from '../tools.js';
import { volumeIn } from './models.ts';

const folder = mkdtempSync(join(tmpdir(), 'windvox-pictures-'));
process.once('exit', () => rmSync(folder, { recursive: true }));
cpSync(join(root, 'examples'), join(folder, 'examples'), { recursive: true });

export function scratch(name: string): string {
  return join(folder, name);
}

export function windvox(...words: string[]): void {
  execFileSync(process.execPath, [program, ...words], { cwd: folder, stdio: 'pipe', timeout: 60_000 });
}

let bakes = 0;

/** With z up, as pictures are drawn, unless the options say otherwise. */
export function baked(input: string, ...options: string[]): Promise<Volume> {
  const output = scratch(`bake-${bakes++}.vdb`);
  windvox('bake', input, '-o', output, '--up', 'z', ...options);
  return volumeIn(output);
}
