// Runs a TypeScript file that imports the source, shaders included: node scripts/run-source.js bench/NAME.ts
import { resolve } from 'node:path';
import { runnerImport } from 'vite';
import { root } from './tools.js';

await runnerImport(resolve(process.argv[2]), { root, logLevel: 'warn' });
// Dawn would keep the process alive.
process.stdout.write('', () => process.exit());
