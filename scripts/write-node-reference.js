// Writes docs/reference/nodes.md from the nodes' declarations.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runnerImport } from 'vite';
import { nodeReference } from './node-reference.js';
import { root } from './tools.js';

/** @type {{ module: typeof import('../src/graph/nodes/index.ts') }} */
const { module } = await runnerImport(join(root, 'src/graph/nodes/index.ts'));
writeFileSync(join(root, 'docs/reference/nodes.md'), nodeReference(module.declarations));
