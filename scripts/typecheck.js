// Checks the source once for each runtime, so that a global from the wrong one fails to compile.
import { runTool } from './tools.js';

const results = ['library', 'worker', 'node', 'renderer'].map((runtime) =>
  runTool('typescript', 'tsc', ['-p', `tsconfig.${runtime}.json`]),
);
process.exitCode = results.every(Boolean) ? 0 : 1;
